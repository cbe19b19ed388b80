//! A broken precondition is a failure, as it is natively with debug assertions.

use crate::prelude::*;

drops_as_real!();

pub fn spin_loop() {}

pub fn cold_path() {}

pub fn black_box<T>(value: T) -> T {
    value
}

pub fn must_use<T>(value: T) -> T {
    value
}

pub fn select_unpredictable<T>(condition: bool, one: T, other: T) -> T {
    if condition {
        one
    } else {
        other
    }
}

pub fn unreachable_unchecked() -> ! {
    panic!("unsafe precondition(s) violated")
}

pub fn assert_unchecked(condition: bool) {
    if !condition {
        unreachable_unchecked()
    }
}

/// The result of an `unchecked` function, from that of its checked twin.
pub fn required<T>(result: Option<T>) -> T {
    if let Some(result) = result {
        result
    } else {
        unreachable_unchecked()
    }
}
