"""The COR front end: parse, check, lower to the core."""
