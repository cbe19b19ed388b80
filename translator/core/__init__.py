"""The typed imperative core that both front ends produce, and its heap interpreter."""
