"""Whether every run ends, or goes on calling a function: ranking functions for a proof, and endless runs against."""
