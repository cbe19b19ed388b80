//! Feeds a native run with recorded inputs: numbers on standard input, for each value its parts from left to right.
//!
//! A sequence starts with its length, unless its type fixes that. A string is a sequence of characters.

pub extern crate std; // for a crate without it

use std::borrow::Cow;
use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::fmt;
use std::hash::{BuildHasher, Hash};
use std::process::{ExitCode, Termination};
use std::sync::Mutex;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

static NUMBERS: Mutex<VecDeque<String>> = Mutex::new(VecDeque::new());
const STACK_BYTES: usize = 256 << 20;
const RETURNED_ERROR: i32 = 1;
const PANICKED: i32 = 101;
const OUT_OF_INPUTS: i32 = 3;

/// `kani::any()` goes through the user's own `impl Arbitrary`, and nothing else does.
#[derive(Clone, Copy)]
pub enum Mode {
    Plain,
    Kani,
}

pub trait Input {
    fn read(mode: Mode) -> Self;
}

pub fn start(entry: fn()) -> i32 {
    let text = std::io::read_to_string(std::io::stdin()).unwrap_or_default();
    NUMBERS.lock().unwrap().extend(text.split_whitespace().map(String::from));
    let thread = std::thread::Builder::new().name("main".into()).stack_size(STACK_BYTES).spawn(entry);
    let status = if thread.unwrap().join().is_ok() { 0 } else { PANICKED };
    std::process::exit(status)
}

/// What the runtime does with the result of `main` or of a test. Another function may return anything.
trait Ending {
    fn succeeds(self) -> bool;
}

impl<T> Ending for T {
    default fn succeeds(self) -> bool {
        true
    }
}

impl<T: Termination> Ending for T {
    fn succeeds(self) -> bool {
        self.report() == ExitCode::SUCCESS
    }
}

pub fn end_main<T>(result: T) {
    result.succeeds();
}

pub fn end_test<T>(result: T) {
    if !result.succeeds() {
        std::process::exit(RETURNED_ERROR)
    }
}

pub fn input<T>() -> T {
    T::read(Mode::Plain)
}

pub fn part<T>(mode: Mode) -> T {
    match mode {
        Mode::Plain => input(),
        Mode::Kani => crate::any(),
    }
}

pub fn variant(count: usize) -> usize {
    if count > 1 { input() } else { 0 }
}

fn elements<T, C: FromIterator<T>>(mode: Mode) -> C {
    (0..input::<usize>()).map(|_| part::<T>(mode)).collect()
}

fn moment(seconds: i64, nanoseconds: u32) -> SystemTime {
    let whole = Duration::from_secs(seconds.unsigned_abs());
    (if seconds < 0 { UNIX_EPOCH - whole } else { UNIX_EPOCH + whole }) + Duration::new(0, nanoseconds)
}

/// Takes so many bytes, and fails from then on, unless an input says otherwise.
struct Sink(Option<i128>);

impl fmt::Write for Sink {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let Some(room) = &mut self.0 else { return Ok(()) };
        let is_open = *room < 0 || (*room == 0 && text.is_empty());
        *room -= text.len() as i128;
        if (*room < 0) == (is_open && input()) {
            return Ok(());
        }
        *room = -1;
        Err(fmt::Error)
    }
}

fn formatter<'a>() -> fmt::Formatter<'a> {
    let mut options = fmt::FormattingOptions::new();
    if let Some((fill, side)) = input::<Option<(char, Ordering)>>() {
        let sides = [fmt::Alignment::Left, fmt::Alignment::Center, fmt::Alignment::Right];
        options.fill(fill).align(Some(sides[(side as i8 + 1) as usize]));
    }
    options.sign(input::<Option<bool>>().map(|plus| if plus { fmt::Sign::Plus } else { fmt::Sign::Minus }));
    options.alternate(input()).sign_aware_zero_pad(input()).width(input()).precision(input());
    options.create_formatter(Box::leak(Box::new(Sink(input::<Option<usize>>().map(|room| room as i128)))))
}

fn error_kind(position: u8) -> std::io::ErrorKind {
    // SAFETY: the kinds are numbered from zero, and one follows `Other`.
    unsafe { std::mem::transmute(position.min(std::io::ErrorKind::Other as u8 + 1)) }
}

pub fn stop() -> ! {
    eprintln!("the run asks for an input that was not recorded");
    std::process::exit(OUT_OF_INPUTS)
}

impl<T> Input for T {
    default fn read(_: Mode) -> T {
        stop()
    }
}

