"""The stateless functional program, and the one translation that produces it."""
