"""Arithmetic and the library's models, against the real thing: same value, or same panic, on edge values."""

import itertools
import os
import re

import pytest
from cor2x.translator.core.inputs import ScalarInputs
from cor2x.translator.core.interpreter import Interpreter
from cor2x.translator.limits import with_deep_stack
from cor2x.translator.load import load
from cor2x.translator.source import Source
from support import needs, run

pytestmark = needs("rustc")

FAMILIES = ("checked", "wrapping", "saturating", "overflowing")
OPERATORS = ("+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>")
INTEGERS = [
    *(f"a {operator} b" for operator in (*OPERATORS, "<", ">=")),
    *(f"&a {operator} &b" for operator in OPERATORS),
    *(f"{{ let mut c = a; c {operator}= &b; c }}" for operator in ("-", "%", "<<")),
    *(f"a {operator} {constant}" for operator in OPERATORS for constant in ("1", "5")),
    *(f"a {operator} !0b0110_1100" for operator in "&|^"),
    *(f"a.{family}_{name}(b)" for family in FAMILIES for name in ("add", "sub", "mul")),
    *(f"a.{name}(b)" for name in ("checked_div", "checked_rem", "wrapping_div", "wrapping_rem", "saturating_div")),
    *(f"a.{name}(b)" for name in ("div_euclid", "rem_euclid", "abs_diff", "min", "max", "midpoint")),
    *(f"a.{name}(b)" for name in ("checked_div_euclid", "checked_rem_euclid", "overflowing_div", "overflowing_rem")),
    *("a.overflowing_shl(b as u32)", "a.overflowing_shr(b as u32)", "(a as i32) << 8 | b as u8 as i32", "a & !a"),
    *(f"a.{name}(b as u32 % 11)" for name in ("pow", "checked_pow", "saturating_pow", "wrapping_pow")),
    *(f"a.{family}_{name}(b as u32)" for family in ("checked", "wrapping") for name in ("shl", "shr")),
    *(f"a.{name}()" for name in ("count_ones", "count_zeros", "leading_zeros", "trailing_zeros", "swap_bytes")),
    *(f"a.rotate_{way}(b as u32)" for way in ("left", "right")),
    *(f"(Wrapping(a) {operator} Wrapping(b)).0" for operator in "+-*/%&|^"),
    *(f"(Saturating(a) {operator} Saturating(b)).0" for operator in "+-*/"),
    *("(-Wrapping(a)).0", "(!Wrapping(a)).0", "{ let mut c = Wrapping(a); c -= b; c.0 }"),
    *("NonZero::new(a).map(NonZero::get)", "NonZero::new(a) < NonZero::new(b)", "a.ilog(b)", "a.checked_ilog(b)"),
    *(f"a.{name}()" for name in ("leading_ones", "trailing_ones", "reverse_bits", "ilog2", "ilog10", "isqrt")),
    *("T::from_be_bytes(a.to_le_bytes())", "T::from_le_bytes(a.to_be_bytes())", "a.to_le_bytes()[0]"),
    *(f"a as {target}" for target in ("i8", "u8", "i16", "u64")),
    *("!a", "!&a", "a.checked_neg()", "a.wrapping_neg()", "a.cmp(&b) as i8", "a.clamp(1, 5)", "T::MIN", "T::BITS"),
    *("i8::try_from(a).ok()", "u16::try_from(a).ok()", "i128::try_from(a).ok()", "T::default()", "T::from(a < b)"),
]
SIGNED = [
    *(f"a.{family}_{name}()" for family in FAMILIES for name in ("abs", "neg")),
    *("-a", "-&a", "a.abs()", "a.unsigned_abs()", "a.signum()", "a.is_negative()", "a / -1", "a % -1"),
    "a.cast_unsigned()",
    *(f"a.{family}_{name}_unsigned(b.cast_unsigned())" for family in FAMILIES[:3] for name in ("add", "sub")),
]
UNSIGNED = [
    *("a.div_ceil(b)", "a.is_multiple_of(b)", "a.is_power_of_two()", "a.is_ascii_alphanumeric()"),
    *(f"a.{family}_add_signed(b.cast_signed())" for family in FAMILIES[:3]),
    *("(a as char).to_digit(b as u32 * 2)", "(a / 2 + 1).is_ascii_hexdigit()", "((a / 2) as char).to_digit(10)"),
    *("(a as char).to_ascii_uppercase() as u8", "char::from_u32(a as u32 * 0x1B0).map(u32::from)"),
    *("a.next_power_of_two()", "a.checked_next_power_of_two()", "a.next_multiple_of(b)"),
    *(f"(a / 8 + b).is_ascii_{kind}()" for kind in ("graphic", "punctuation", "control", "whitespace")),
    *("(a % 32 + 64).eq_ignore_ascii_case(&b)", "char::from_u32(a as u32 * b as u32 * 8).map(char::len_utf8)"),
    "char::from_digit(a as u32 / 7, b as u32 / 3).map(u32::from)",
    *(f"trace(('\\u{{D7FD}}'{to}'\\u{{E002}}').skip(a as usize).map(u32::from))" for to in ("..", "..=")),
    *(
        "('\\u{D7FD}'..'\\u{E005}').nth_back(a as usize).map(u32::from)",
        "((a / 16) as char..=(b / 16) as char).count()",
    ),
]
RANGES = ("(a..b)", "(a..=b)", "(a..b).rev()", "(a..=b).rev()", "(a..b).step_by(2)", "(a..b).step_by(3).rev()")
COMPOUND = [
    "{ let mut n = 0; ((a..b).inspect(|_| n += 1).skip(1).nth(1), n) }",
    "{ let mut n = a; trace(std::iter::repeat_with(|| { n /= 2; n }).take(3)) }",
    *("trace(std::iter::zip(a..b, [1, 2]))", "trace(Box::new(a..b).skip(1))"),
    "{ let mut c = [a, b]; let [x, y] = c.each_mut(); *x /= 2; *y = 1; trace(c.each_ref().into_iter().copied()) }",
    "{ let mut c = [a, b, a]; *c.first_mut().unwrap() /= 2; *c.last_mut().unwrap() = 1; trace(c.into_iter()) }",
    "trace([some(a), some(b)].into_iter().flatten())",
    *("[Odd(a)] == [Odd(b)]", "(Odd(a), 1) != (Odd(b), 1)", "Some(Odd(a)) != Some(Odd(b))", "(a..=b) == (b..=a)"),
    *(f"std::cmp::{end}_by_key(a, b, |x| x / 2)" for end in ("min", "max")),
    *(f"std::cmp::{end}_by(a, b, |x, y| (x / 2).cmp(&(y / 2)))" for end in ("min", "max")),
    *(f"(a..b).{end}_by_key(|x| x % 2)" for end in ("min", "max")),
    *("(a..b).try_fold(1, T::checked_mul)", "(a..b).try_for_each(|x| ok(x).map(drop)).err()"),
    *("trace((a..b).skip_while(|x| x % 3 != 0))", "trace((a..b).map_while(some))", "trace((a..b).flat_map(|x| x..b))"),
    *(
        "trace((a..b).scan(1, |s, x| Some(std::mem::replace(s, x))))",
        "trace(std::iter::once(a).chain(std::iter::empty()))",
    ),
    *(
        "trace(std::iter::successors(Some(a), |x| some(x / 2)).take(4))",
        "{ let mut c = [a, b, 7]; c.reverse(); trace(c.into_iter()) }",
    ),
    *("[a, b] < [b, 1]", "[a, 1].cmp(&[b, 0]) as i8", "std::cmp::Reverse(a) < std::cmp::Reverse(b)"),
    *("(a..).contains(&b)", "(..a).contains(&b)", "(..=a).contains(&b)", "some(a).zip(some(b)).unzip()"),
    "{ let mut p = (a..b).peekable(); (p.peek().copied(), trace(p)) }",
    *(f"trace({items})" for items in RANGES),
    *(f"{{ let mut r = {items}; (r.nth(2), (r.next(), trace(r))) }}" for items in RANGES),
    *(f"trace((a..b).{adapter})" for adapter in ("skip(2)", "take(2)", "chain(1..3)", "take_while(|x| *x != 1)")),
    *("trace((a..b).filter(|x| x % 2 == 0).map(|x| x + 1).rev())", "trace((a..).take(3))", "(a..b).step_by(0).last()"),
    *(
        "trace((a..b).zip(1..4).enumerate())",
        "trace((a..b).filter_map(|x| x.checked_sub(1)))",
        "(a..b).position(|x| x > 0)",
    ),
    *(f"(a..=b).{total}" for total in ("sum::<T>()", "product::<T>()", "count()", "max()", "min()", "last()")),
    *("(a..=b).contains(&1)", "(a..b).is_empty()", "(a..b).all(|x| x > 0)", "(a..b).find(|x| *x > 0)"),
    *(f"(a, b, 1) {operator} (b, a, 1)" for operator in ("==", "!=", "<", "<=", ">", ">=")),
    *(f"some(a) {operator} some(b)" for operator in ("==", "<", ">=")),
    *(f"ok(a) {operator} ok(b)" for operator in ("==", "<", ">=")),
    *(f"some(a).{method}(some(b))" for method in ("and", "or", "xor", "zip", "max")),
    *(
        "some(a).unwrap()",
        'some(a).expect("why")',
        "some(a).filter(|x| *x > b)",
        "some(a).map_or_else(|| b, |x| x - 1)",
    ),
    *("{ let mut o = some(a); (o.take_if(|x| *x > b), o) }", "{ let mut o = some(a); (o.replace(b), o) }"),
    *(
        "{ let mut o = some(a); *o.get_or_insert(b) /= 2; o }",
        "(|| Some(some(a)? / some(b)?))()",
        "trace(some(a).iter().copied())",
    ),
    *(f"ok(a).{method}(ok(b)).map_err(|e| e / 2).map_or_else(|e| e, |v| v / 3)" for method in ("and", "or")),
    *("ok(a).err()", "ok(a).unwrap_or_else(|e| e / 2)", "ok(a).map(some).transpose().map(Result::ok)"),
    *("{ let mut c = [a, b, 7]; c.swap(0, 2); trace(c.into_iter().rev()) }", "[a, b] == [b, a]", "[a, 1].contains(&b)"),
    *(
        "{ let mut c = [a, b]; for x in &mut c { *x /= 2 } trace(c.iter().rev().copied()) }",
        "[a, b].get(b as usize).copied()",
    ),
]

