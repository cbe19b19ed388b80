"""Proofs by equations between the program's own functions: conjectured from runs, and proved by induction."""
