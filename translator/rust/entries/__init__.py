"""Which functions are verified, and how they are started."""