PROGRAM = """
use std::num::{NonZero, Saturating, Wrapping};
type T = TYPE;
trait Code { fn code(self) -> i128; }
macro_rules! plain { ($($t:ty)*) => { $(impl Code for $t { fn code(self) -> i128 { self as i128 } })* } }
plain!(i8 u8 i16 u16 i32 u32 i64 u64 i128 usize bool);
impl<A: Code> Code for Option<A> { fn code(self) -> i128 { match self { Some(a) => 2 * a.code(), None => 1 } } }
impl<A: Code, B: Code> Code for (A, B) { fn code(self) -> i128 { 1009 * self.0.code() + self.1.code() } }
fn trace(items: impl Iterator<Item: Code>) -> i128 {
    let mut total = 1;
    for item in items { total = (31 * total + item.code()) % 1_000_003 }
    total
}
struct Odd(T);
impl PartialEq for Odd { fn eq(&self, o: &Odd) -> bool { self.0 < o.0 } fn ne(&self, o: &Odd) -> bool { self.0 > o.0 } }
fn some(n: T) -> Option<T> { if n % 2 == 0 { None } else { Some(n) } }
fn ok(n: T) -> Result<T, T> { if n % 2 == 0 { Err(n) } else { Ok(n) } }
FUNCTIONS
fn case(number: usize, a: T, b: T) -> i128 { CHOICE }
fn main() {
    std::panic::set_hook(Box::new(|info| println!("{}", info.payload_as_str().unwrap())));
    for number in 0..COUNT { for (a, b) in PAIRS {
        let _ = std::panic::catch_unwind(|| println!("{}", case(number, a, b)));
    } }
}
"""