macro_rules! inputs {
    ($([$($parameters:tt)*] $type:ty, |$mode:pat_param| $value:expr;)*) => {$(
        impl<$($parameters)*> Input for $type {
            fn read($mode: Mode) -> Self {
                $value
            }
        }
    )*};
}

macro_rules! integers {
    ($($type:ty)*) => {
        inputs! {$(
            [] std::num::NonZero<$type>, |_| Self::new(input()).unwrap_or_else(|| stop());
            [] $type, |_| NUMBERS.lock().unwrap().pop_front().and_then(|word| word.parse().ok()).unwrap_or_else(|| stop());
        )*}
    };
}

macro_rules! tuples {
    () => {
        inputs! { [] (), |_| (); }
    };
    ($first:ident $($rest:ident)*) => {
        inputs! { [$first, $($rest),*] ($first, $($rest),*), |mode| (part(mode), $(part::<$rest>(mode)),*); }
        tuples!($($rest)*);
    };
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
tuples!(A B C D E F G H I J K L);

inputs! {
    [] bool, |_| input::<u8>() == 1;
    [] f32, |_| f32::from_bits(input());
    [] f64, |_| f64::from_bits(input());
    [] char, |_| char::from_u32(input()).unwrap_or_else(|| stop());
    [T, const N: usize] [T; N], |mode| match mode { Mode::Plain => std::array::from_fn(|_| input()), Mode::Kani => crate::any_array() };
    [T] Box<T>, |mode| Box::new(part(mode));
    ['a, T] &'a T, |mode| Box::leak(Box::new(part(mode)));
    ['a, T] &'a mut T, |mode| Box::leak(Box::new(part(mode)));
    [T] Option<T>, |mode| if variant(2) == 0 { None } else { Some(part(mode)) };
    [T, E] Result<T, E>, |mode| if variant(2) == 0 { Ok(part(mode)) } else { Err(part(mode)) };
    ['a] fmt::Formatter<'a>, |_| formatter();
    [] Ordering, |_| variant(3).cmp(&1);
    [] std::io::ErrorKind, |_| error_kind(input());
    [] Duration, |_| Self::new(input(), input());
    [] SystemTime, |_| moment(input(), input());
    [T] std::ops::Bound<T>, |mode| match variant(3) { 0 => Self::Included(part(mode)), 1 => Self::Excluded(part(mode)), _ => Self::Unbounded };
    [T] std::ops::RangeFrom<T>, |mode| part(mode)..;
    [T] std::ops::RangeTo<T>, |mode| ..part(mode);
    [T] std::ops::RangeToInclusive<T>, |mode| ..=part(mode);
    [] std::ops::RangeFull, |_| ..;
    [T] std::num::Wrapping<T>, |mode| Self(part(mode));
    [T] std::num::Saturating<T>, |mode| Self(part(mode));
    [T] std::cmp::Reverse<T>, |mode| Self(part(mode));
    [T] std::ops::Range<T>, |mode| part(mode)..part(mode);
    [T: ?Sized] std::marker::PhantomData<T>, |_| std::marker::PhantomData;
}

inputs! {
    [T] Vec<T>, |mode| elements::<T, _>(mode);
    [T] Box<[T]>, |mode| elements::<T, _>(mode);
    ['a, T] &'a [T], |mode| Vec::leak(elements::<T, _>(mode));
    ['a, T] &'a mut [T], |mode| Vec::leak(elements::<T, _>(mode));
    ['a, T: Clone] Cow<'a, [T]>, |mode| Cow::Owned(elements::<T, _>(mode));
    [] String, |mode| elements::<char, _>(mode);
    [] Box<str>, |mode| elements::<char, _>(mode);
    ['a] &'a str, |mode| String::read(mode).leak();
    ['a] &'a mut str, |mode| String::read(mode).leak();
    ['a] Cow<'a, str>, |mode| Cow::Owned(String::read(mode));
    [T] VecDeque<T>, |mode| elements::<T, _>(mode);
    [T] LinkedList<T>, |mode| elements::<T, _>(mode);
    [T: Ord] BinaryHeap<T>, |mode| elements::<T, _>(mode);
    [T: Ord] BTreeSet<T>, |mode| elements::<T, _>(mode);
    [K: Ord, V] BTreeMap<K, V>, |mode| elements::<(K, V), _>(mode);
    [T: Eq + Hash, S: BuildHasher + Default] HashSet<T, S>, |mode| elements::<T, _>(mode);
    [K: Eq + Hash, V, S: BuildHasher + Default] HashMap<K, V, S>, |mode| elements::<(K, V), _>(mode);
}
