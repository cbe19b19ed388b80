"""The models of text and formatting, against the real library: the same value, or the same panic."""

import itertools
import os
import random
import re
from pathlib import Path

import pytest
import text_cases
from cor2x.translator.core.inputs import ScalarInputs
from cor2x.translator.core.interpreter import Interpreter
from cor2x.translator.limits import with_deep_stack
from cor2x.translator.load import Request, find_entries, lower
from cor2x.translator.rust.driver.toolchain import HERE
from cor2x.translator.source import Source
from rust_generator.compiler import by_halves
from support import FUZZ, SEED, needs, run

pytestmark = needs("rustc")

HELPERS = Path(__file__).with_name("text_cases.rs").read_text(encoding="utf-8")
TABLES = HERE / "models" / "unicode_tables.rs"
MOST = 2**64 - 1
MAIN = """
fn main() {
    std::panic::set_hook(Box::new(|info| println!("panic {:?}", info.payload_as_str().unwrap().as_bytes())));
    for number in 0..COUNT { for (s, t, a, b) in [INPUTS] {
        let _ = std::panic::catch_unwind(|| println!("value {:?}", case(number, s, t, a, b)));
    } }
}
"""
EDGES = [
    *(("", "", 0, 0), ("a", "a", 1, 0), ("aé€😀", "", 1, 3), ("é,a,,b,", ",", 2, 5), ("aaaaa", "aa", 5, 2)),
    *(
        (" \tab\u2003c \x0b\r\n\nd\r", " ", 6, 9),
        ("😀ΑΣ.Σ'b Σ", "Σ", 1, 4),
        ("ßİǅ", "ß", MOST, 1),
        ("Ab", "aB", 1, MOST),
    ),
    *(("\u0301'\"\\\0\u0301\x7f\u200b", "\n", 0, 2), ("-128", "+", 4, 4), ("+256", "true", 3, 7), ("false", "-", 9, 1)),
]
NUMERALS = ["+", "-", "-0", "0", "007", "127", "128", "-129", "255", "1_0", "Zz", "999x", "9" * 19, str(-(2**127))]


def inputs():
    rng = random.Random(SEED)

    def text(most):
        return "".join(rng.choices(rng.choice(["a,é", "aA \n\r€", "ab😀Σ'\u00a0"]), k=rng.randint(0, most)))

    return EDGES + [(text(9), text(2), rng.randint(0, 7), rng.randint(0, 11)) for _ in range(3 * FUZZ)]


def compiled(text, folder, *options):
    (folder / "cases.rs").write_text(text, encoding="utf-8")
    built = run(os.environ.get("RUSTC", "rustc"), "cases.rs", "--edition=2021", "-Awarnings", *options, cwd=folder)
    assert built.returncode == 0, built.stderr
    return folder / "cases"


def literal(value):
    return '"' + "".join(f"\\u{{{ord(c):x}}}" for c in value) + '"' if isinstance(value, str) else str(value)


def scalars(number, s, t, a, b):
    return [number, len(s), *map(ord, s), len(t), *map(ord, t), a, b]


def program(expressions):
    signature = "s: &str, t: &str, a: usize, b: usize) -> Vec<u8>"
    functions = "".join(f"fn case{n}({signature} {{ shown({text}) }}\n" for n, text in enumerate(expressions))
    choice = by_halves([f"case{number}(s, t, a, b)" for number in range(len(expressions))])
    return f"{HELPERS}{functions}fn case(number: usize, {signature} {{ {choice} }}\n"


def agrees(kind, real, outcome):
    if outcome.status == "failed":
        # Before Rust 1.96, one message has other words.
        real = re.sub(r"^begin > end .*", "byte range starts at 1 but ends at 0", real, flags=re.DOTALL)
        return kind == "panic" and re.fullmatch(re.escape(outcome.message).replace(r"\{\}", ".+"), real, re.DOTALL)
    return outcome.status == "returned" and (kind, real) == ("value", bytes(outcome.result).decode())


def hold(expressions, arguments, folder):
    text = program(expressions)
    listed = ", ".join(f"({', '.join(map(literal, row))})" for row in arguments)
    main = MAIN.replace("COUNT", str(len(expressions))).replace("INPUTS", listed)
    lines = run(compiled(text + main, folder, "-Coverflow-checks=on"), check=True).stdout.splitlines()
    native = [(line[:5], bytes(map(int, re.findall(r"\d+", line))).decode()) for line in lines]
    source = Source("cases.rs", text, "rust")
    interpreter = Interpreter(lower(source, *find_entries(source, Request("case")), overflow=True))
    cases = list(itertools.product(range(len(expressions)), arguments))
    outcomes = with_deep_stack(lambda: [interpreter.run(ScalarInputs(scalars(n, *row)), 10**7) for n, row in cases])
    different = [
        f"{expressions[number]} on {row}: {real}, not {ours.status} {bytes(ours.result or ())} {ours.message}"
        for (number, row), real, ours in zip(cases, native, outcomes, strict=True)
        if not agrees(*real, ours)
    ]
    assert not different, "\n".join(different)