def choice(low, high):
    """By halves, since the interpreter would try the arms of a `match` one by one."""
    middle = (low + high) // 2
    if middle == low:
        return f"case{low}(a, b)"
    return f"if number < {middle} {{ {choice(low, middle)} }} else {{ {choice(middle, high)} }}"


def square(*values):
    return list(itertools.product(values, repeat=2))


@pytest.mark.parametrize(
    ("type_", "expressions", "pairs"),
    [
        ("i8", INTEGERS + SIGNED, square(-128, -7, -1, 0, 2, 7, 127)),
        ("u8", INTEGERS + UNSIGNED, square(0, 1, 7, 8, 97, 128, 255)),
        ("i64", INTEGERS + SIGNED, square(-(2**63), -1, 63, 2**63 - 1)),
        ("i8", COMPOUND, [*square(-3, 0, 1, 4), (-128, -125), (124, 127), (127, 127), (127, -128)]),
    ],
    ids=["i8", "u8", "i64", "compound"],
)
def test_models_agree_with_native_runs(type_, expressions, pairs, tmp_path):
    functions = (f"fn case{n}(a: T, b: T) -> i128 {{ Code::code({text}) }}" for n, text in enumerate(expressions))
    text = PROGRAM.replace("TYPE", type_).replace("FUNCTIONS", "\n".join(functions))
    text = text.replace("CHOICE", choice(0, len(expressions)))
    text = text.replace("COUNT", str(len(expressions))).replace("PAIRS", str(pairs))
    (tmp_path / "cases.rs").write_text(text, encoding="utf-8")
    compiler = os.environ.get("RUSTC", "rustc")
    built = run(compiler, "cases.rs", "--edition=2021", "--cap-lints=allow", "-Coverflow-checks=on", cwd=tmp_path)
    assert built.returncode == 0, built.stderr
    native = {}
    cases = itertools.product(range(len(expressions)), pairs)
    for (number, (a, b)), line in zip(cases, run(tmp_path / "cases").stdout.splitlines(), strict=True):
        native[number, a, b if re.search(r"\bb\b", expressions[number]) else 0] = line

    interpreter = Interpreter(load(Source("cases.rs", text, "rust"), "case", overflow=True)[0])
    outcomes = with_deep_stack(lambda: [interpreter.run(ScalarInputs(case), 100_000) for case in native])
    ours = [outcome.message if outcome.status == "failed" else str(outcome.result) for outcome in outcomes]
    different = [
        (expressions[number], pair, real, model)
        for ((number, *pair), real), model in zip(native.items(), ours, strict=True)
        if real != model
    ]
    assert different == []
