"""Run the engines side by side on each entry, and say what became of it."""
