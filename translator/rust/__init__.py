"""The Rust front end: rustc's MIR, lowered to the core."""
