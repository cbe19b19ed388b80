"""Arithmetic and the library's models, against the real thing: same value, or same panic, on edge and random values."""

import itertools
import os
import random
import re

import pytest
from cor2x.translator.core.inputs import ScalarInputs
from cor2x.translator.core.interpreter import Interpreter
from cor2x.translator.entries import Request
from cor2x.translator.limits import with_deep_stack
from cor2x.translator.load import lower, only_entry
from cor2x.translator.source import Source
from rust_generator.compiler import by_halves
from support import SEED, needs, run

pytestmark = needs("rustc")

FAMILIES = ("checked", "wrapping", "saturating", "overflowing", "strict")
DIVISIONS = ("div", "rem", "div_euclid", "rem_euclid")
OPERATORS = ("+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>")
INTEGERS = [
    *(f"a {operator} b" for operator in (*OPERATORS, "<", ">=")),
    *(f"&a {operator} &b" for operator in OPERATORS),
    *(f"{{ let mut c = a; c {operator}= &b; c }}" for operator in ("-", "%", "<<")),
    *(f"a {operator} {constant}" for operator in OPERATORS for constant in ("1", "5")),
    *(f"a {operator} !0b0110_1100" for operator in "&|^"),
    *(f"a.{family}_{name}(b)" for family in FAMILIES for name in ("add", "sub", "mul")),
    *(f"a.{family}_{name}(b)" for family in FAMILIES for name in DIVISIONS if family != "saturating" or name == "div"),
    *(f"a.{name}(b)" for name in ("div_euclid", "rem_euclid", "abs_diff", "min", "max", "midpoint")),
    *("a.overflowing_shl(b as u32)", "a.overflowing_shr(b as u32)", "(a as i32) << 8 | b as u8 as i32", "a & !a"),
    *(f"a.{name}(b as u32 % 11)" for name in ("pow", *(f"{family}_pow" for family in FAMILIES))),
    *("(a % 2).pow(u32::MAX - (b % 2 == 0) as u32)", "a.wrapping_pow(b as u32)", "a.clamp(b, 5)", "a.strict_neg()"),
    *(
        f"a.{family}_{name}(b as u32)"
        for family in ("checked", "wrapping", "strict", "unbounded")
        for name in ("shl", "shr")
    ),
    *(f"a.checked_{name}(b).map(|_| unsafe {{ a.unchecked_{name}(b) }})" for name in ("add", "sub", "mul")),
    *(f"unsafe {{ a.unchecked_{name}(b as u32 % 8) }}" for name in ("shl", "shr")),
    *("a.to_be()", "a.to_le()", "T::from_be(a)", "T::from_le(a)", "bool::try_from(a).ok()"),
    *(f"a.{name}()" for name in ("count_ones", "count_zeros", "leading_zeros", "trailing_zeros", "swap_bytes")),
    *(f"a.rotate_{way}(b as u32)" for way in ("left", "right")),
    *(f"(Wrapping(a) {operator} Wrapping(b)).0" for operator in "+-*/%&|^"),
    *(f"(Saturating(a) {operator} Saturating(b)).0" for operator in "+-*/%&|^"),
    *(f"(Wrapping(a) {operator} (b as usize)).0" for operator in ("<<", ">>")),
    *("(&Wrapping(a) * &Wrapping(b)).0", "{ let mut c = Saturating(a); c += &Saturating(b); c -= &b; c.0 }"),
    *("Saturating(a).pow(b as u32 % 5).0", "Saturating(a).rotate_left(3).0", "(!Saturating(a)).0"),
    *("Saturating::<T>::MAX.0", "Saturating(a).count_zeros()", "Wrapping(a).reverse_bits().0"),
    *("[Wrapping(a), Wrapping(b)].iter().sum::<Wrapping<T>>().0", "hashed(a)", "hashed(nz(a))"),
    *("NonZero::<T>::MIN.get()", "NonZero::<T>::MAX.get()", "NonZero::try_from(a).ok().map(T::from)"),
    *(f"nz(a).{call}" for call in ("leading_zeros()", "count_ones().get()", "saturating_mul(nz(b)).get()")),
    *("nz(a).checked_pow(3).map(NonZero::get)", "nz(a).checked_mul(nz(b)).map(NonZero::get)", "(nz(a) | b).get()"),
    *("NonZero::<i128>::from(nz(a)).get()", "unsafe { NonZero::new_unchecked(a | 1) }.get()"),
    *("(-Wrapping(a)).0", "(!Wrapping(a)).0", "{ let mut c = Wrapping(a); c -= b; c.0 }"),
    *("NonZero::new(a).map(NonZero::get)", "NonZero::new(a) < NonZero::new(b)", "a.ilog(b)", "a.checked_ilog(b)"),
    *(f"a.{name}()" for name in ("leading_ones", "trailing_ones", "reverse_bits", "ilog2", "ilog10", "isqrt")),
    *("T::from_be_bytes(a.to_le_bytes())", "T::from_le_bytes(a.to_be_bytes())", "a.to_le_bytes()[0]"),
    *("T::from_ne_bytes(a.to_be_bytes())", "(a as i128).to_be_bytes()[14]", "(a as usize).to_ne_bytes()[1]"),
    *(f"a as {target}" for target in ("i8", "u8", "i16", "u64")),
    *("!a", "!&a", "a.checked_neg()", "a.wrapping_neg()", "a.cmp(&b) as i8", "a.clamp(1, 5)", "T::MIN", "T::BITS"),
    *("i8::try_from(a).ok()", "u16::try_from(a).ok()", "i128::try_from(a).ok()", "T::default()", "T::from(a < b)"),
]
SIGNED = [
    *(f"a.{family}_{name}()" for family in FAMILIES for name in ("abs", "neg")),
    *("-a", "-&a", "a.abs()", "a.unsigned_abs()", "a.signum()", "a.is_negative()", "a / -1", "a % -1"),
    *("a.cast_unsigned()", "a.checked_isqrt()", "(-Saturating(a)).0", "Saturating(a).abs().0", "(-nz(a)).get()"),
    *(f"nz(a).{name}().get()" for name in ("abs", "wrapping_neg", "saturating_abs", "unsigned_abs", "cast_unsigned")),
    *("nz(a).checked_neg().map(NonZero::get)", "nz(a).overflowing_abs().1", "nz(a).is_negative()"),
    *(f"a.{family}_{name}_unsigned(b.cast_unsigned())" for family in FAMILIES for name in ("add", "sub")),
]
UNSIGNED = [
    *("a.div_ceil(b)", "a.is_multiple_of(b)", "a.is_power_of_two()", "a.is_ascii_alphanumeric()"),
    *(f"a.{family}_{name}_signed(b.cast_signed())" for family in FAMILIES for name in ("add", "sub")),
    *("a.checked_signed_diff(b)", "a.carrying_add(b, true)", "a.borrowing_sub(b, a > 7)", "a.carrying_mul(b, a)"),
    *("a.carrying_mul_add(b, a, b)", "a.checked_next_multiple_of(b)", "a / nz(b)", "a % nz(b)", "nz(a).ilog2()"),
    *(f"nz(a).{call}.get()" for call in ("saturating_add(b)", "div_ceil(nz(b))", "midpoint(nz(b))", "isqrt()")),
    *("nz(a).checked_add(b).map(NonZero::get)", "std::num::NonZeroU8::new(a).is_some()", "nz(a).is_power_of_two()"),
    *("{ let mut c = a; c.make_ascii_uppercase(); c }", "char::try_from(a as u32 * 0x1B0).ok().map(char::len_utf16)"),
    *(
        "u8::try_from(char::from_u32(a as u32 + b as u32).unwrap()).ok()",
        "(a as char..).nth(b as usize).map(u32::from)",
    ),
    *("std::char::from_digit(a as u32, 16).map(u32::from)", "(Saturating(a)..=Saturating(b)).is_empty()"),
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
BOUNDS = ("a..b", "a..=b", "a..", "..b", "..=b", "..", "(Bound::Excluded(a), Bound::Included(b))", "&a..&b")
ORDERINGS = ("==", "!=", "<", "<=", ">", ">=")
WRAPPERS = ("Some", "Reverse", "Box::new", "Ok::<_, T>", "Wrapping")
ODD_PAIRS = [
    *((f"{wrap}(Odd(a))", f"{wrap}(Odd(b))") for wrap in (*WRAPPERS, "&", "&mut")),
    *(("Odd(a), Odd(1)", "Odd(b), Odd(a)"), ("(1, Odd(a)), 0", "(1, Odd(b)), 1")),
]
OTHERS = [
    *(f"RangeBounds::<T>::contains(&({bounds}), &1)" for bounds in BOUNDS),
    *(f"RangeBounds::<T>::end_bound(&({bounds})).cloned() == Bound::Included(1)" for bounds in BOUNDS),
    *(f"({bounds}).contains(&Odd(1))" for bounds in ("Odd(a)..", "..Odd(a)", "Odd(a)..Odd(b)", "Odd(a)..=Odd(b)")),
    *("(a..=b).into_inner()", "(a..).clone() == (b..)", "(..a) == (..b)", "Range::<T>::default().is_empty()"),
    *(f"({items}).size_hint()" for items in ("a..b", "a..=b", "a..", "a as i128..i128::MAX", "0..=a as u64")),
    *("(0..=a as u64).count()", "(a..b).len()", "(a..b).is_sorted()", "(a..b).rposition(|x| x < 1)"),
    *(f"(a..b).{name}(1..b)" for name in ("eq", "ne", "lt", "le", "gt", "ge")),
    *("(a..b).partial_cmp(0..2).map(|order| order as i8)", "(a..b).is_sorted_by_key(|x| x % 3)"),
    *("trace(std::iter::chain(a..b, some(a)))", "trace(ok(a).into_iter().rev())", "ok(a).iter().len()"),
    "{ let mut r = ok(a); for x in &mut r { *x /= 2 } r.ok() }",
    "{ let mut p = (a..b).peekable(); (p.next_if(|x| *x < 0), (p.next_if_eq(&1), trace(p))) }",
    "{ let mut p = (a..b).peekable(); p.peek_mut().map(|x| *x /= 2); (p.next_if_map(ok), trace(p.rev())) }",
    *("(a..b).map(ok).sum::<Result<T, T>>().ok()", "(a..b).step_by(2).map(some).product::<Option<T>>()"),
    *("(a..b).map(|x| ok(x).map(drop)).collect::<Result<(), T>>().err()", "[a, b].iter().product::<T>()"),
    *(f"({left}) {operator} ({right})" for operator in ORDERINGS for left, right in ODD_PAIRS),
    *(f"{end}(Odd(a), Odd(b)).0" for end in ("Ord::max", "std::cmp::min")),
    *(
        "Odd(a).clamp(Odd(b), Odd(2)).0",
        "Ord::max(&Odd(a), &Odd(b)).0",
        "Some(Odd(a)).min(Some(Odd(b))).unwrap().0.code()",
    ),
    *(f"[Odd(a), Odd(b), Odd(1)].into_iter().{end}().map(|odd| odd.0)" for end in ("min", "max")),
    *(f"{{ let mut c = {wrap}(Odd(a)); c.clone_from(&{wrap}(Odd(b))); c == {wrap}(Odd(1)) }}" for wrap in WRAPPERS),
    *("(Odd(a), b).clone().0.0", "Some(&Odd(a)).cloned().map(|odd| odd.0)", "Odd(a).to_owned().0"),
    *("flow(a).map_break(|x| x / 2).break_value()", "flow(a).map_continue(|x| x / 2).continue_value()"),
    *("flow(a).clone() == flow(b)", "(a..b).try_for_each(|x| flow(x).map_continue(drop)).is_break()"),
    *("ok(a).map(Box::new).as_deref().copied().ok()", "ok(a).as_mut().cloned().ok()", "Option::<&T>::from(&some(a))"),
    *("unsafe { some(a | 1).unwrap_unchecked() }", "unsafe { ok(a & 6).unwrap_err_unchecked() }"),
    *("<(T, T)>::from([a, b])", "<[T; 3]>::from((a, b, 1))[1]", "*Borrow::<T>::borrow(&Box::new(a))"),
    *("a as std::ffi::c_ulong", "a as std::os::raw::c_ushort", "(a as i32 * 2) as std::ffi::c_char"),
    *(f"hashed({value})" for value in ("(a, b < 0, 'x')", "some(a)", "ok(a)", "a..=b", "a.cmp(&b)", "flow(a)")),
    *(f"hashed({value})" for value in ("span(a, b)", "..")),
    *("some(a).as_slice().len()", "size_of_val(&[a as u16; 3][1..])", 'size_of_val("é")'),
    *(f"nanos(span(a, b) {operation})" for operation in ("+ span(b, a)", "- span(b, a)", "* b as u32", "/ a as u32")),
    *(f"span(a, b).{name}() as i128" for name in ("as_secs", "as_millis", "subsec_micros", "subsec_nanos")),
    *(
        "span(a, b) < span(b, a)",
        "nanos([span(a, 1), span(b, a)].iter().sum())",
        "nanos(Duration::from_millis(a as u64))",
    ),
    "(UNIX_EPOCH + span(a, 0)).duration_since(UNIX_EPOCH + span(b, 1)).map_or_else(|e| -nanos(e.duration()), nanos)",
    *(f"hashed({value})" for value in ("(a as usize, a as i128, &b)", "Box::new(Reverse(a))", "Bound::Excluded(a)")),
]

PROGRAM = """
use std::{borrow::Borrow, cmp::Ordering, cmp::Reverse, hash::Hash, hash::Hasher};
use std::num::{NonZero, Saturating, Wrapping};
use std::ops::{Bound, ControlFlow, Range, RangeBounds};
use std::time::{Duration, UNIX_EPOCH};
type T = TYPE;
trait Code { fn code(self) -> i128; }
macro_rules! plain { ($($t:ty)*) => { $(impl Code for $t { fn code(self) -> i128 { self as i128 } })* } }
plain!(i8 u8 i16 u16 i32 u32 i64 u64 i128 usize bool);
impl<A: Code> Code for Option<A> { fn code(self) -> i128 { match self { Some(a) => 2 * a.code(), None => 1 } } }
impl Code for &T { fn code(self) -> i128 { *self as i128 } }
impl<A: Code, B: Code> Code for (A, B) { fn code(self) -> i128 { 1009 * self.0.code() + self.1.code() } }
fn trace(items: impl Iterator<Item: Code>) -> i128 {
    let mut total = 1;
    for item in items { total = (31 * total + item.code()) % 1_000_003 }
    total
}
// No two of its methods agree, so a result tells which of them was called.
struct Odd(T);
impl PartialEq for Odd { fn eq(&self, o: &Odd) -> bool { self.0 < o.0 } fn ne(&self, o: &Odd) -> bool { self.0 > o.0 } }
impl Eq for Odd {}
impl PartialOrd for Odd {
    fn partial_cmp(&self, o: &Odd) -> Option<Ordering> { (self.0 != 4).then_some((self.0 / 2).cmp(&(o.0 / 2))) }
    fn lt(&self, o: &Odd) -> bool { self.0 % 3 < o.0 % 3 }
    fn le(&self, o: &Odd) -> bool { self.0 % 2 <= o.0 }
    fn gt(&self, o: &Odd) -> bool { self.0 > o.0 % 4 }
    fn ge(&self, o: &Odd) -> bool { self.0 % 5 == o.0 % 2 }
}
impl Ord for Odd {
    fn cmp(&self, o: &Odd) -> Ordering { o.0.cmp(&self.0) }
    fn max(self, _: Odd) -> Odd { Odd(9) }
}
impl Clone for Odd {
    fn clone(&self) -> Odd { Odd(self.0 / 2) }
    fn clone_from(&mut self, o: &Odd) { self.0 ^= o.0 }
}
struct Recorder(i128);
macro_rules! record { ($($method:ident $t:ty, $tag:literal)*) => {
    $(fn $method(&mut self, n: $t) { self.0 = (31 * self.0 + n as i128 % 1000 + $tag) % 1_000_003 })*
} }
impl Hasher for Recorder {
    fn finish(&self) -> u64 { 0 }
    fn write(&mut self, _: &[u8]) { unreachable!() }
    record!(write_u8 u8, 1 write_u32 u32, 2 write_u64 u64, 3 write_usize usize, 4);
    record!(write_u128 u128, 5 write_isize isize, 6);
}
fn hashed(value: impl Hash) -> i128 { let mut state = Recorder(1); value.hash(&mut &mut state); state.0 }
fn nz(n: T) -> NonZero<T> { NonZero::new(n).unwrap() }
fn span(a: T, b: T) -> Duration { Duration::new(a as u64, b as u32) }
fn nanos(time: Duration) -> i128 { time.as_nanos() as i128 }
fn flow(n: T) -> ControlFlow<T, T> { if n % 3 == 0 { ControlFlow::Break(n) } else { ControlFlow::Continue(n) } }
fn some(n: T) -> Option<T> { if n % 2 == 0 { None } else { Some(n) } }
fn ok(n: T) -> Result<T, T> { if n % 2 == 0 { Err(n) } else { Ok(n) } }
FUNCTIONS
fn case(number: usize, a: T, b: T) -> i128 { CHOICE }
fn main() {
    // Our messages leave out the values that `clamp` shows. Nightly has another word for a point in time.
    let shown = |text: &str| println!("{}", text.split(". min").next().unwrap().replace("`SystemTime`", "instant"));
    std::panic::set_hook(Box::new(move |info| shown(info.payload_as_str().unwrap())));
    for number in 0..COUNT { for (a, b) in PAIRS {
        let _ = std::panic::catch_unwind(|| println!("{}", case(number, a, b)));
    } }
}
"""


def interpreter_for(text, overflow):
    source = Source("cases.rs", text, "rust")
    return Interpreter(lower(source, only_entry(source, Request("case")), overflow))


def square(*values):
    return list(itertools.product(values, repeat=2))


def chosen(low, high, count=8):
    rng = random.Random(SEED)
    return [(rng.randint(low, high), rng.randint(low, high)) for _ in range(count)]


@pytest.mark.parametrize(
    ("type_", "expressions", "pairs"),
    [
        ("i8", INTEGERS + SIGNED, square(-128, -7, -1, 0, 2, 7, 127) + chosen(-128, 127)),
        ("u8", INTEGERS + UNSIGNED, square(0, 1, 7, 8, 97, 128, 255) + chosen(0, 255)),
        ("i64", INTEGERS + SIGNED, square(-(2**63), -1, 63, 2**63 - 1) + chosen(-(2**40), 2**40, 2)),
        ("i8", COMPOUND, [*square(-3, 0, 1, 4), (-128, -125), (124, 127), (127, 127), (127, -128)]),
        ("i8", OTHERS, square(-3, 0, 1, 4) + chosen(-9, 9)),
    ],
    ids=["i8", "u8", "i64", "compound", "others"],
)
def test_models_agree_with_native_runs(type_, expressions, pairs, tmp_path):
    functions = (f"fn case{n}(a: T, b: T) -> i128 {{ Code::code({text}) }}" for n, text in enumerate(expressions))
    text = PROGRAM.replace("TYPE", type_).replace("FUNCTIONS", "\n".join(functions))
    text = text.replace("CHOICE", by_halves([f"case{number}(a, b)" for number in range(len(expressions))]))
    text = text.replace("COUNT", str(len(expressions))).replace("PAIRS", str(pairs))
    (tmp_path / "cases.rs").write_text(text, encoding="utf-8")
    compiler = os.environ.get("RUSTC", "rustc")
    built = run(compiler, "cases.rs", "--edition=2021", "--cap-lints=allow", "-Coverflow-checks=on", cwd=tmp_path)
    assert built.returncode == 0, built.stderr
    native = {}
    cases = itertools.product(range(len(expressions)), pairs)
    for (number, (a, b)), line in zip(cases, run(tmp_path / "cases").stdout.splitlines(), strict=True):
        native[number, a, b if re.search(r"\bb\b", expressions[number]) else 0] = line

    interpreter = interpreter_for(text, overflow=True)
    outcomes = with_deep_stack(lambda: [interpreter.run(ScalarInputs(case), 100_000) for case in native])
    ours = [outcome.message if outcome.status == "failed" else str(outcome.result) for outcome in outcomes]
    different = [
        (expressions[number], pair, real, model)
        for ((number, *pair), real), model in zip(native.items(), ours, strict=True)
        if real != model
    ]
    assert different == []


FAILING = [
    *(f"{division}(i32::MIN, -1)" for division in ("Div::div", "Rem::rem", "i32::div_euclid", "i32::rem_euclid")),
    *("&i32::MIN / -1", "{ let mut n = i32::MIN; n %= &-1; n }", "(Saturating(i32::MIN) % Saturating(-1)).0"),
    *("i32::MAX.strict_add(1)", "2i32.strict_pow(31)", "1i32.strict_shl(32)", "(0..=u64::MAX).count() as i32"),
    *("None::<i32>.unwrap_unchecked()", "Ok::<i32, i32>(1).unwrap_err_unchecked()", "i32::MAX.unchecked_add(1)"),
    *("std::hint::unreachable_unchecked()", "{ std::hint::assert_unchecked(number == 99); 0 }"),
    *("NonZero::new_unchecked(0).get()", "char::from_u32_unchecked(0xD800) as i32"),
]


def test_some_failures_need_no_overflow_checks(tmp_path):
    text = "use std::{num::*, ops::*};\n"
    text += f"fn case(number: usize) -> i32 {{ unsafe {{ {by_halves(FAILING)} }} }}\n"
    text += "fn main() { case(std::env::args().count() - 1); }\n"
    (tmp_path / "cases.rs").write_text(text, encoding="utf-8")
    options = ("--edition=2021", "--cap-lints=allow", "-Coverflow-checks=off", "-Cdebug-assertions=on")
    built = run(os.environ.get("RUSTC", "rustc"), "cases.rs", *options, cwd=tmp_path)
    assert built.returncode == 0, built.stderr
    interpreter = interpreter_for(text, overflow=False)
    for number, expression in enumerate(FAILING):
        outcome = interpreter.run(ScalarInputs([number]), 10_000)
        assert outcome.status == "failed", expression
        assert outcome.message in run(tmp_path / "cases", *"x" * number).stderr, expression
