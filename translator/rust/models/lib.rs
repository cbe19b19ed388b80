//! Models of the standard library, which are lowered like the user's own code and never run.
//!
//! An item stands for the one with the same name under the same top-level module of `std`, and has the same generic
//! parameters in the same order. Here `i128` is an integer without bounds, whose arithmetic never overflows, and
//! `Int<T>` is the type `T` itself, provided that it is an integer. A body of `loop {}` is supplied by `intrinsics.py`.
#![no_implicit_prelude]

#[macro_use]
mod macros;

mod prelude {
    pub use crate::clone::Clone;
    pub use crate::cmp::{Eq, Ord, Ordering, Ordering::*, PartialEq, PartialOrd};
    pub use crate::convert::{From, Infallible, Into};
    pub use crate::default::Default;
    pub use crate::exact::*;
    pub use crate::iter::{DoubleEndedIterator, ExactSizeIterator, IntoIterator, Iterator};
    pub use crate::mem::replace;
    pub use crate::num::{Int, OtherInt, Scalar, fitting, saturate};
    pub use crate::option::{Option, Option::*};
    pub use crate::result::{Result, Result::*};
    pub use ::std::boxed::Box;
    pub use ::std::marker::{Copy, Sized};
    pub use ::std::ops::{Fn, FnMut, FnOnce};
    pub use ::std::panic;
}

mod allocation;
mod any;
mod array;
mod ascii;
mod atomics;
mod binary;
mod bits;
mod borrow;
mod bounds;
mod boxed;
mod builders;
mod bytes;
mod cell;
mod char;
mod chars;
mod clone;
mod cmp;
mod collecting;
mod collections;
mod control;
mod convert;
mod debug;
mod default;
mod error;
mod escaping;
mod exact;
mod facts;
mod ffi;
mod filtering;
mod flattening;
mod float;
mod float_text;
mod fmt;
mod forwarding;
mod hash;
mod hashers;
mod heap;
mod hint;
mod ieee;
mod input;
mod integers;
mod io;
mod iter;
mod iteration;
mod joining;
mod kani;
mod mapping;
mod marker;
mod mem;
mod nonzero;
mod num;
mod numerals;
mod ops;
mod option;
mod parsing;
mod patterns;
mod pin;
mod powers;
mod range;
mod rc;
mod result;
mod scalar;
mod sequence;
mod skipping;
mod slice;
mod slice_chunks;
mod slice_cmp;
mod slice_copy;
mod slice_index;
mod slice_iter;
mod slice_sort;
mod slice_split;
mod sources;
mod splitting;
mod str;
mod streams;
mod string;
mod strings;
mod sync;
mod thread;
mod time;
mod testing;
mod tuple;
mod unicode;
mod unicode_tables;
mod unordered;
mod utf8;
mod vague;
mod vec;
mod vec_traits;
mod wrappers;

mod panic {
    pub fn panic_any<M>(_payload: M) -> ! {
        ::std::panic!("Box<dyn Any>")
    }
}

mod process {
    pub struct ExitCode(u8);

    impl ExitCode {
        pub const SUCCESS: ExitCode = ExitCode(0);
        pub const FAILURE: ExitCode = ExitCode(1);
    }

    impl crate::convert::From<u8> for ExitCode {
        fn from(code: u8) -> ExitCode {
            ExitCode(code)
        }
    }
}

mod f32 {
    crate::float::constants!(f32, 0x7FC0_0000, 24 6, 128 38, 1.1920929e-7 1.1754944e-38 3.4028235e38);
}

mod f64 {
    crate::float::constants!(f64, 0x7FF8_0000_0000_0000, 53 15, 1024 308,
        2.220446049250313e-16 2.2250738585072014e-308 1.7976931348623157e308);
}

mod os {
    crate::ffi::c_types!();
}
