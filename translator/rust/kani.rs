//! The crate `kani` that every program is compiled against.
//!
//! For verification only the signatures count: `models/kani.rs` gives the meaning. With `--cfg native`, the bodies
//! replay a recorded run.
#![feature(allow_internal_unstable, specialization)]

// MIR places the code of a standard macro in the standard library. These stand-ins note where the user wrote the call,
// in a variable whose scope is the expansion.
macro_rules! note_call_site {
    ($d:tt $($name:ident)*) => {$(
        #[cfg(not(native))]
        #[macro_export]
        #[allow_internal_unstable(edition_panic)]
        macro_rules! $name {
            ($d($d argument:tt)*) => {{
                let cor2x_call_site = (::core::line!(), ::core::column!());
                ::core::$name!($d($d argument)*)
            }};
        }
    )*};
}

note_call_site!($ panic unreachable unimplemented todo assert assert_eq assert_ne);
note_call_site!($ debug_assert debug_assert_eq debug_assert_ne);

#[macro_export]
macro_rules! cover {
    () => {
        ()
    };
    ($condition:expr $(, $message:literal)? $(,)?) => {
        $crate::cover($condition, "")
    };
}

#[macro_export]
macro_rules! implies {
    ($premise:expr => $conclusion:expr) => {
        !($premise) || ($conclusion)
    };
}

// The attributes are taken out of the source. These give `use kani::proof;` something to import.
macro_rules! importable {
    ($($name:ident)*) => {$(
        #[macro_export]
        macro_rules! $name {
            () => {};
        }
    )*};
}

importable!(proof unwind solver);

pub trait Arbitrary: Sized {
    fn any() -> Self;

    fn any_array<const N: usize>() -> [Self; N] {
        [(); N].map(|()| Self::any())
    }
}

impl<T> Arbitrary for T {
    default fn any() -> Self {
        #[cfg(native)]
        return replay::Input::read(replay::Mode::Kani);
        #[cfg(not(native))]
        loop {}
    }
}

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
    if !condition {
        eprintln!("an assumption is false, so the run ends here");
        std::process::exit(0);
    }
}

#[track_caller]
pub const fn assert(condition: bool, message: &'static str) {
    if !condition {
        ::core::panic!("{}", message);
    }
}

pub const fn cover(_condition: bool, _message: &'static str) {}

/// What `use kani::*` is pointed to: imported by a glob, the stand-ins for standard macros would be ambiguous.
pub mod everything {
    pub use crate::{Arbitrary, any, any_array, any_where, assume, cover, implies};

    #[track_caller]
    pub const fn assert(condition: bool, message: &'static str) {
        crate::assert(condition, message)
    }
}

#[cfg(native)]
pub mod replay;
