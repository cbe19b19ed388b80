"""Runs as formulas over bit-vectors and floats, where arithmetic on integers is the wrong tool."""
