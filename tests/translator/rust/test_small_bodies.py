"""Two-phase borrows and the facts about locals, on MIR that is written directly."""

import pytest
from cor2x.translator.diagnostics import Span
from cor2x.translator.rust.lower.dataflow import Dataflow
from cor2x.translator.rust.lower.two_phase import delay_borrows
from cor2x.translator.rust.read import mir, types
from cor2x.translator.rust.read.mir import Aggregate, Assign, Borrow, Operation, Place, Step
from cor2x.translator.rust.read.types import Ty

ONE, DONE = mir.Constant("scalar", types.USIZE, 1), mir.End(True)
DEREF, FIRST, SECOND = Step("deref"), Step("field", 0), Step("field", 1)


def at(local, *steps):
    return Place(local, steps)


def read(local, *steps):
    return mir.Read(at(local, *steps), False)


def let(local, value):
    return Assign(at(local), value)


def text(words):
    return mir.Constant("bytes", types.UNIT, data=words)


def call(result, name, *arguments, then=None):
    path = Ty("segment", name, (Ty("segment", name.split("::")[-2]),))
    return mir.Call(at(result), mir.Constant("empty", Ty("item", name, (types.UNIT, path))), arguments, then)


def body(*blocks, names=(), arity=1, bools=()):
    variables = tuple(mir.Variable(name, at(local), 0, Span(1, 1)) for local, name in names)
    lines = {number: [mir.Line(action, None, 0) for action in block] for number, block in enumerate(blocks)}
    locals_ = {local: types.BOOL if local in bools else types.USIZE for local in range(12)}
    return mir.Body(arity, locals_, variables, {}, lines, None, (), {})


def flow(*blocks, expected="", is_model=False, **rest):
    return Dataflow(body(*blocks, **rest), lambda path: path.name, None if is_model else lambda *_: None, expected)


BORROW, USE = let(2, Borrow(at(1, DEREF, FIRST), True)), let(0, read(2))
LOOK = let(3, read(1, DEREF, FIRST))


def actions(found):
    return [[line.action for line in block] for block in found.blocks.values()]


@pytest.mark.parametrize(
    ("between", "is_moved"),
    [
        (LOOK, True),
        (let(3, read(1, DEREF)), True),
        (let(3, Borrow(at(1, DEREF, FIRST, SECOND), False)), True),
        (let(3, Aggregate("closure", ())), True),
        (let(3, read(1, DEREF, SECOND)), False),
        (let(3, read(4, DEREF, FIRST)), False),
        (let(3, ONE), False),
    ],
)
def test_a_borrow_moves_down_past_a_read_of_its_lender(between, is_moved):
    wanted = [between, BORROW] if is_moved else [BORROW, between]
    assert actions(delay_borrows(body([LOOK, BORROW, between, USE, LOOK, DONE]))) == [[LOOK, *wanted, USE, LOOK, DONE]]


def test_only_the_ways_from_a_borrow_to_its_use_count():
    fork = mir.Branch(read(5), ((0, 1),), 2)
    on_the_way = delay_borrows(body([BORROW, fork], [LOOK, mir.Goto(2)], [USE, DONE]))
    assert actions(on_the_way) == [[fork], [LOOK, mir.Goto(2)], [BORROW, USE, DONE]]
    for blocks in (
        ([BORROW, fork], [LOOK, DONE], [USE, DONE]),
        ([LOOK, BORROW, fork], [mir.Goto(1)], [USE, LOOK, mir.Goto(0)]),
        ([BORROW, mir.Goto(1)], [fork], [USE, DONE]),
    ):
        assert actions(delay_borrows(body(*blocks))) == list(blocks)
    looks = mir.Branch(read(1, DEREF, FIRST), (), 1)
    assert actions(delay_borrows(body([BORROW, looks], [USE, DONE]))) == [[looks], [BORROW, USE, DONE]]


@pytest.mark.parametrize(
    "other",
    [
        body([BORROW, LOOK, USE, DONE], names=[(2, "r")]),
        body([BORROW, LOOK, USE, DONE], arity=2),
        body([BORROW, LOOK, USE, USE, DONE]),
        body([BORROW, LOOK, DONE]),
        body([BORROW, LOOK, let(2, ONE), DONE]),
        body([let(2, Borrow(at(1), False)), LOOK, USE, DONE]),
    ],
)
def test_no_other_borrow_moves(other):
    assert delay_borrows(other) is other


@pytest.mark.parametrize(("target", "is_refused"), [(at(1), True), (at(1, DEREF, SECOND), False)])
def test_a_lender_that_is_pointed_elsewhere_meanwhile_is_refused(target, is_refused):
    [[*_, moved, _, _]] = actions(delay_borrows(body([BORROW, LOOK, Assign(target, read(4)), USE, DONE])))
    assert isinstance(moved, mir.Refused) == is_refused


def test_a_local_has_a_definition_only_if_it_keeps_its_one_value():
    changes = [Assign(at(4, FIRST), ONE), let(5, ONE), let(6, Borrow(at(7), True)), let(8, Borrow(at(2), False))]
    found = flow(
        [*(let(local, ONE) for local in (1, 2, 5, 7)), let(3, read(8, DEREF)), *changes, DONE], [let(2, ONE), DONE]
    )
    assert found.definitions.keys() == {2, 3, 6, 8}
    assert [found.origin(each) for each in (read(3), read(5), read(2, FIRST), ONE)] == [ONE, None, None, ONE]


