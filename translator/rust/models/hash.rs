//! What the library's types tell a hasher.

use crate::hashers::Coder;
use crate::num::Signed;
use crate::ops::{Bound, ControlFlow};
use crate::prelude::*;
use crate::sequence::{element, empty, length, push, whole};
use crate::vec::Vec;

pub trait Hash {
    fn hash<H: Hasher>(&self, state: &mut H);
    fn hash_slice<H: Hasher>(items: &[Self], state: &mut H)
    where
        Self: Sized,
    {
        each!(index in 0, length(items) => { Self::hash(element(items, index), state) })
    }
}

/// What comes before the elements of a collection.
pub fn hash_length<H: Hasher>(length: usize, state: &mut H) {
    state.write_usize(length)
}

/// The bytes of a string, and then one that no string holds.
pub fn hash_text<H: Hasher>(bytes: &[u8], state: &mut H) {
    state.write(bytes);
    state.write_u8(0xFF)
}

/// Writes the bytes in the machine's order.
macro_rules! unsigned {
    ($($method:ident $type:ty [$($index:literal)*])*) => {$(
        fn $method(&mut self, number: $type) {
            self.write(&[$(byte::<$type>(exact(number), $index)),*])
        }
    )*};
}

fn byte<T>(number: i128, index: i128) -> u8 {
    wrap(number >> if ::std::cfg!(target_endian = "little") { 8 * index } else { width::<T>() - 8 - 8 * index })
}

macro_rules! signed {
    ($($method:ident $type:ty => $unsigned:ident,)*) => {$(
        fn $method(&mut self, number: $type) {
            self.$unsigned(wrap(exact(number)))
        }
    )*};
}

pub trait Hasher {
    fn finish(&self) -> u64;
    fn write(&mut self, bytes: &[u8]);
    unsigned! {
        write_u8 u8 [0]
        write_u16 u16 [0 1]
        write_u32 u32 [0 1 2 3]
        write_u64 u64 [0 1 2 3 4 5 6 7]
        write_usize usize [0 1 2 3 4 5 6 7]
        write_u128 u128 [0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15]
    }
    signed! {
        write_i8 i8 => write_u8,
        write_i16 i16 => write_u16,
        write_i32 i32 => write_u32,
        write_i64 i64 => write_u64,
        write_isize isize => write_usize,
        write_i128 Signed<u128> => write_u128,
    }
}

macro_rules! pointers {
    ($($method:ident $type:ty),*) => {
        pointers!(@ &mut H: $($method $type),*);
        pointers!(@ Box<H>: $($method $type),*);
    };
    (@ $pointer:ty: $($method:ident $type:ty),*) => {
        impl<H: Hasher + ?Sized> Hasher for $pointer {
            fn finish(&self) -> u64 {
                H::finish(&**self)
            }
            $(fn $method(&mut self, value: $type) {
                H::$method(&mut **self, value)
            })*
        }
    };
}

pointers! {
    write &[u8], write_u8 u8, write_u16 u16, write_u32 u32, write_u64 u64, write_usize usize, write_u128 u128,
    write_i8 i8, write_i16 i16, write_i32 i32, write_i64 i64, write_isize isize, write_i128 Signed<u128>
}

/// All their bytes at once.
fn hash_numbers<T: Hash, H: Hasher>(items: &[T], state: &mut H) {
    if is_same::<H, Coder>() {
        return each!(index in 0, length(items) => { T::hash(element(items, index), state) });
    }
    let mut bytes = empty();
    each!(index in 0, length(items) => {
        let number = exact(duplicate(element(items, index)));
        each!(place in 0, narrow(width::<T>() / 8) => { push(&mut bytes, byte::<T>(number, exact(place))) })
    });
    state.write(whole(&bytes))
}

macro_rules! integers {
    ($($method:ident $type:ty),*) => {$(
        impl Hash for $type {
            fn hash<H: Hasher>(&self, state: &mut H) {
                state.$method(narrow(exact(*self)))
            }
            fn hash_slice<H: Hasher>(items: &[Self], state: &mut H) {
                hash_numbers(items, state)
            }
        }
    )*};
}

