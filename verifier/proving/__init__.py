"""Turn Horn clauses into ones that a solver finds easy, and guess their invariants."""
