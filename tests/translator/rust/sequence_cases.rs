// Around the cases of test_sequence_models.py. `T` is the type of the elements.
use std::cmp::{Ordering, Ordering::Equal, Reverse};
use std::hash::{Hash, Hasher};
use std::ops::Bound::*;

trait Code { fn code(&self) -> i64; }
fn mix(total: i64, code: i64) -> i64 { (31 * total + code) % 1_000_003 }
macro_rules! numbers { ($($t:ty)*) => { $(impl Code for $t { fn code(&self) -> i64 { *self as i64 % 1_000_003 } })* } }
numbers!(u8 i32 i64 usize bool Ordering);
macro_rules! pointers { ($($t:ty),*) => { $(impl<A: Code + ?Sized> Code for $t { fn code(&self) -> i64 { A::code(self) } })* } }
pointers!(&A, &mut A, Box<A>);
impl Code for () { fn code(&self) -> i64 { 0 } }
impl<A: Code> Code for Option<A> { fn code(&self) -> i64 { match self { Some(a) => mix(2, a.code()), None => 1 } } }
impl<A: Code, B: Code> Code for Result<A, B> {
    fn code(&self) -> i64 { match self { Ok(a) => mix(3, a.code()), Err(b) => mix(4, b.code()) } }
}
impl<A: Code, B: Code> Code for (A, B) { fn code(&self) -> i64 { mix(self.0.code(), 7 * self.1.code()) } }
impl<A: Code> Code for [A] {
    fn code(&self) -> i64 {
        let (mut total, mut index) = (5, 0);
        while index < self.len() { total = mix(total, self[index].code()); index += 1 }
        total
    }
}
impl<A: Code> Code for Vec<A> { fn code(&self) -> i64 { self.as_slice().code() } }
impl<A: Code, const N: usize> Code for [A; N] { fn code(&self) -> i64 { self.as_slice().code() } }

// It cannot be copied, a clone differs from its original, and `mark` takes no part in comparisons.
struct Own { key: i32, mark: Box<i32> }
impl Code for Own { fn code(&self) -> i64 { mix(self.key as i64, *self.mark as i64) } }
impl Clone for Own {
    fn clone(&self) -> Own { Own { key: self.key, mark: Box::new(*self.mark + 100) } }
    fn clone_from(&mut self, source: &Own) { self.key = source.key; *self.mark += 1000 }
}
impl Default for Own { fn default() -> Own { Own::of(4, 4) } }
impl PartialEq for Own { fn eq(&self, other: &Own) -> bool { self.key == other.key } }
impl Eq for Own {}
impl PartialOrd for Own { fn partial_cmp(&self, other: &Own) -> Option<Ordering> { Some(self.key.cmp(&other.key)) } }
impl Ord for Own { fn cmp(&self, other: &Own) -> Ordering { self.key.cmp(&other.key) } }
impl Hash for Own { fn hash<H: Hasher>(&self, state: &mut H) { state.write_u8(self.key as u8) } }

trait Element { fn of(key: i32, mark: i32) -> Self; fn key(&self) -> i32; }
impl Element for u8 { fn of(key: i32, _: i32) -> u8 { key as u8 } fn key(&self) -> i32 { *self as i32 } }
impl Element for Own {
    fn of(key: i32, mark: i32) -> Own { Own { key, mark: Box::new(mark) } }
    fn key(&self) -> i32 { self.key }
}

fn e(key: usize) -> T { T::of((key % 10) as i32, 77) }
fn odd(x: &T) -> bool { x.key() % 2 == 1 }
fn bump(x: &mut T) -> i64 { *x = T::of(x.key() + 1, 50); x.code() }
fn stamp(part: &mut [T]) -> i64 { let n = part.len(); if n > 0 { part[n - 1] = e(n) } part.code() }
fn digits(mut number: u128) -> Vec<T> {
    let mut items = Vec::new();
    while number > 0 { items.push(T::of((number % 10) as i32, items.len() as i32)); number /= 10 }
    items
}
fn three(v: Vec<T>) -> [T; 3] { let mut items = v.into_iter(); std::array::from_fn(|i| items.next().unwrap_or(e(i))) }

// From both ends, with the hints in between.
fn both(mut items: impl DoubleEndedIterator<Item: Code>, a: usize, b: usize) -> i64 {
    let mut total = (items.size_hint(), (items.nth(a), items.size_hint())).code();
    total = (total, (items.nth_back(b), items.size_hint())).code();
    for item in items { total = mix(total, item.code()) }
    total
}
fn each(mut items: impl Iterator<Item: Code>) -> i64 {
    let mut total = items.size_hint().code();
    while let Some(item) = items.next() { total = (total, (item, items.size_hint())).code() }
    total
}

struct Recorder(i64);
impl Hasher for Recorder {
    fn finish(&self) -> u64 { 0 }
    fn write(&mut self, bytes: &[u8]) { self.0 = mix(self.0, bytes.code()) }
}
fn hashed(value: impl Hash) -> i64 { let mut state = Recorder(1); value.hash(&mut state); state.0 }

// Its hint fails once three items are left, so a run tells when the library asks for it.
struct Brittle(usize);
impl Iterator for Brittle {
    type Item = usize;
    fn next(&mut self) -> Option<usize> { self.0 = self.0.checked_sub(1)?; Some(self.0) }
    fn size_hint(&self) -> (usize, Option<usize>) { assert!(self.0 != 3, "asked"); (0, None) }
}

fn take(v: &mut Vec<T>) -> Vec<T> { std::mem::take(v) }
fn keys(v: Vec<T>) -> Vec<i32> { v.iter().map(T::key).collect() }
const OUTSIDE: std::slice::GetDisjointMutError = std::slice::GetDisjointMutError::IndexOutOfBounds;

// An `Own` whose destructor writes to a log.
thread_local!(static DROPPED: std::cell::Cell<i64> = 0.into());
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Noisy(Own);
impl Drop for Noisy { fn drop(&mut self) { DROPPED.set(mix(DROPPED.get(), self.0.code())) } }
impl Code for Noisy { fn code(&self) -> i64 { mix(self.0.code(), DROPPED.get()) } }
impl Element for Noisy { fn of(key: i32, mark: i32) -> Noisy { Noisy(Own::of(key, mark)) } fn key(&self) -> i32 { self.0.key } }
