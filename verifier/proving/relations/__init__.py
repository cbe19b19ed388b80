"""Invariants that relate the counters, lengths and flags of a large program. Nothing here is trusted."""
