"""Proofs that Boogie and Coq check by themselves. Nothing here is trusted."""
