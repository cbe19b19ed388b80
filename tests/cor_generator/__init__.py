"""The parts of `generate_cor`."""
