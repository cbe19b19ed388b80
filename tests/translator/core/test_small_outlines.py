"""Which functions an outline leaves out, and what it puts in their place."""

import pytest
from cor2x.translator.core import ir
from cor2x.translator.core.outlining import cannot_fail, outlined
from cor2x.translator.functional import functional_program
from core_text import parse
from functional_text import show
from small_cases import assert_as_committed, cases

CASES = cases("outlines")
WAYS = {"strict": (False, False), "loose": (False, True), "printing": (True, False)}
WORK = "def work():\n    while any(bool): pass\n"


def calling(text):
    """The entry passes its arguments on to `f`, and then fails."""
    program = parse(WORK + text)
    f = program.functions["f"]
    call = ir.Call(ir.Place(f.arity), "f", tuple(ir.Move(ir.Place(at)) for at in range(f.arity)), f.span)
    locals_ = (*f.locals[: f.arity], ir.Local("", f.result))
    main = f._replace(name="main", locals=locals_, blocks=(ir.Block((call,), ir.Fail("", f.span)),))
    return program._replace(functions=program.functions | {"main": main})


@pytest.mark.parametrize("name", CASES)
def test_a_function_is_left_out_only_if_a_stub_can_do_all_that_it_does(name):
    program = calling(CASES[name][0])
    kept = {way: outlined(program, *flags).functions["f"] is program.functions["f"] for way, flags in WAYS.items()}
    wanted = {*CASES[name][1], *["loose"] * ("strict" in CASES[name][1])}  # a loose outline tries a strict stub first
    assert {way for way in WAYS if not kept[way]} == wanted


def test_the_committed_stubs_are_current():
    sections = {}
    for name, (text, ways) in CASES.items():
        program = functional_program(outlined(calling(text), False, True), passes=False) if ways else None
        stubs = {key: one for key, one in program.functions.items() if key == "f" or " " in key} if program else {}
        sections |= {name: show(program._replace(functions=stubs))} if stubs else {}
    assert_as_committed("stubs", sections)


@pytest.mark.parametrize(
    ("text", "fields", "is_safe"),
    [
        ("fits(x, 0, 1); assume(x < 1); cover(x < 1)", {}, True),
        ("fits(x, 0, 1)", {"overflow": True}, False),
        ("return False", {"false_fails": True}, False),
        *((f"def f(): {end}\nf()", {}, False) for end in ("assert False", "fail()", "unsupported()")),
    ],
)
def test_only_a_program_without_any_check_is_left_out_whole(text, fields, is_safe):
    program = parse(text)._replace(**fields)
    assert cannot_fail(program) == is_safe and (outlined(program, False) is program) != is_safe
    assert not is_safe or next(ir.nodes(outlined(program, False).functions["main"])).condition == ir.Const(False)
