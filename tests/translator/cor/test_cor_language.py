"""Programs that are accepted: their syntax, their core types and their runs."""

import pytest
from cor2x.translator.cor import load_cor, tables
from cor2x.translator.cor.builder import Builder
from cor2x.translator.cor.parser import parse
from cor2x.translator.core import ir
from cor2x.translator.core.inputs import RandomInputs, ScalarInputs
from cor2x.translator.core.interpreter import Interpreter, run
from cor2x.translator.core.types import BOOL, INT, UNIT, Adt, Box, MutRef, SharedRef, Tuple, Variant
from cor2x.translator.diagnostics import InputError
from cor2x.translator.source import Source, read_source
from support import EXAMPLES, PROGRAMS, ROOT, expected

FILES = sorted([*EXAMPLES.glob("*.cor"), *(PROGRAMS / "cor").glob("*.cor")])


def load(text, entry=None):
    return load_cor(Source("test.cor", text, "cor"), entry)


def result(text, *inputs):
    outcome = run(load(text), ScalarInputs(inputs), fuel=1000)
    assert outcome.status == "returned"
    return outcome.result


def parameter_types(types, definitions=""):
    parameters = ", ".join(f"x{index}: {type_}" for index, type_ in enumerate(types))
    program = load(f"{definitions} fn f<'a, 'b>({parameters}) -> own unit {{ entry: goto entry }}")
    return [local.type for local in program.functions["f"].locals], program.adts


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_small_inputs_fail_the_broken_twin_only(path):
    interpreter = Interpreter(load_cor(read_source(str(path))))
    fails = any(interpreter.run(RandomInputs(seed, [101]), fuel=300).status == "failed" for seed in range(100))
    assert fails == (expected(path) == "unsafe")


def test_shipped_tables_parse_as_the_grammar_does():
    if tables.lark.__version__.startswith(f"{tables.read_tables()['origin']['lark']}."):
        assert tables.shipped_tables() is not None, "the grammar has changed: see its first lines"
    fresh = tables.build_parser(Builder())
    for path in FILES:
        text = read_source(str(path)).text
        assert parse(text) == parse(text, fresh)


def test_tables_of_another_lark_are_built_anew(monkeypatch):
    monkeypatch.setattr(tables.lark, "__version__", "99.0.0")
    assert tables.shipped_tables() is None
    assert parse("type T = int;", tables.load_parser(Builder())) == parse("type T = int;")


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("*a-1", 6),
        ("*a -1", 6),
        ("*a--1", 8),
        ("-1-*a", -8),
        ("3-1", 2),
        ("-007", -7),
        ("*a**a", 49),
        ("*a × -2", -14),
        ("*a/ *a", 1),
        ("*a/-2", -3),
        ("-7 / 2", -3),
        ("-7 % 2", -1),
        ("*a%-2", 1),
        ("*a /* a * comment\n */ + // another */\n 1", 8),
    ],
)
def test_arithmetic(expression, value):
    assert result(f"fn f(a: own int) -> own int {{ entry: let*r={expression}; drop a; return r }}", 7) == value


@pytest.mark.parametrize("comparison", ["*a>-1", "-1<*a", "*a≥7", "*a≤7", "*a≠8", "*a==*a"])
def test_comparisons(comparison):
    assert result(f"fn f(a: own int) → own bool {{ entry: let *r = {comparison}; drop a; return r }}", 7) is True


@pytest.mark.parametrize("divisor", ["0", "-0", "*a"])
@pytest.mark.parametrize("operator", "/%")
def test_zero_divisor_fails(operator, divisor):
    program = load(f"fn f(a: own int) -> own int {{ entry: let *r = 1 {operator} {divisor}; drop r; return a }}")
    assert run(program, ScalarInputs([0])).message == "division by zero"


