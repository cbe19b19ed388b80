"""Points that no run may reach, covers, and types without values."""

import pytest
from agreement import python_of, python_run
from cor2x.translator.core import interpreter, ir
from cor2x.translator.core.inputs import ScalarInputs
from cor2x.translator.core.release import insert_drops
from cor2x.translator.core.types import BOOL, INT, Adt, MutRef, Tuple, TypeFacts, Variant
from cor2x.translator.core.unsupported import stop_at_unsupported, unsupported_points
from cor2x.translator.diagnostics import Span

FLOAT, MAYBE = Adt("f64"), Adt("Option<f64>")
ADTS = {"f64": (), "Option<f64>": (Variant("None", ()), Variant("Some", (FLOAT,)))}
REFUSAL = ir.Unsupported("R0001", "floats are not modelled", "", Span(30, 1))
COVER = ir.Cover(ir.Copy(ir.Place(0)), "the flag can be set", Span(2, 1))


def function(name, arity, types, *blocks, library=False):
    made = ir.Function(name, arity, tuple(ir.Local("v", each) for each in types), INT, blocks, Span(1, 1), library)
    return insert_drops(made, TypeFacts(ADTS))


def calling(name, line):
    return ir.Call(ir.Place(1), name, (ir.Copy(ir.Place(0)),), Span(line, 1))


def program():
    done = ir.Return(ir.Copy(ir.Place(1)), Span(9, 1))
    none = ir.Assign(ir.Place(2), ir.Build((), 0), Span(20, 1))
    inner = function(
        "inner",
        1,
        [BOOL, INT, MAYBE, FLOAT, Tuple((MutRef(INT), MutRef(FLOAT)))],
        ir.Block((none, ir.Drop(ir.Place(4), Span(21, 1))), ir.Switch(ir.Place(2), (1, 4))),
        ir.Block((), ir.If(ir.Copy(ir.Place(0)), 2, 3)),
        ir.Block((), REFUSAL),
        ir.Block((), ir.Return(ir.Const(7), Span(22, 1))),
        ir.Block((ir.Call(ir.Place(1), "round", (ir.Move(ir.Place(2, (ir.Field(0, 1),))),), Span(23, 1)),), done),
        ir.Block((), ir.Unsupported("R0001", "no block leads here", "", Span(24, 1))),
    )
    functions = [
        function("main", 1, [BOOL, INT], ir.Block((COVER, calling("far", 3), calling("model", 4)), done)),
        function("far", 1, [BOOL, INT], ir.Block((calling("model", 10),), done)),
        function("model", 1, [BOOL, INT], ir.Block((calling("inner", 99),), done), library=True),
        function("round", 1, [FLOAT, INT], ir.Block((), ir.Return(ir.Const(0), Span(40, 1)))),
        inner,
    ]
    return ir.Program("test.rs", "rust", "main", {each.name: each for each in functions}, ADTS)


def test_a_run_that_reaches_the_point_is_refused():
    outcome = interpreter.run(program(), ScalarInputs([1]))
    assert (outcome.status, outcome.unsupported, outcome.covered) == ("refused", REFUSAL, {COVER})
    assert outcome.calls == (("inner", Span(30, 1)), ("far", Span(10, 1)), ("main", Span(3, 1)))
    outcome = interpreter.run(program(), ScalarInputs([0]))
    assert (outcome.status, outcome.result, outcome.unsupported, outcome.covered) == ("returned", 7, None, set())


def test_each_point_is_listed_with_a_shortest_chain():
    assert unsupported_points(program()) == [(REFUSAL, (("inner", Span(30, 1)), ("main", Span(4, 1))))]


@pytest.mark.parametrize("passes", [True, False])
def test_the_point_translates_as_a_failure_or_as_a_stop(passes):
    stopped = stop_at_unsupported(program())
    assert unsupported_points(stopped) == []
    assert interpreter.run(stopped, ScalarInputs([1])).status == "stopped"
    for core, status in ((program(), "failed"), (stopped, "stopped")):
        text = python_of(core, passes)
        assert [python_run(text, [flag]) for flag in (0, 1)] == [("returned", (7,)), (status, None)]
