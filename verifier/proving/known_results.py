"""Drop the calls that measures have made idle: `sum(list)` only returns the measure `sum` that it is given.

Z3 proves that of each such function, by induction on its calls. Dropping a call that cannot fail only adds runs.
"""

from ...backends import smt
from ...backends.clauses import Atom, System
from ...backends.horn import Style, horn_clauses
from ...backends.smt import Term
from ...translator.functional import ir
from ...translator.functional.analysis import CallGraph
from ...translator.functional.rewrite import map_bodies, map_statements
from ..smt.solver import Solver, assertions, declarations

_EFFORT = 200_000  # of Z3's steps, for one query

Copies = dict[str, set[tuple[int, int]]]  # for a function: a result, and a parameter that it always equals


def without_idle_calls(program: ir.Program) -> ir.Program:
    graph, functions = CallGraph(program), program.functions
    harmless = graph.recursive() - graph.reaching(ir.Assert)
    copies: Copies = {
        name: {
            (result, parameter)
            for result, sort in enumerate(functions[name].results)
            for parameter, var in enumerate(functions[name].parameters)
            if var.sort == sort
        }
        for name in harmless
    }
    _keep_proved(copies, horn_clauses(program, Style(forward=False, path_length=400, paths=64)), program)

    def replace(call: ir.Statement) -> list[ir.Statement]:
        if not isinstance(call, ir.Call) or call.function not in harmless or not call.vars:
            return [call]
        sources = dict(sorted(copies[call.function]))
        if len(sources) < len(call.vars):
            return [call]
        return [ir.Let(var, call.arguments[sources[index]]) for index, var in enumerate(call.vars)]

    return map_bodies(program, lambda body: map_statements(body, replace))


def _keep_proved(copies: Copies, system: System, program: ir.Program) -> None:
    def equations(atom: Atom | None) -> dict[tuple[int, int], Term]:
        if atom is None or (predicate := system.predicates[atom.predicate]).role != "returns":
            return {}
        results = atom.arguments[len(program.functions[predicate.function].parameters) :]
        return {(r, p): ("=", results[r], atom.arguments[p]) for r, p in sorted(copies.get(predicate.function, ()))}

    with Solver(effort=_EFFORT) as solver:
        is_stable = False
        while not is_stable:
            is_stable = True
            for clause in system.clauses:
                known = [*clause.constraints, *(fact for atom in clause.premises for fact in equations(atom).values())]
                for pair, goal in equations(clause.head).items():
                    query = declarations(clause.variables) + assertions([*known, smt.negation(goal)])
                    if clause.head and solver.send(f"(push 1){query}(check-sat)(pop 1)") != "unsat":
                        copies[system.predicates[clause.head.predicate].function].discard(pair)
                        is_stable = False
