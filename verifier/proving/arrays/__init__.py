"""Invariants about all cells of arrays: guessed from runs of the clauses, then weakened until they are inductive."""
