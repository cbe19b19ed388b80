"""Passes from functional program to functional program."""

from .. import ir


def optimise(program: ir.Program) -> ir.Program:
    return program
