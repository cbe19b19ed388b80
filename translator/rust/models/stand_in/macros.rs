//! Stand-ins for the standard macros that panic.
//!
//! MIR places the code of a standard macro in the standard library. These note where the user wrote the call, in a
//! variable whose scope is the expansion. With `--cfg lax` they also accept what Kani accepts and `std` does not.
#![no_std]
#![feature(allow_internal_unstable)]

macro_rules! stand_in {
    ($d:tt $name:ident $($pattern:tt => $expansion:tt;)*) => {
        #[macro_export]
        #[allow_internal_unstable(edition_panic)]
        macro_rules! $name {
            $($pattern => {{
                let cor2x_call_site = (::core::line!(), ::core::column!(), ::core::file!());
                $expansion
            }};)*
            ($d($d argument:tt)*) => {{
                let cor2x_call_site = (::core::line!(), ::core::column!(), ::core::file!());
                ::core::$name!($d($d argument)*)
            }};
        }
    };
}

macro_rules! strict {
    ($d:tt $($name:ident)*) => {
        $(stand_in!($d $name);)*
    };
}

/// A lone message need not be a format string.
macro_rules! lax_panics {
    ($d:tt $($name:ident $prefix:literal)*) => {$(
        stand_in! {
            $d $name
            ($d message:expr $d(,)?) => { ::core::panic!("{}", ::core::concat!($prefix, ::core::stringify!($d message))) };
        }
    )*};
}

macro_rules! lax_assertions {
    ($d:tt $($name:ident)*) => {$(
        stand_in! {
            $d $name
            ($d condition:expr, $d message:expr $d(,)?) => {
                ::core::assert!($d condition, "{}", ::core::stringify!($d message))
            };
        }
    )*};
}

/// The operands need no `Debug`.
macro_rules! lax_comparisons {
    ($d:tt $($name:ident $operator:tt $message:literal)*) => {$(
        stand_in! {
            $d $name
            ($d left:expr, $d right:expr $d(, $d message:expr)? $d(,)?) => {
                ::core::assert!(($d left) $operator ($d right), $message)
            };
            ($d left:expr, $d right:expr, $d($d message:tt)+) => {
                ::core::assert!(($d left) $operator ($d right), $d($d message)+)
            };
        }
    )*};
}

strict!($ unimplemented todo);
#[cfg(not(lax))]
strict!($ panic unreachable assert debug_assert assert_eq assert_ne debug_assert_eq debug_assert_ne);
#[cfg(lax)]
lax_panics!($ panic "" unreachable "internal error: entered unreachable code: ");
#[cfg(lax)]
lax_assertions!($ assert debug_assert);
#[cfg(lax)]
lax_comparisons! {
    $
    assert_eq == "assertion `left == right` failed"
    assert_ne != "assertion `left != right` failed"
    debug_assert_eq == "assertion `left == right` failed"
    debug_assert_ne != "assertion `left != right` failed"
}
