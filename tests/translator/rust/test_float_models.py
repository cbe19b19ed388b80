"""Floats in Rust, against the real library: the same bits or the same panic, for some choice that is left open."""

import itertools
import os

import cor2x
import pytest
from cor2x.translator.core.bits import MEANINGS
from cor2x.translator.core.floats import FLOATS
from cor2x.translator.core.inputs import ScalarInputs
from cor2x.translator.core.interpreter import Interpreter
from cor2x.translator.limits import with_deep_stack
from cor2x.translator.load import Request, find_entries, load, lower
from cor2x.translator.source import Source
from rust_generator.compiler import by_halves
from support import needs, run

pytestmark = needs("rustc")

UNARY = """abs sqrt floor ceil trunc round round_ties_even fract recip signum to_degrees to_radians next_up next_down
    exp exp2 exp_m1 ln log2 log10 ln_1p sin cos tan asin acos atan sinh cosh tanh atanh is_nan is_infinite is_finite
    is_normal is_subnormal is_sign_negative is_sign_positive to_bits clone"""
BINARY = "max min copysign midpoint rem_euclid div_euclid powf log hypot atan2"
LIMITS = "EPSILON MIN MAX MIN_POSITIVE NAN INFINITY NEG_INFINITY RADIX MANTISSA_DIGITS DIGITS MIN_EXP MAX_10_EXP"
CONSTANTS = """PI TAU E FRAC_PI_2 FRAC_PI_3 FRAC_PI_4 FRAC_PI_6 FRAC_PI_8 FRAC_1_PI FRAC_2_PI FRAC_2_SQRT_PI SQRT_2
    FRAC_1_SQRT_2 LOG2_10 LOG2_E LN_2 LOG10_2 LOG10_E LN_10"""
EXPRESSIONS = [
    *(f"x.{name}()" for name in UNARY.split()),
    *(f"x.{name}(y)" for name in BINARY.split()),
    *(f"(x {sign} y, &x {sign} &y)" for sign in ("+", "-", "*", "/", "%", "==", "!=", "<", "<=", ">", ">=")),
    *(f"(T::{name}, std::TYPE::{name})" for name in [*LIMITS.split(), "MAX_EXP", "MIN_10_EXP"]),
    *(f"std::TYPE::consts::{name}" for name in CONSTANTS.split()),
    *("(-x, -&x)", "{ let mut z = x; z += &y; z *= y; z }", "x.mul_add(y, 0.1)", "x.powi(-3)", "x.sin_cos()"),
    *("(x as i8, x as u64)", "(x as f32, x as f64)", "(x as i64 as T, u128::MAX as T)", "f64::from(x as f32)"),
    *("(T::from(x as u8), T::from(x > y))", "x.clamp(y, 2.0)", "x.total_cmp(&y) as i8", "x.classify() as i8"),
    *("x.partial_cmp(&y).map_or(9, |order| order as i8)", "T::from_be_bytes(x.to_le_bytes()).to_bits()"),
    *("([x, y].iter().sum::<T>(), [x, y].into_iter().product::<T>())", "[x; 0].iter().sum::<T>()", "T::default()"),
    *("([x, y] == [x, y], vec![x] < vec![y])", "(Point(x, y) == Point(y, x), Point(x, y).clone() < Point(x, 1.0))"),
    *("match x { 0.0 => 1, -1.5..=0.5 => 2, T::INFINITY => 3, _ => 4 }", "(HALF, TABLE[1])", "[x, y].contains(&y)"),
    "{ let mut v = [x, 1.0, y]; v.sort_by(|a, b| a.partial_cmp(b).unwrap()); v[1] }",
]
PROGRAM = """
type T = TYPE;
const HALF: T = 1.0 / 2.0;
const TABLE: [T; 2] = [HALF, -HALF * 0.1];
#[derive(Clone, PartialEq, PartialOrd)]
struct Point(T, T);
trait Code { fn code(self) -> i128; }
macro_rules! floats { ($($type:ty)*) => {$(
    impl Code for $type { fn code(self) -> i128 { if self.is_nan() { -1 } else { self.to_bits() as i128 } } }
)*} }
macro_rules! others { ($($type:ty)*) => {$( impl Code for $type { fn code(self) -> i128 { self as i128 } } )*} }
floats!(f32 f64);
others!(bool i8 i32 u32 u64);
impl<A: Code, B: Code> Code for (A, B) { fn code(self) -> i128 { self.0.code() * 1000003 + self.1.code() } }
FUNCTIONS
fn case(number: usize, x: T, y: T) -> i128 { CHOICE }
fn main() {
    std::panic::set_hook(Box::new(|_| println!("failed")));
    for number in 0..COUNT { for (x, y) in PAIRS {
        let _ = std::panic::catch_unwind(|| println!("{}", case(number, T::from_bits(x), T::from_bits(y))));
    } }
}
"""


