"""Small core programs on the heap, and translated."""

from bisect import bisect_left
from itertools import count

import pytest
from agreement import assert_agree
from cor2x.translator.core import ir
from cor2x.translator.core.inputs import ScalarInputs
from cor2x.translator.core.interpreter import Interpreter, run
from cor2x.translator.core.liveness import live_locals
from cor2x.translator.core.memory import Layout
from cor2x.translator.core.stepping import Writer
from cor2x.translator.core.types import INT, Adt, Tuple
from cor2x.translator.core.values import show as show_value
from cor2x.translator.diagnostics import InputError, InternalError
from cor2x.translator.functional import functional_program
from cor2x.translator.functional.analysis import depth
from cor2x.translator.functional.flatten import Flattening
from cor2x.translator.limits import TYPE_SIZE
from core_text import ADTS, CASES, FACTS, parse
from functional_text import GRID, show
from small_cases import assert_as_committed

RUNS = [[x, y, 1, 2, 0, 1, 1, 1, 0, 1, 1, 2] for x, y in GRID]


def marked(word):
    return {name: parse(text) for name, (text, words) in CASES.items() if word in words}


def ending(text, *scalars, **fields):
    return run(parse(text)._replace(**fields), ScalarInputs(scalars), 10**6)


@pytest.mark.parametrize("name", CASES)
def test_the_translation_has_the_heaps_runs(name):
    program, heap = parse(CASES[name][0]), Interpreter(parse(CASES[name][0]))
    statuses = {heap.run(ScalarInputs(scalars)).status for scalars in RUNS}
    assert "returned" in statuses and ("failed" in statuses) == ("fails" in CASES[name][1])
    for passes in (False, True):
        assert_agree(program, RUNS, passes)


def test_the_committed_translations_are_current():
    programs = {name: functional_program(core, passes=False) for name, core in marked("translation").items()}
    entry = "def f(a: mut(small), b: bool, n, c: f32, d: small, o: Opt) -> bool: return b"
    programs["the arguments of an entry"] = functional_program(parse(entry, "f")._replace(false_fails=True), False)
    assert_as_committed("translations", {name: show(program) for name, program in programs.items()})


def test_the_committed_runs_are_current():
    """With the least fuel that each needs."""
    sections = {}
    for name, program in ((name, parse(text)) for name, (text, _) in CASES.items()):
        heap, lines = Interpreter(program), []
        for scalars in RUNS[2::4]:
            outcome = heap.run(ScalarInputs(scalars))
            fuel = bisect_left(range(999), True, key=lambda n: heap.run(ScalarInputs(scalars), n) == outcome)
            type_ = program.functions["main"].result
            said = show_value(outcome.result, type_, ADTS, "cor") if outcome.status == "returned" else outcome.message
            lines.append(f"{scalars[0]}, {scalars[1]}: {outcome.status} with fuel {fuel}: {said}")
        sections[name] = "\n".join(lines)
    assert_as_committed("runs", sections)


def test_the_committed_steps_are_current():
    sections = {}
    for name, program in marked("steps").items():
        numbers, functions = count(), program.functions.values()
        writers = (Writer(program, each, Layout(FACTS), str, lambda _: f"k{next(numbers)}", 99) for each in functions)  # noqa: B023
        sections[name] = "\n".join(line for writer in writers for line in writer.write().lines)
    assert_as_committed("steps", sections)


def test_a_failure_has_its_calls_and_the_locals_that_are_safe_to_read():
    text = """@library
def model(n): assert n != 2
def f(r: mut(int), nothing: ()):
    kept = (r.it, True); dangling = ref(kept); moved = box(1); taken = moved
    model(r.it)
a = any(small); cover(a == 2); cover(a == 1)
f(mut(a), ())"""
    outcome = ending(text, 0, 1, 2)
    assert (outcome.status, outcome.message, outcome.span.line) == ("failed", "line 2", 5)
    assert [(name, span.line) for name, span in outcome.calls] == [("f", 5), ("main", 7)]
    assert {each.name: each.value for each in outcome.locals} == {"r": 2, "kept": (2, True), "taken": 1}
    assert [(each.name, each.value, each.span.line) for each in outcome.rands] == [("a", 2, 6)]
    assert [(each.name, each.value) for each in outcome.arguments] == [("x", 0), ("y", 1)]
    assert len(outcome.covered) == 1


@pytest.mark.parametrize(
    ("text", "fields", "status"),
    [
        ("fits(x, 1, 2)", {}, "stopped"),
        ("fits(x, 1, 2)", {"overflow": True}, "failed"),
        ("fits(x, 0, 0)", {"overflow": True}, "returned"),
        ("return x > 0", {"false_fails": True}, "failed"),
        ("def no() -> bool: return False\nreturn not no()", {"false_fails": True}, "returned"),
        (
            "def f(n) -> bool:\n if n > 0: return False\n return not f(1)",
            {"false_fails": True, "entry": "f"},
            "returned",
        ),
        ("unsupported()", {}, "refused"),
        ("n = below(0)", {}, "stopped"),
        ("n = below(1)", {}, "returned"),
        ("label(0); goto(0)", {}, "unfinished"),
        ("v = [0] * 33554433", {}, "unfinished"),
        (
            "v = [0] * 0; w = [1]; extend(w, w, 1, 0); copy_range(w, 1, w, 1, 0); truncate(w, 1); truncate(w, 0)",
            {},
            "returned",
        ),
    ],
)
def test_how_a_run_ends(text, fields, status):
    assert ending(text, **fields).status == status


