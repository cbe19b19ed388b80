"""Z3, and reading and rewriting what a solver prints."""