@pytest.mark.parametrize(
    "name", ["or", "entry", "main", "_", "x''", "letter", "mux", "inj2", "μ", "μX", "変数", "संख्या", "x₁", "type", "fn"]
)
def test_one_name_serves_as_type_function_label_and_variable(name):
    text = f"""
        type {name} = int;
        fn {name}({name}: own {name}) -> own {name} {{ entry: goto {name}2 {name}2: return {name} }}
        fn start({name}: own (mu {name}. own {name} + unit), n: own {name}) -> own int {{
          entry: drop {name}; let {name} = {name}(n); {name} as own {name}; return {name}
        }}""".replace("''2", "''")
    assert run(load(text, "start"), ScalarInputs([0, 5])).result == 5


@pytest.mark.parametrize("word", ["let", "drop", "copy", "rand", "true", "as", "goto", "return", "match", "int", "mu"])
def test_keyword_is_a_name_where_only_a_name_fits(word):
    text = f"fn f({word}: own int) -> own int {{ entry: goto {word} {word}: return {word} }}"
    assert result(text, 5) == 5


def test_optional_and_trailing_punctuation():
    text = """
        fn id<|>(x: own int,) -> own int { entry: return x; }
        type R<'a,>= mut<'a,> int;
        fn keep<'a, 'b, | 'a <= 'b, 'a ≤ 'a,>(r: R<'b,>) -> R<'b> { entry: return r }
        fn main<>(x: own int) -> own int {
          entry: first: second: let x = id<>(x,); intro'a; let m = mutbor<'a,> x; let m = keep<'a, 'a,>(m);
          let *y = 9; swap(*m, *y,); drop m; now'a; let *p = (*x, *y,); let (*x, *y,) = *p; let *b = true;
          match *b { inj0 *u -> goto end, inj1 *u -> goto end, };
          end: drop u, y; return x
        }"""
    assert result(text, 1) == 9


def test_entry_is_the_named_then_main_then_the_last():
    def function(name):
        return f"fn {name}() -> own bool {{ entry: let *r = true; return r }}"

    assert load(function("a") + function("b")).entry == "b"
    assert load(function("main") + function("b")).entry == "main"
    assert list(load(function("a") + function("main"), "a").functions) == ["a"]


@pytest.mark.parametrize(
    ("type_", "fails"), [("own bool", True), ("own (unit + unit)", True), ("mut<'a> bool", False), ("own int", False)]
)
def test_false_fails_for_an_owned_bool_only(type_, fails):
    assert load(f"fn f<'a>(x: {type_}) -> {type_} {{ entry: return x }}").false_fails == fails


def test_owners_are_unboxed_at_the_top_only():
    types, adts = parameter_types(["own int", "own own bool", "mut<'a> (unit + unit)", "immut<'a> (unit * own int)"])
    assert types == [INT, Box(BOOL), MutRef(BOOL), SharedRef(Tuple((UNIT, Box(INT))))]
    assert adts == {}


def test_every_spelling_of_a_type_is_one_core_type():
    spellings = [
        "own (mu X. int * own X + unit)",
        "own (int * own List + unit)",
        "own (mu X. int * own (int * own X + unit) + unit)",
        "own (mu X. mu Y. int * own (int * own X + unit) + unit)",
        "own (mu List. int * own List + unit)",
        "own Alias",
        "own Even",
    ]
    definitions = """
        type Alias = List; type List = int * own List + unit; type Unused = int + int;
        type Even = int * own Odd + unit; type Odd = int * own Even + unit;"""
    types, adts = parameter_types(spellings, definitions)
    assert set(types) == {Adt("List")}
    assert adts == {"List": (Variant("inj0", (Tuple((INT, Box(Adt("List")))),)), Variant("inj1", (UNIT,)))}


