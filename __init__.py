"""cor2x: an automatic verifier for programs with Rust's ownership discipline."""
