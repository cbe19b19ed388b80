//! What `../kani.rs` declares and the core does not have itself.

use crate::prelude::*;

pub fn any<T>() -> T {
    loop {}
}

pub fn assume(condition: bool) {
    loop {}
}

pub fn any_where<T, F: FnOnce(&T) -> bool>(wanted: F) -> T {
    let value = any();
    assume(wanted(&value));
    value
}
