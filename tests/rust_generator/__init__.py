"""Safe Rust that borrows heavily.

`writer` keeps to the types but hardly to the borrow rules, and `compiler` strikes out the statements that rustc
objects to. What is left lies along the edge of what the borrow checker accepts.
"""