@pytest.mark.parametrize("group", ["STR", "PATTERNS", "STRING", "FORMATS", "STREAMS", "DROPS"])
def test_text_agrees_with_native_runs(group, tmp_path):
    numerals = [(numeral, "0", 9, 0) for numeral in NUMERALS if group == "STR"]
    hold(getattr(text_cases, group), inputs() + numerals, tmp_path)


def test_each_range_near_the_end_of_a_text_panics_with_the_real_message(tmp_path):
    limits = [*range(6), MOST]
    hold(text_cases.BOUNDARIES, [("éé", "", a, b) for a in limits for b in limits], tmp_path)


def test_characters_agree_with_native_runs_where_the_tables_change(tmp_path):
    rng = random.Random(SEED)
    edges = [int(number, 16) for number in re.findall(r"0x\w+", TABLES.read_text(encoding="utf-8"))]
    codes = [*range(0x100), 0x1680, *range(0x1FFF, 0x2060), 0x3000, 0x10FFFF]
    codes += [edge + offset for edge in rng.sample(edges, min(len(edges), 60 * FUZZ)) for offset in (-1, 0, 1)]
    characters = "".join(chr(code) for code in codes if 0 <= code < 0xD800 or 0xE000 <= code <= 0x10FFFF)
    names = ("alphabetic", "lowercase", "uppercase", "numeric", "alphanumeric", "whitespace", "control")
    expressions = [
        f"each(s.chars().map(|c| [{', '.join(f'c.is_{name}()' for name in names)}]))",
        *("(s.to_lowercase(), s.to_uppercase())", '(format!("{s:?}"), s.escape_debug().to_string())'),
        'each(s.chars().map(|c| format!("{c}Σ A{c}Σ AΣ{c}").to_lowercase()))',
    ]
    hold(expressions, [(characters[start : start + 50], "", 0, 0) for start in range(0, len(characters), 50)], tmp_path)


def test_floats_agree_with_native_runs(tmp_path):
    rng = random.Random(SEED)
    texts = ["", "+", ".", "1.", "-.5", "1e", "1e+", "e1", "1E-2", "1_0", "1 ", "-inf", "+InFinity", "infinit", "-NaN"]
    texts += ["-0", "0e999", "1e999", "1e-99999999999999999999", "0.5", "1.5", "2.5", "0.125", "9.995", "999.9", "1e23"]
    texts += ["1e16", "9999999999999998", "1e-4", "0.00009999999", "4.9e-324", "2.4e-324", "2.5e-324", "1e-45", "7e-46"]
    texts += ["1.7976931348623158e308", "1.7976931348623159e308", "2.2250738585072014e-308", "3.4028236e38", "16777217"]
    texts += ["9007199254740993", "9007199254740993.00000000000000000001", "1" + "0" * 420 + "e-420", "8388608.5"]
    texts += [f"{rng.randrange(10 ** rng.randint(1, 20))}e{rng.randint(-25, 12)}" for _ in range(10 * FUZZ)]
    texts += [repr(2.0 ** rng.randint(-150, 130)) for _ in range(5 * FUZZ)]
    formats = ('"{x} {x:?} {x:e}"', '"{x:.a$} {x:+.a$E} {x:.a$?}"', '"{x:09.1} {x:é^9.0e} {x:<+9.0}"')
    expressions = [f"s.parse::<{type_}>().map(|x| format!({text}))" for type_ in ("f32", "f64") for text in formats]
    expressions += ["s.parse().map(f64::to_bits)", "s.parse().map(f32::to_bits)", "(0.0 / (a as f64)).to_string()"]
    hold(expressions, [(text, "", rng.choice((0, 1, 2, 2, 20)), 0) for text in texts], tmp_path)


def test_the_tables_are_what_the_library_says(tmp_path):
    """To renew them, write the program's output to the file."""
    generator = Path(__file__).with_name("unicode_tables.rs").read_text(encoding="utf-8")
    printed = run(compiled(generator, tmp_path, "-O"), check=True).stdout.splitlines()
    kept = TABLES.read_text(encoding="utf-8").splitlines()
    if [line for line in printed if "UNICODE_VERSION" in line] != [line for line in kept if "UNICODE_VERSION" in line]:
        pytest.skip("this compiler has another version of Unicode, for which the models use no table")
    assert printed == kept
