"""The OCaml output: compiled by `ocamlc`, run by `ocaml`, and checked by the real MoCHi."""

import itertools
import os
import random
import signal
import subprocess

import output_programs as programs
import pytest
from agreement import COR_FILES, Ending, assert_agree, core_of, ocaml_of, ocaml_runs, sample_inputs
from cor2x.backends.ocaml import print_ocaml
from cor2x.translator.core.types import BOOL, INT
from cor2x.translator.diagnostics import InputError
from cor2x.translator.functional import ir
from cor2x.translator.limits import with_deep_stack
from cor2x.translator.load import load
from cor2x.translator.source import Source, read_source
from core_generator import generate
from output_programs import op
from support import EXAMPLES, expected, needs, run, seeds, uses

LARGEST = 2**62 - 1


def compile_all(texts, folder):
    files = [folder / f"p{index}.ml" for index in range(len(texts))]
    for file, text in zip(files, texts, strict=True):
        file.write_text(text, encoding="utf-8")
    done = run("ocamlc", "-c", *files)
    assert (done.returncode, done.stderr) == (0, "")


def mochi(text, folder, seconds=20):
    """MoCHi's own limit does not stop the solvers that it calls, so its whole process group is ended."""
    (folder / "program.ml").write_text(text, encoding="utf-8")
    options = {"cwd": folder, "env": {**os.environ, "TMPDIR": str(folder)}, "start_new_session": True}
    with subprocess.Popen(
        ["mochi", "-only-result", "program.ml"], stdout=subprocess.PIPE, text=True, **options
    ) as child:
        try:
            output, _ = child.communicate(timeout=seconds)
        except subprocess.TimeoutExpired:
            os.killpg(child.pid, signal.SIGKILL)
            return "unknown"
    return {"Safe!": "safe", "Unsafe!": "unsafe"}.get(output.split("\n")[0], "unknown")


def test_inc_max_reads_like_the_paper():
    lines = ocaml_of(core_of(EXAMPLES / "inc_max.cor")).splitlines()
    assert len(lines) <= 11
    assert lines[0] == "let rec stop () = stop ()"
    assert lines[1] == "let take_max ma ma' mb mb' ="
    assert lines[-1] == "let main (a : int) (b : int) = assert (inc_max a b)"


@needs("ocamlc")
def test_ocamlc_accepts_every_program_without_a_warning(tmp_path):
    cores = [*map(core_of, COR_FILES), *(generate(random.Random(number)) for number in seeds(3))]
    texts = [ocaml_of(core, passes) for core in cores for passes in (True, False)]
    compile_all(texts + [print_ocaml(programs.named(name)) for name in programs.HOSTILE], tmp_path)


@needs("ocaml")
@pytest.mark.parametrize("path", COR_FILES, ids=lambda path: path.stem)
def test_runs_agree_with_the_heap(path):
    core = core_of(path)
    # A broken program differs from its safe twin in one place, so one of the two is enough without the passes.
    for passes in (True, False) if expected(path) == "safe" else (True,):
        assert_agree(core, sample_inputs(12), passes, ocaml=True, steps=4_000)


@needs("ocaml")
@pytest.mark.parametrize("name", ["inc_tree", "inc_tree_broken", "mc91", "mc91_broken"])
def test_random_runs(name, tmp_path):
    path, file = EXAMPLES / f"{name}.cor", tmp_path / "program.ml"
    file.write_text(ocaml_of(core_of(path), runnable=True))
    found = run("ocaml", file)
    assert (found.returncode, found.stderr) == (expected(path) == "unsafe", "")
    if found.returncode:
        assert run("ocaml", file, *found.stdout.split("[")[-1].rstrip("]\n").split()).stdout.startswith("failed: ")


