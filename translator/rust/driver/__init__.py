"""Run cargo and rustc, and keep what they print."""
