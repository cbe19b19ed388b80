"""The most general client of a crate, written as Rust and compiled with it, so that rustc decides what it calls.

`public` says what another crate can call, and `surface` joins `visibility`, `words`, `signatures`, `leaks` and
`lending` into what it can see. `instances` chooses types for generic code, `routes` finds the ways to get or change
a value, `planner` makes `recipes` of them, with `library_values` and `objects`, and `building` has those compiled.
`scripts` turns one run of a recipe back into plain calls.
"""
