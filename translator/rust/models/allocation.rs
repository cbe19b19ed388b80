//! Asking for room for many elements at once.

use crate::kani::assume;
use crate::prelude::*;
use crate::sequence::{counts_capacity, empty, set_capacity};
use crate::vec::Vec;

/// Panics if that many elements take more than `isize::MAX` bytes.
pub fn check_room<T>(count: i128) {
    if count > highest::<usize>() || count * least_size::<T>() > highest::<isize>() {
        panic!("capacity overflow")
    }
    if least_size::<T>() != most_size::<T>() && count * most_size::<T>() > highest::<isize>() {
        if most_size::<T>() > 1 << 15 {
            // So few would overflow only if one of them did not fit in memory.
            if count > highest::<isize>() / MOST {
                unsupported("asking for so many elements that only their exact size tells whether they fit")
            }
        } else if choose(2, "the size of a type") == 1 {
            panic!("capacity overflow")
        }
    }
    if least_size::<T>() == 0 && count > highest::<isize>() {
        unsupported("a vector of more than `isize::MAX` elements of size zero")
    }
}

pub fn allocate<T>(count: i128) -> Vec<T> {
    check_room::<T>(count);
    let mut vector = empty();
    if counts_capacity() && count > 0 {
        reallocate(&mut vector, count, count + MOST)
    }
    vector
}

/// Gives it any capacity between these, where `counts_capacity`.
pub fn reallocate<T>(vector: &mut Vec<T>, least: i128, most: i128) {
    let slack = choose(narrow(most - least + 1), "the capacity of a vector");
    set_capacity(vector, narrow(least + exact(slack)))
}

/// No memory holds more elements than this. Without the bound, `vec![0u64; bytes.len()]` could overflow its capacity.
pub const MOST: i128 = 1 << 48;

/// The length of a sequence that exists.
pub fn in_memory<T>(count: usize) -> usize {
    if least_size::<T>() > 0 {
        assume(exact(count) <= MOST)
    }
    count
}