impl Hash for u8 {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u8(*self)
    }
    fn hash_slice<H: Hasher>(items: &[u8], state: &mut H) {
        state.write(items)
    }
}

integers!(write_u16 u16, write_u32 u32, write_u64 u64, write_usize usize, write_u128 u128);
integers!(write_i8 i8, write_i16 i16, write_i32 i32, write_i64 i64, write_isize isize);

// It comes last, and so is chosen only for `i128`, which a model cannot name.
impl<T> Hash for Int<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_i128(narrow(exact(*self)))
    }
    fn hash_slice<H: Hasher>(items: &[Self], state: &mut H) {
        hash_numbers(items, state)
    }
}

pub trait BuildHasher {
    type Hasher: Hasher;
    fn build_hasher(&self) -> Self::Hasher;
    fn hash_one<T: Hash>(&self, value: T) -> u64 {
        let mut state = self.build_hasher();
        T::hash(&value, &mut state);
        Self::Hasher::finish(&state)
    }
}

// `hashers` has the impls of these two.
/// Its keys are drawn when it first makes a hasher, and remembered about a vector that all its clones share. One that a
/// map makes for itself has none.
pub struct RandomState(pub Option<&'static Vec<bool>>);
/// With its keys, and the bytes so far.
pub struct DefaultHasher(pub (u64, u64), pub Vec<u8>);

pub struct BuildHasherDefault<H>(::std::marker::PhantomData<H>);

impl<H> BuildHasherDefault<H> {
    pub fn new() -> Self {
        BuildHasherDefault(::std::marker::PhantomData)
    }
}

impl<H> Default for BuildHasherDefault<H> {
    fn default() -> Self {
        Self::new()
    }
}

impl<H> Clone for BuildHasherDefault<H> {
    fn clone(&self) -> Self {
        Self::new()
    }
}

impl<H: Hasher + Default> BuildHasher for BuildHasherDefault<H> {
    type Hasher = H;
    fn build_hasher(&self) -> H {
        H::default()
    }
}

macro_rules! hashes {
    ($([$($parameters:tt)*] $type:ty, |$self:ident, $state:ident| $body:expr;)*) => {$(
        impl<$($parameters)*> Hash for $type {
            fn hash<H: Hasher>(&$self, $state: &mut H) {
                $body
            }
        }
    )*};
}

/// As `derive` does it: the variant's number, and then its field.
macro_rules! variants {
    ($self:ident, $state:ident: $($variant:path),*) => {{
        $state.write_isize(narrow(variant_number($self)));
        $(if let $variant(field) = $self {
            Hash::hash(field, $state)
        })*
    }};
}

hashes! {
    [] bool, |self, state| state.write_u8(narrow(exact(*self)));
    [] char, |self, state| state.write_u32(narrow(exact(*self)));
    [] Ordering, |self, state| state.write_i8(narrow(variant_number(self)));
    [] Infallible, |self, _state| {};
    [] crate::ops::RangeFull, |self, _state| {};
    [T: ?Sized] ::std::marker::PhantomData<T>, |self, _state| {};
    [T: Hash + ?Sized] &T, |self, state| T::hash(&**self, state);
    [T: Hash + ?Sized] &mut T, |self, state| T::hash(&**self, state);
    [T: Hash + ?Sized] Box<T>, |self, state| T::hash(&**self, state);
    [T: Hash] Option<T>, |self, state| variants!(self, state: Some);
    [T: Hash, E: Hash] Result<T, E>, |self, state| variants!(self, state: Ok, Err);
    [T: Hash] Bound<T>, |self, state| variants!(self, state: Bound::Included, Bound::Excluded);
    [B: Hash, C: Hash] ControlFlow<B, C>, |self, state|
        variants!(self, state: ControlFlow::Continue, ControlFlow::Break);
}
