"""From the functional program to OCaml, Python and Horn clauses."""