@pytest.mark.parametrize(
    "text",
    [
        "unreachable()",
        "b = box(1); c = b; return b.it",
        "p = (box(1), 2); r = ref(p); c = p._0; return p._0.it",
        "o = No(); assert o.Yes_0 == 0",
        "v = [1]; truncate(v, 2)",
        "v = [1]; truncate(v, -1)",
        "v = [1]; extend(v, v, 1, 1)",
        "v = [1]; extend(v, v, -1, 1)",
        "v = [1]; copy_range(v, 1, v, 0, 1)",
        "v = [1]; copy_range(v, -1, v, 0, 1)",
        "v = [1] * -1",
        "p = (1, 2); p = 1",
        "def f(a): pass\nf((1, 2))",
        "v = [1]; push(v, (1, 2))",
        "v = [1, (1, 2)]",
        "v = [1]; v = [(1, 2)] * 1",
        "b = box(1); b = box((1, 2))",
        "p = Point((1, 2), ())",
        "def f() -> int: return 1\nif x > 0: return (1, 2)\nreturn 1",
    ],
)
def test_a_fault_of_a_front_end_is_no_result(text):
    with pytest.raises(InternalError):
        ending(text)


def test_a_choice_about_a_sequence_is_made_once_for_each_step():
    text = "v = [1]; w = [1]; return (below(3, v, 0), below(3, v, 1), below(3, w, 0), below(3, v, 0), below(2, v, 0))"
    assert ending(text, 0, 0, 2, 1, 0, 2, 1).result == (2, 1, 0, 2, 1)
    assert ending(text, 0, 0, 2, 1, 0, 1, 1).status == ending(text, 0, 0, 3).status == "stopped"


@pytest.mark.parametrize(
    ("text", "words"), [("v = [0] * 640", 640), ("v = [(0, 0)] * 320; w = v; extend(w, v, 0, 320)", 2560)]
)
def test_copies_in_bulk_cost_fuel(text, words):
    steps = sum(1 for _ in ir.nodes(parse(text).functions["main"]))
    statuses = [run(parse(text), ScalarInputs([]), words // 32 + extra).status for extra in (0, steps)]
    assert statuses == ["unfinished", "returned"]


def test_a_number_may_have_just_the_largest_size():
    heap = Interpreter(parse("a = x * 64; return a * y"), largest_bits=8)
    assert [heap.run(ScalarInputs(pair)).status for pair in ((3, 1), (2, 2))] == ["returned", "unfinished"]


def test_branches_of_any_depth_run_and_are_translated():
    text = "".join(f"{' ' * at}if x > -{at + 1}:\n" for at in range(90))
    text += f"{' ' * 90}y = y + 1\n" + "".join(f"{' ' * at}else: y = {at}\n" for at in reversed(range(90))) + "return y"
    assert ending(text, 0, 1).result == 2
    assert max(depth(each.body) for each in functional_program(parse(text), False).functions.values()) == 17


def test_a_local_is_live_until_it_is_overwritten_whole():
    main = parse("a = (x, 0); i = y; v = [0]\nlabel(0); a._0 = 1; x = 0; v[i] = x\nif x < 1: goto(0)").functions["main"]
    live = [{main.locals[local].name for local in each} for _, each in sorted(live_locals(main).items())]
    assert live[:2] == [{"x", "y"}, {"a", "i", "v"}]


def test_a_type_that_doubles_too_often_is_refused():
    with pytest.raises(InputError, match="a type is too large"):
        functional_program(parse(f"def f(r: {'mut(' * 30}int{')' * 30}): pass", "f"))


def test_a_type_may_have_just_the_largest_size():
    assert len(Flattening({}).sorts(Tuple((INT,) * TYPE_SIZE))) == TYPE_SIZE


def test_a_variant_is_built_from_its_own_fields():
    assert ending("m = C(1, 2); m = C(m.C_1, m.C_0); return m").result.fields == (2, 1)


def test_a_long_row_of_early_returns_runs():
    main = (program := parse("return 1")).functions["main"]
    forks = [ir.Block((), ir.If(ir.Const(False), 151, at + 1)) for at in range(150)]
    ends = [ir.Block((), ir.Return(ir.Const(value), main.span)) for value in (1, 0)]
    assert (
        run(program._replace(functions={"main": main._replace(blocks=(*forks, *ends))}), ScalarInputs([])).result == 1
    )


def test_a_result_that_is_too_large_is_not_shown():
    assert [ending(f"return [0] * {count}").result for count in (19_999, 20_000)] == [(0,) * 19_999, None]


def test_a_drop_of_what_can_hold_no_value_loses_no_run():
    program = parse("assert x != 1")
    main = program.functions["main"]
    first = main.blocks[0]._replace(
        statements=(ir.Drop(ir.Place(len(main.locals)), main.span), *main.blocks[0].statements)
    )
    main = main._replace(locals=(*main.locals, ir.Local("never", Adt("Never"))), blocks=(first, *main.blocks[1:]))
    assert_agree(program._replace(functions={"main": main}), RUNS, passes=False)
