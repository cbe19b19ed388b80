"""From MIR to the core."""
