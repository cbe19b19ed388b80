"""From source text to the functional program."""