def test_lifetimes_are_erased_and_shapes_kept_apart():
    definitions = "type Sum1<'x, 'y> = mut<'x> int * own Sum1<'y, 'x> + unit;"
    spellings = [
        "own Sum1<'a, 'b>",
        "own (mu X. mut<'b> int * own X + unit)",
        "own (mu X. immut<'b> int * own X + unit)",
    ]
    (turning, plain, shared), _ = parameter_types(spellings, definitions)
    assert turning == plain == Adt("Sum1") != shared


def test_cycles_without_a_sum_are_tied_by_one_variant():
    spellings = ["own Stream", "own (int * own (mu X. int * own X))", "own Knot"]
    types, adts = parameter_types(spellings, "type Stream = int * own Stream; type Knot = own own Knot;")
    assert types == [Adt("Stream"), Adt("Stream"), Adt("Knot")]
    assert adts["Stream"] == (Variant("Stream", (INT, Box(Adt("Stream")))),)
    assert adts["Knot"] == (Variant("Knot", (Box(Adt("Knot")),)),)


@pytest.mark.parametrize(
    ("sub", "super_"),
    [
        ("own (mut<'l> int * immut<'l> int + unit)", "own (mut<'s> int * immut<'s> int + unit)"),
        ("immut<'l> mut<'l> int", "immut<'s> mut<'s> int"),
        ("mut<'l> immut<'l> int", "mut<'s> immut<'same> int"),
        ("own (mu X. mut<'l> int * own X + unit)", "own Turns<'s, 'l>"),
        ("mut<'l> Turns<'l, 'l>", "mut<'shortest> (mu X. mut<'l> int * own X + unit)"),
    ],
)
def test_subtyping(sub, super_):
    text = f"""
        type Turns<'a, 'b> = mut<'a> int * own Turns<'b, 'a> + unit;
        fn f<'shortest, 's, 'l, 'same | 'shortest <= 's, 's <= 'l, 'l <= 'same, 'same <= 'l>(x: {sub}) -> {super_} {{
          entry: x as {super_}; return x
        }}"""
    function = load(text).functions["f"]
    assert [local.type for local in function.locals] == [function.result]


def test_jumps_may_state_one_order_in_different_ways():
    text = """fn f(b: own bool) -> own unit {
      entry: intro 'a; intro 'b; intro 'c; 'a <= 'b; 'b <= 'c;
             match *b { inj1 *u -> goto again, inj0 *u -> goto done }
      again: 'a <= 'c; 'b <= 'b;
      done:  now 'a; now 'b; now 'c; return u
    }"""
    assert result(text, True) == ()


def test_copy_goes_through_a_recursive_shared_reference():
    text = """type Chain<'a> = int * immut<'a> Chain<'a> + unit;
      fn f<'a>(c: own Chain<'a>) -> own Chain<'a> { entry: let *d = copy *c; drop c; return d }"""
    assert result(text, False).variant == 1


def test_the_docs_first_example_runs():
    text = (ROOT / "docs" / "language.md").read_text(encoding="utf-8").split("```")[1].removeprefix("cor")
    assert result(text, 3) is True


def test_reference_is_released_before_its_own_reborrow_replaces_it():
    text = "fn f<'a>(x: mut<'a> (mu X. own X)) -> own unit { entry: let x = *x; goto entry }"
    reborrow, release, replace = load(text).functions["f"].blocks[0].statements
    assert reborrow.value == ir.Borrow(ir.Place(0, (ir.DEREF, ir.Field(0), ir.DEREF)), mutable=True)
    assert release.place == replace.target == ir.Place(0)
    assert replace.value == ir.Move(reborrow.target)


def test_a_cycle_of_bounds_is_walked_once():
    text = """fn f<'a, 'b, 'c, 'd | 'a <= 'b, 'b <= 'c, 'c <= 'b>(p: mut<'d> int) -> mut<'a> int {
        entry: p as mut<'a> int; return p
    }"""
    assert load(text.replace("'c <= 'b", "'c <= 'b, 'c <= 'd")).entry == "f"
    with pytest.raises(InputError, match="'a <= 'd"):
        load(text)