@pytest.mark.parametrize("width", FLOATS)
def test_models_agree_with_native_runs(width, tmp_path):
    numbers = [*FLOATS[width].edges(), *map(FLOATS[width].encode, (0.1, 2.5, -7.75, 1e20))]
    pairs = list(itertools.product(numbers, numbers[::2]))
    functions = (f"fn case{n}(x: T, y: T) -> i128 {{ Code::code({text}) }}" for n, text in enumerate(EXPRESSIONS))
    text = PROGRAM.replace("FUNCTIONS", "\n".join(functions)).replace("TYPE", f"f{width}")
    text = text.replace("CHOICE", by_halves([f"case{number}(x, y)" for number in range(len(EXPRESSIONS))]))
    text = text.replace("COUNT", str(len(EXPRESSIONS))).replace("PAIRS", str(pairs))
    (tmp_path / "cases.rs").write_text(text, encoding="utf-8")
    built = run(os.environ.get("RUSTC", "rustc"), "cases.rs", "--edition=2021", "--cap-lints=allow", cwd=tmp_path)
    assert built.returncode == 0, built.stderr
    source = Source("cases.rs", text, "rust")
    interpreter = Interpreter(lower(source, find_entries(source, Request("case"))[0], overflow=True))

    def results(number, pair):
        for choice in (0, 1):
            outcome = interpreter.run(ScalarInputs([number, *pair, choice]), 100_000)
            yield str(outcome.result) if outcome.status == "returned" else outcome.status

    cases = zip(itertools.product(range(len(EXPRESSIONS)), pairs), run(tmp_path / "cases").stdout.split(), strict=True)
    different = with_deep_stack(
        lambda: {EXPRESSIONS[n]: pair for (n, pair), real in cases if real not in results(n, pair)}
    )
    assert different == {}


def test_what_rust_leaves_open_is_a_choice():
    text = """fn case(x: f64) -> (bool, u64, bool) {
        ((x / x).is_sign_negative(), (x / x).to_bits(), x.max(-x).is_sign_negative()) }"""
    interpreter = Interpreter(load(Source("cases.rs", text, "rust"), "case")[0])
    runs = [interpreter.run(ScalarInputs([0, *choices])).result for choices in itertools.product((0, 1), repeat=5)]
    signs, patterns, zeros = map(set, zip(*runs, strict=True))
    assert signs == zeros == {False, True}
    assert {0x7FF8 << 48, 0xFFF8 << 48, (0x7FF0 << 48) + 1} <= patterns
    assert all(FLOATS[64].decode(bits) != FLOATS[64].decode(bits) for bits in patterns)


def test_each_function_on_bits_computes_its_meaning():
    """A run takes the meaning, and a prover the model."""
    text = """fn case(a: i16, b: i16, n: u32) -> ([i16; 8], i16, i16, u32, u32, u32, i16) {
        ([a & b, a | b, a ^ b, a & 0x505, a & -6, a | 5, -77 ^ a, a ^ 0x7A0],
         a << n, a >> n, a.count_ones(), a.leading_zeros(), a.trailing_zeros(), a.reverse_bits()) }"""
    (program,) = load(Source("cases.rs", text, "rust"), "case")
    assert {function.meaning for function in program.functions.values()} >= set(MEANINGS)
    looping = program._replace(functions={name: f._replace(meaning="") for name, f in program.functions.items()})
    fast, slow, numbers = Interpreter(program), Interpreter(looping), (-32768, -257, -2, -1, 0, 1, 16, 240, 255, 32767)
    for given in itertools.product(numbers, numbers, (0, 1, 15)):
        assert fast.run(ScalarInputs(given)).result == slow.run(ScalarInputs(given)).result is not None


def test_a_failure_that_needs_one_nan_to_change_its_bits_is_no_counterexample(tmp_path):
    (path := tmp_path / "nan.rs").write_text(
        """fn nan() -> f64 { std::hint::black_box(0.0) / 0.0 }
        pub fn settled() { assert!(nan().abs().is_sign_positive() && nan().copysign(-1.0).is_sign_negative()) }
        pub fn twice() { let n = nan(); assert!(n.total_cmp(&n).is_eq()) }
        pub fn once() { assert!(nan().is_sign_negative()) }"""
    )
    settled, twice, once = cor2x.verify(path, entries="public")
    assert (settled.verdict, once.verdict) == ("safe", "unsafe")
    assert "two looks" in twice.reason and twice.witness is None
