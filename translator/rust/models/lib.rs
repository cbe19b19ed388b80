//! Models of the standard library, which are lowered like the user's own code and never run.
//!
//! An item stands for the one with the same name under the same top-level module of `std`, and has the same generic
//! parameters in the same order. Here `i128` is an integer without bounds, whose arithmetic never overflows, and
//! `Int<T>` is the type `T` itself, provided that it is an integer. A body of `loop {}` is supplied by `intrinsics.py`.
#![no_implicit_prelude]

mod prelude {
    pub use crate::cmp::{Eq, Ord, Ordering, Ordering::*, PartialEq, PartialOrd};
    pub use crate::exact::*;
    pub use crate::num::{Int, Scalar};
    pub use crate::option::{Option, Option::*};
    pub use ::std::boxed::Box;
    pub use ::std::marker::{Copy, Sized};
    pub use ::std::ops::{Fn, FnMut, FnOnce};
    pub use ::std::panic;
}

mod cmp;
mod exact;
mod num { pub struct Int<T>(*const T); pub struct Scalar<T>(*const T); 
impl<T> ::std::clone::Clone for Scalar<T> { fn clone(&self) -> Self { *self } } impl<T> ::std::marker::Copy for Scalar<T> {} }
mod option { pub enum Option<T> { None, Some(T) } }