@needs("ocaml")
@needs("rustc")
@pytest.mark.parametrize("passes", [True, False])
def test_a_drop_waits_for_a_value_that_is_lent_out(passes, tmp_path):
    (tmp_path / "lent.rs").write_text(programs.DROPPED_WHILE_LENT)
    text = ocaml_of(load(read_source(str(tmp_path / "lent.rs")), "entry")[0], passes, runnable=True)
    assert [ending.result for ending in ocaml_runs(text, [[1, 2, 1], [1, 2, 0]])] == [(112, 3), (2, 103)]


@needs("ocaml")
@pytest.mark.parametrize(
    "name", [*programs.HOSTILE[:8], "Run", "Stdlib", "stop", "equal_t"], ids=lambda name: ascii(name[:20])
)
def test_names_stay_text(name):
    text = print_ocaml(programs.named(name), runnable=True)
    assert ocaml_runs(text, [[6], [7]]) == [Ending("returned", (6,)), Ending("failed")]


@needs("ocaml")
@pytest.mark.parametrize(
    ("operator", "exact"),
    [
        ("+", lambda x, y: x + y),
        ("-", lambda x, y: x - y),
        ("*", lambda x, y: x * y),
        ("/", lambda x, y: abs(x) // abs(y) * (1 if (x < 0) == (y < 0) else -1)),
        ("%", lambda x, y: abs(x) % abs(y) * (1 if x >= 0 else -1)),
        ("div", lambda x, y: x // y),
        ("mod", lambda x, y: x % y),
    ],
)
def test_arithmetic_is_exact_or_unfinished(operator, exact):
    numbers = [-LARGEST - 1, -(2**31), -7, -2, -1, 1, 2, 7, 2**31, LARGEST, LARGEST + 1]
    pairs = [(x, y) for x in numbers for y in numbers if y > 0 or operator not in ("div", "mod")]
    text = print_ocaml(programs.computing(lambda x, y: op(operator, x, y)), runnable=True)
    for (x, y), ending in zip(pairs, ocaml_runs(text, pairs), strict=True):
        is_large = max(abs(x), abs(y), abs(exact(x, y))) >= LARGEST
        assert ending == Ending("returned", (exact(x, y),)) or (is_large and ending == Ending("unfinished")), (x, y)


@pytest.mark.parametrize("runnable", [True, False])
@pytest.mark.parametrize("number", [LARGEST + 1, -LARGEST - 2, 10**5000], ids=["above", "below", "huge"])
def test_a_constant_too_large_is_refused(number, runnable):
    with pytest.raises(InputError, match="does not fit OCaml's `int`") as refusal:
        print_ocaml(programs.computing(lambda x, y: op("+", x, number)), runnable)
    assert refusal.value.code == "T0201"


@needs("ocaml")
def test_a_run_compares_with_any_constant():
    text = print_ocaml(programs.computing(lambda x, y: op("<", op("*", x, y), 2**63)), runnable=True)
    assert ocaml_runs(text, [[3, 4], [2**32, 2**32]]) == [Ending("returned", (True,)), Ending("unfinished")]


def test_a_bound_too_large_is_left_out_and_the_output_says_so():
    wide, narrow = (print_ocaml(programs.asserting(lambda x: op(">=", x, 0), 0, 2**bits - 1)) for bits in (64, 32))
    assert "if x < 0 then stop () else" in wide
    assert "left out" in wide
    assert "if x < 0 || x > 4294967295 then stop () else" in narrow
    assert "left out" not in narrow


def test_a_comparison_with_a_constant_too_large_is_loose_and_the_output_says_so():
    text = print_ocaml(programs.asserting(lambda x: op("<", x, 2**64), 0, 9))
    assert "(if x <= 1152921504606846976 then true else Random.bool ())" in text
    assert "left out" in text


def test_a_bool_is_drawn_in_its_branch_only_if_nothing_else_reads_it():
    once, twice = ir.Var("once", BOOL), ir.Var("twice", BOOL)
    arms = (ir.Arm((), ir.Block((ir.Assert(twice, "", None),), ir.Return(()))), ir.Arm((), ir.Block((), ir.Return(()))))
    body = ir.Block((ir.Input(once), ir.Input(twice), ir.Bind((), ir.Case(twice, arms))), ir.Case(once, arms))
    text = print_ocaml(ir.Program("coins", "main", "main", {"main": ir.Function("main", (), (), body, ())}, {}))
    assert "let twice = Random.bool () in" in text and "if twice then" in text
    assert "if Random.bool () then" in text and "once" not in text


def test_an_assumption_stays_before_a_division_and_a_check():
    x, y = ir.Var("x", INT), ir.Var("y", INT)
    statements = (ir.Assume(op(">", x, 0)), ir.Let(y, op("div", 9, x)), ir.Assume(op("<", x, 9)))
    body = ir.Block((*statements, ir.Assert(op(">", y, 0), "", None)), ir.Return(()))
    text = print_ocaml(ir.Program("order", "main", "main", {"main": ir.Function("main", (x,), (), body, (1,))}, {}))
    wanted = [
        "if x <= 0 then stop () else",
        "let y = floor_div 9 x in",
        "if x >= 9 then stop () else",
        "assert (y > 0)",
    ]
    assert [line.strip() for line in text.splitlines()[-4:]] == wanted


def test_too_many_variants_are_refused():
    program = programs.named("t")
    with pytest.raises(InputError, match="more than 246 variants"):
        print_ocaml(program._replace(types={"t": (ir.Constructor("c", (INT,)),) * 247}))


@needs("ocaml")
def test_mutually_recursive_types_become_one():
    core = core_of(programs.mutual_types(0))
    assert [line.split()[0] for line in ocaml_of(core).splitlines() if " of " in line] == ["type"]
    assert_agree(core, [[3]], passes=False, ocaml=True)


@needs("ocaml")
def test_deep_nesting_and_deep_recursion_run():
    text = with_deep_stack(lambda: print_ocaml(programs.deeply_nested(400), runnable=True))
    assert [ending.result for ending in ocaml_runs(text, [[0], [77], [1000]])] == [(400,), (477,), (800,)]
    for depth, status in ((300_000, "returned"), (-1, "unfinished")):
        text = ocaml_of(core_of(programs.recursing(depth, depth)), passes=False, runnable=True)
        assert ocaml_runs(text, [[]], steps=400_000)[0].status == status


@needs("ocaml")
@pytest.mark.parametrize(("make", "count"), [(programs.borrows, 40), (programs.branches, 30)])
def test_text_is_linear(make, count):
    cores = [core_of(make(size)) for size in (count, 10 * count)]
    small, large = (len(ocaml_of(core, passes=False)) for core in cores)
    assert large <= 12 * small
    assert_agree(cores[-1], [[5]], passes=False, ocaml=True)


@needs("ocamlc")
def test_a_very_long_function_compiles(tmp_path):
    x = [ir.Var("x", INT) for _ in range(35_000)]
    statements = [ir.Let(new, op("-", x[0], old)) for old, new in itertools.pairwise(x)]
    body = ir.Block((*statements, ir.Assert(op("==", x[-1], x[777]), "", None)), ir.Return(()))
    main = ir.Function("main", (x[0],), (), body, (1,))
    compile_all([print_ocaml(ir.Program("long", "main", "main", {"main": main}, {}))], tmp_path)


@uses("mochi")
@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.cor")), ids=lambda path: path.stem)
def test_mochi_is_never_wrong_on_the_examples(path, tmp_path):
    if path.stem.startswith("inc_max"):
        assert mochi(ocaml_of(core_of(path)), tmp_path) == expected(path)
    else:
        assert mochi(ocaml_of(core_of(path)), tmp_path, seconds=3) in (expected(path), "unknown")


@uses("mochi")
@pytest.mark.parametrize(
    ("operator", "divisor", "right", "wrong"),
    [("/", 2, -3, -4), ("/", -2, 3, 4), ("%", 2, -1, 1), ("div", 2, -4, -3), ("mod", 2, 1, -1)],
)
def test_mochi_divides_negative_numbers(operator, divisor, right, wrong, tmp_path):
    for value, verdict in ((right, "safe"), (wrong, "unsafe")):
        program = programs.asserting(lambda x, value=value: op("==", op(operator, x, divisor), value), -7, -7)
        assert mochi(print_ocaml(program), tmp_path) == verdict


@uses("mochi")
@pytest.mark.parametrize(
    ("condition", "wrong"),
    [
        (lambda x: op("==", op("*", op("*", op("*", op("*", x, 65536), 65536), 65536), 65536), 0), "safe"),
        (lambda x: op("<", op("+", op("+", x, LARGEST), LARGEST), x), "safe"),
        (lambda x: op("==", op("*", 2**32, 2**32), 0), "safe"),
        (lambda x: op(">", op("+", LARGEST, 1), 0), "unsafe"),
    ],
)
def test_mochi_does_not_wrap(condition, wrong, tmp_path):
    assert mochi(print_ocaml(programs.asserting(condition, 1, 9)), tmp_path, seconds=5) != wrong


@uses("mochi")
def test_mochi_does_not_wrap_across_calls(tmp_path):
    calls = "".join(f"let x{index + 1} = scale(x{index});" for index in range(4))
    source = f"""
    fn scale(x: own int) -> own int {{ entry: let *y = *x * 65536; drop x; return y }}
    fn main() -> own bool {{ entry: let *x0 = 1; {calls} let *zero = *x4 == 0; drop x4; return zero }}"""
    assert mochi(ocaml_of(core_of(source), passes=False), tmp_path) != "safe"


@uses("mochi")
def test_mochi_keeps_the_fields_of_mutually_recursive_types(tmp_path):
    verdicts = [mochi(ocaml_of(core_of(programs.mutual_types(wanted)), passes=False), tmp_path) for wanted in (0, 1)]
    assert verdicts == ["safe", "unsafe"]


@uses("mochi")
@pytest.mark.parametrize("name", ["fail", "read_int", "Some", "list", "main"])
def test_mochi_compares_variants_under_any_name(name, tmp_path):
    program = programs.named(name)
    assert mochi(print_ocaml(program), tmp_path) == "unsafe"
    main = program.functions[program.main]
    guarded = (ir.Assume(op("<", main.parameters[0], 7)), *main.body.statements)
    program.functions[program.main] = main._replace(body=main.body._replace(statements=guarded))
    assert mochi(print_ocaml(program), tmp_path) == "safe"


@uses("mochi")
def test_mochi_knows_that_there_are_only_two_bools(tmp_path):
    a, b, c = (ir.Var(name, BOOL) for name in "abc")
    two_agree = op("||", op("==", a, b), op("||", op("==", b, c), op("==", a, c)))
    main = ir.Function("main", (a, b, c), (), ir.Block((ir.Assert(two_agree, "", None),), ir.Return(())), (1, 1, 1))
    assert mochi(print_ocaml(ir.Program("bools", "main", "main", {"main": main}, {})), tmp_path) != "unsafe"


@uses("mochi")
@needs("rustc")
@pytest.mark.parametrize(
    ("body", "verdict"),
    [
        ("for i in 1..v.len() { if v[i - 1] <= v[i] { n = 1 } }", "safe"),
        ("for i in 1..v.len() { if v[i + 1] <= v[i] { n = 1 } }", "unsafe"),
        ("if v.len() > 1 { let (a, b) = v.split_at_mut(1); a[0] = 7; b[0] = 8; assert!(v[1] == 7) }", "unsafe"),
    ],
)
def test_mochi_decides_programs_on_vectors(body, verdict, tmp_path):
    (core,) = load(Source("v.rs", f"fn check(mut v: Vec<u8>) -> u32 {{ let mut n = 0; {body} n }}", "rust"))
    assert mochi(ocaml_of(core), tmp_path, 120) == verdict
