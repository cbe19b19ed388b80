//! The crate `kani` that programs are compiled against.
//!
//! For verification only the signatures and the calls count: `../kani.rs` gives the meaning. With `--cfg native`, the
//! bodies replay a recorded run.
#![cfg_attr(not(native), no_std)]
#![cfg_attr(native, feature(formatting_options))]
#![feature(macro_attr, macro_derive, specialization)]

extern crate alloc;

mod attributes;
mod invariant;
#[cfg(native)]
pub mod replay;

use alloc::vec::Vec;
use core::ops::Range;

#[macro_export]
macro_rules! cover {
    () => {
        $crate::cover!(true, "cover location")
    };
    ($condition:expr $(,)?) => {
        $crate::cover!($condition, ::core::stringify!($condition))
    };
    ($condition:expr, $message:expr $(,)?) => {{
        let cor2x_call_site = (::core::line!(), ::core::column!(), ::core::file!());
        $crate::cover($condition, $message)
    }};
}

#[macro_export]
macro_rules! implies {
    ($premise:expr => $conclusion:expr) => {
        !($premise) || ($conclusion)
    };
}

/// Every type has the trait already.
#[macro_export]
macro_rules! Arbitrary {
    derive() { $($item:tt)* } => {};
}

pub trait Arbitrary: Sized {
    fn any() -> Self;

    fn any_array<const N: usize>() -> [Self; N];
}

impl<T> Arbitrary for T {
    default fn any_array<const N: usize>() -> [Self; N] {
        [(); N].map(|()| Self::any())
    }

    default fn any() -> Self {
        #[cfg(native)]
        return replay::Input::read(replay::Mode::Kani);
        #[cfg(not(native))]
        loop {}
    }
}

pub trait Invariant: Sized {
    fn is_safe(&self) -> bool;
}

macro_rules! always_safe {
    ($($type:ty)*) => {$(
        impl Invariant for $type {
            fn is_safe(&self) -> bool {
                true
            }
        }
    )*};
}

always_safe!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize f32 f64 bool char);
always_safe!(());

pub fn any<T>() -> T {
    T::any()
}

pub fn any_array<T, const N: usize>() -> [T; N] {
    T::any_array()
}

pub fn any_where<T, F: FnOnce(&T) -> bool>(wanted: F) -> T {
    let value = any();
    assume(wanted(&value));
    value
}

pub fn assume(condition: bool) {
    #[cfg(native)]
    if !condition {
        eprintln!("an assumption is false, so the run ends here");
        std::process::exit(0);
    }
}

#[track_caller]
pub const fn assert(condition: bool, message: &'static str) {
    if !condition {
        panic!("{}", message);
    }
}

pub const fn cover(_condition: bool, _message: &'static str) {}

// These are defined at the top, as their models are.
pub mod vec {
    pub use crate::{any_vec, exact_vec};
}

pub mod slice {
    pub use crate::{any_slice_of_array, any_slice_of_array_mut};
}

pub fn any_vec<T, const MOST: usize>() -> Vec<T> {
    let items: Vec<T> = any();
    assume(items.len() <= MOST);
    items
}

pub fn exact_vec<T, const LENGTH: usize>() -> Vec<T> {
    any::<[T; LENGTH]>().into()
}

pub fn any_slice_of_array<T, const N: usize>(array: &[T; N]) -> &[T] {
    &array[within(N)]
}

pub fn any_slice_of_array_mut<T, const N: usize>(array: &mut [T; N]) -> &mut [T] {
    &mut array[within(N)]
}

fn within(length: usize) -> Range<usize> {
    let (start, end): (usize, usize) = (any(), any());
    assume(start <= end && end <= length);
    start..end
}
