//! What the front end supplies for the collections: facts about the user's code, tables, and choices that last.

use crate::prelude::*;
use crate::vec::Vec;

/// Whether every `PartialEq`, `Hash` and `Borrow` within the type is derived or the library's, and no `Drop` is
/// the user's. Then two values are equal just if they are identical, and just if they tell a hasher the same.
pub const fn has_plain_hash<T: ?Sized>() -> bool {
    loop {}
}

/// The same for `PartialEq`, `PartialOrd`, `Ord` and `Borrow`. Then the order is total, and equal values are identical.
pub const fn has_plain_order<T: ?Sized>() -> bool {
    loop {}
}

/// Whether anything in the program can change behind a shared reference.
pub const fn has_cells() -> bool {
    loop {}
}

/// Whether a call that borrows nothing mutably can still leave a trace: in a cell, or by ending the process.
pub const fn has_hidden_effects() -> bool {
    loop {}
}

/// Whether a `Drop` of the user's may lie within the type, or behind its pointers.
pub const fn has_destructor<T>() -> bool {
    loop {}
}

/// Whether a `&mut` may lie within the type.
pub const fn holds_mutable<T: ?Sized>() -> bool {
    loop {}
}

/// Whether a call of the closure or function leaves no trace but its result.
pub const fn is_stateless<F>() -> bool {
    loop {}
}

/// A zero for every integer. Only `look_up`, `enter` and `duplicate` may be used on it.
pub const fn table() -> Vec<usize> {
    loop {}
}

pub fn look_up(table: &Vec<usize>, index: i128) -> usize {
    loop {}
}

pub fn enter(table: &mut Vec<usize>, index: i128, value: usize) {
    loop {}
}

/// As `choose`, but with the same answer whenever it is asked about this very vector and this `step`.
pub fn recall<T>(about: &Vec<T>, step: i128, bound: usize, what: &str) -> usize {
    loop {}
}

/// Whether `==` runs no code of the user's and holds between any value and itself.
pub const fn has_plain_equality<T: ?::std::marker::Sized>() -> bool {
    loop {}
}

pub fn is_eq<T: ?::std::marker::Sized>() -> bool {
    loop {}
}
