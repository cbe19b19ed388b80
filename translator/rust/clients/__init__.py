"""The most general client of a crate, written as Rust and compiled with it, so that rustc decides what it calls.

`public` and `surface` say what another crate can call, `instances` chooses types for generic code, `routes` finds the
ways to get or change a value, `planner` makes `recipes` of them, and `building` has those compiled. `scripts` turns one
run of a recipe back into plain calls.
"""