@pytest.mark.parametrize(
    ("rest", "unused"),
    [
        ([let(3, Operation("Lt", (read(2), ONE))), let(4, read(3)), DONE], {2, 3, 4}),
        ([let(3, read(2)), let(3, read(2)), DONE], {2, 3}),
        ([let(3, read(2)), let(0, read(2)), DONE], {3}),
        ([let(1, read(2)), DONE], set()),
        ([let(9, read(2)), DONE], set()),
        ([let(3, Operation("Add", (read(2), ONE))), DONE], set()),
        ([let(3, mir.Constant("path", types.UNIT)), DONE], {2}),
        ([Assign(at(2, FIRST), ONE), DONE], set()),
        ([let(0, read(1, Step("index", 2))), DONE], set()),
        ([mir.Drop(at(2), 1)], set()),
        ([mir.Check(read(2), True, "attempt to divide by zero", 1)], set()),
        ([mir.Check(read(2), True, "attempt to add, which would overflow", 1)], {2}),
        ([call(3, "std::rt::panic_fmt", read(2))], {2}),
        ([call(3, "user::own::panic_fmt", read(2))], set()),
        ([call(3, "std::fmt::Argument::new_display", read(2), then=1)], {2, 3}),
        ([let(3, Borrow(at(2), False)), let(4, Borrow(at(1), True)), let(0, Aggregate("closure", ())), DONE], set()),
        ([let(3, Borrow(at(2), False)), let(4, ONE), let(0, Aggregate("closure", ())), DONE], {2, 3, 4}),
    ],
)
def test_only_what_cannot_fail_and_feeds_nothing_but_a_message_is_unused(rest, unused):
    assert flow([let(2, ONE), *rest], [DONE], names=[(9, "kept")]).unused == unused


@pytest.mark.parametrize(
    ("value", "masks"),
    [
        (Operation("BitAnd", (read(1), read(2))), {1}),
        (Operation("BitAnd", (read(1), ONE)), set()),
        (Operation("Shl", (ONE, read(1))), {1}),
        (Operation("Shl", (read(1), ONE)), set()),
    ],
)
def test_a_parameter_is_worth_knowing_if_it_may_be_a_mask(value, masks):
    assert flow([let(2, ONE), let(3, value), DONE], arity=2).masks == masks
    assert value.name != "BitAnd" or not flow([let(3, value), DONE], bools=[3]).masks


def test_only_a_borrowed_temporary_may_outlive_its_function():
    borrows = [(at(1), False), (at(2, FIRST), False), (at(3), True), (at(4, DEREF), False), (at(5), False)]
    assert flow([*(let(6, Borrow(*each)) for each in borrows), DONE], names=[(5, "named")]).lasting == {2}


def formatting(template, last):
    made = call(4, "std::fmt::Arguments::new", text(template), read(3), then=2)
    return (
        [call(2, "std::fmt::Argument::new_display", read(1), then=1)],
        [let(3, Aggregate("array", (read(2),))), made],
        [last],
    )


@pytest.mark.parametrize(
    ("template", "expected", "renders"),
    [
        (b"\2no\xc0\0", "no 1", True),
        (b"\2no\xc0\0", "no", False),
        (b"\2no\xc0\0", "", False),
        (b"\2no\0", "yes", False),
    ],
)
def test_a_message_is_rendered_only_if_its_literal_parts_do_not_tell(template, expected, renders):
    panic = call(5, "std::rt::panic_fmt", read(4))
    found = flow(*formatting(template, panic), expected=expected)
    assert found.renders(panic) == renders and found.unused == ({3} if renders else {2, 3, 4})
    assert found.text(read(4)) == "no" + "{}" * (b"\xc0" in template) and found.text(read(1)) is None


def test_what_is_only_printed():
    printing = call(5, "std::io::_print", read(4))
    assert flow(*formatting(b"\xc0\0", printing)).printed == {4}
    assert not flow(*formatting(b"\xc0\0", printing._replace(target=3)), [let(0, read(4)), DONE]).printed
    assert not flow([let(4, read(1)), printing]).printed


@pytest.mark.parametrize(("local", "is_model"), [(1, True), (2, True), (0, True), (1, False)])
def test_only_a_models_parameter_is_the_text_of_its_panic(local, is_model):
    assert flow([DONE], names=[(local, "_message")], is_model=is_model).takes_message == (is_model and local == 1)


def test_a_read_after_the_use_does_not_count():
    blocks = ([BORROW, mir.Goto(1)], [USE, mir.Branch(read(1, DEREF, FIRST), (), 2)], [DONE])
    assert actions(delay_borrows(body(*blocks))) == list(blocks)


def test_each_borrow_is_judged_alone_and_from_its_own_line():
    named, plain = let(5, Borrow(at(6), True)), [let(7, Borrow(at(6), True)), let(8, read(7))]
    found = delay_borrows(body([named, *plain, BORROW, LOOK, USE, DONE]))
    assert actions(found) == [[named, *plain, LOOK, BORROW, USE, DONE]]
    later = ([LOOK, mir.Goto(1)], [mir.Goto(2)], [BORROW, USE, DONE])
    assert actions(delay_borrows(body(*later))) == list(later)


@pytest.mark.parametrize(
    ("name", "type_", "is_users"), [("args", "Argument", 0), ("args", "Own", 1), ("a", "Argument", 1)]
)
def test_only_the_variable_of_format_args_is_not_the_users(name, type_, is_users):
    named = body([DONE], names=[(2, name)])
    named.locals[2] = Ty("segment", type_, (Ty("segment", "rt"),))
    assert len(Dataflow(named, str, lambda *_: None).names) == is_users


def test_an_origin_is_found_through_every_definition():
    assert flow([let(2, ONE), let(3, read(2)), DONE]).origin(read(3)) == ONE
