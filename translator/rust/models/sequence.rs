//! The core's sequences, which the front end supplies. `Vec<T>`, `[T; N]` and the target of a `Box<[T]>` are one, and a
//! reference to a slice or a `str` is a reference to a whole one, with an offset and a length.
//!
//! Nothing here checks an index, a range or a length: its caller has.

use crate::prelude::*;
use crate::vec::Vec;

pub const fn length<T>(slice: &[T]) -> usize {
    loop {}
}

pub const fn element<T>(slice: &[T], index: usize) -> &T {
    loop {}
}

/// The result may outlive the argument, if nothing touches that element through the argument again.
pub fn element_mut<'a, T>(slice: &mut [T], index: usize) -> &'a mut T {
    loop {}
}

pub const fn part<T>(slice: &[T], start: usize, count: usize) -> &[T] {
    loop {}
}

pub fn part_mut<T>(slice: &mut [T], start: usize, count: usize) -> &mut [T] {
    loop {}
}

pub fn split_mut<T>(slice: &mut [T], middle: usize) -> (&mut [T], &mut [T]) {
    loop {}
}

/// The two may be the same.
pub fn swap_elements<T>(slice: &mut [T], one: usize, other: usize) {
    loop {}
}

/// Move an element out. Its place must not be read again before `put` fills it.
pub fn take_element<T>(slice: &mut [T], index: usize) -> T {
    loop {}
}

pub fn put_element<T>(slice: &mut [T], index: usize, value: T) {
    loop {}
}

/// For two slices of the same length, whose elements are of one type for which `is_scalar` holds.
pub fn same_elements<T, U>(one: &[T], other: &[U]) -> bool {
    loop {}
}

pub const fn empty<T>() -> Vec<T> {
    loop {}
}

pub const fn whole<T>(vector: &Vec<T>) -> &[T] {
    loop {}
}

pub fn whole_mut<T>(vector: &mut Vec<T>) -> &mut [T] {
    loop {}
}

/// A run in which the length passes `isize::MAX` has run out of memory, and is left aside.
pub fn push<T>(vector: &mut Vec<T>, value: T) {
    loop {}
}

pub fn pop<T>(vector: &mut Vec<T>) -> T {
    loop {}
}

/// It runs no destructor.
pub fn truncate<T>(vector: &mut Vec<T>, count: usize) {
    loop {}
}

/// Whether the program calls `capacity`. Only then does a vector have one, which grows with it, or can it be set.
pub const fn counts_capacity() -> bool {
    loop {}
}

pub fn capacity<T>(vector: &Vec<T>) -> usize {
    loop {}
}

pub fn set_capacity<T>(vector: &mut Vec<T>, capacity: usize) {
    loop {}
}

// The following copy, so `T` must be `Copy`, or `clones_by_copy` must hold for it.

pub fn repeat<T>(value: T, count: usize) -> Vec<T> {
    loop {}
}

/// From a slice of the same length.
pub fn overwrite<T>(slice: &mut [T], source: &[T]) {
    loop {}
}

pub fn overwrite_within<T>(slice: &mut [T], start: usize, source: usize, count: usize) {
    loop {}
}

pub fn append_copies<T>(vector: &mut Vec<T>, source: &[T]) {
    loop {}
}

pub fn append_within<T>(vector: &mut Vec<T>, source: usize, count: usize) {
    loop {}
}
