"""The shape and run-time prelude of each output."""
