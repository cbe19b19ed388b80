"""Tables, and the choices that the library leaves open."""

import itertools

import pytest
from agreement import assert_agree
from cor2x.translator.core import interpreter, ir
from cor2x.translator.core.inputs import RandomInputs, ScalarInputs
from cor2x.translator.core.types import INT, Seq, Tuple
from core_generator.graph import Graph
from core_text import parse


def program(write):
    """`write` gives the places of the integers to return."""
    graph = Graph(itertools.count(1))
    results = write(graph)
    type_ = Tuple((INT,) * len(results))
    graph.end(ir.Return(ir.Copy(graph.let(type_, ir.Build(tuple(map(ir.Copy, results))))), graph.span()))
    main = ir.Function("main", 0, tuple(graph.locals), type_, graph.blocks(), graph.span())
    return ir.Program("built", "rust", "main", {"main": main}, {})


def tables(graph):
    table = graph.let(Seq(INT), ir.Table())
    key, other = (ir.Index(graph.let(INT, ir.Arbitrary()).local) for _ in range(2))
    graph.emit(ir.Assign, table.then(key), ir.Const(5))
    copy = graph.let(Seq(INT), ir.Copy(table))
    graph.emit(ir.Assign, copy.then(other), ir.Const(7))
    return [table.then(key), table.then(other), copy.then(key), graph.let(INT, ir.Length(copy))]


@pytest.mark.parametrize(("keys", "result"), [([-3, 2**200], (5, 0, 5, 0)), ([-1, -1], (5, 5, 7, 0))])
def test_a_table_has_a_cell_for_every_integer(keys, result):
    assert interpreter.run(program(tables), ScalarInputs(keys)).result == result
    assert_agree(program(tables), [keys], passes=True)


def orders(graph):
    one, other = (graph.let(Seq(INT), ir.Build(())) for _ in range(2))
    draws = [(one, 0), (one, 0), (one, 1), (other, 0)]
    return [graph.let(INT, ir.Arbitrary("an order", ir.Const(3), about, ir.Const(step))) for about, step in draws]


def test_a_choice_is_made_once_for_a_sequence_and_a_step():
    outcomes = [interpreter.run(program(orders), RandomInputs(seed)) for seed in range(300)]
    assert {outcome.result for outcome in outcomes} == {
        (a, a, b, c) for a, b, c in itertools.product(range(3), repeat=3)
    }
    assert {each.choice for each in outcomes[0].rands} == {"an order"}
    assert_agree(program(orders), [[2, 2, 0, 1], [2, 2, 3, 1], [-1]], passes=True)


def test_an_input_is_placed_in_the_innermost_function_that_is_not_the_librarys():
    core = parse("def model() -> int:\n  return any(int)\ndef own() -> int:\n  return model()\nreturn own()")
    core.functions["model"] = core.functions["model"]._replace(library=True)
    assert [one.span.line for one in interpreter.run(core, ScalarInputs([0, 0, 5])).rands] == [4]


@pytest.mark.parametrize(("most", "status"), [(4, "returned"), (3, "unfinished")])
def test_the_limit_on_a_sequence_counts_what_it_holds_already(most, status, monkeypatch):
    monkeypatch.setattr(interpreter, "_LONGEST", most)
    assert interpreter.run(parse("v = [1, 2, 3]; extend(v, v, 0, 1)"), ScalarInputs([0, 0])).status == status
