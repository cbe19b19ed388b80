"""Rewritings of Horn clauses that lose no failure."""
