//! The types of `std::num`. The methods of integers are in `integers`, `powers` and `binary`.

use crate::prelude::*;

macro_rules! placeholders {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        pub struct $name<T>(*const T);
        impl<T> Copy for $name<T> {}
        impl<T> ::std::clone::Clone for $name<T> {
            fn clone(&self) -> Self {
                *self
            }
        }
    )*};
}

placeholders! {
    /// `T`, if it is an integer.
    Int,
    /// The same under a second name, for impls that would overlap.
    OtherInt,
    /// `T`, if it is an integer, `bool` or `char`.
    Scalar,
    /// `T`, if it is `f32` or `f64`.
    Float,
    /// The unsigned type that is as wide as `T`.
    Unsigned,
    /// And the signed one.
    Signed,
}

// `wrappers` and `nonzero` have the impls of these.
pub struct Wrapping<T>(pub T);

pub struct Saturating<T>(pub T);

pub struct NonZero<T>(pub T);

macro_rules! aliases {
    ($($alias:ident $type:ty),*) => { $(pub type $alias = NonZero<$type>;)* };
}

aliases!(NonZeroU8 u8, NonZeroU16 u16, NonZeroU32 u32, NonZeroU64 u64, NonZeroU128 u128, NonZeroUsize usize);
aliases!(NonZeroI8 i8, NonZeroI16 i16, NonZeroI32 i32, NonZeroI64 i64, NonZeroI128 Signed<u128>, NonZeroIsize isize);

/// With the sign of the number that did not fit.
pub struct TryFromIntError(pub i128);

pub struct ParseIntError(pub IntErrorKind);

/// With whether the text was empty.
pub struct ParseFloatError(pub bool);

pub enum IntErrorKind {
    Empty,
    InvalidDigit,
    PosOverflow,
    NegOverflow,
    Zero,
}

pub enum FpCategory {
    Nan,
    Infinite,
    Zero,
    Subnormal,
    Normal,
}

pub fn fits<T>(number: i128) -> bool {
    lowest::<T>() <= number && number <= highest::<T>()
}

pub fn fitting<T>(number: i128) -> Option<T> {
    if fits::<T>(number) { Some(narrow(number)) } else { None }
}

pub fn saturate<T>(number: i128) -> T {
    let (low, high) = (lowest::<T>(), highest::<T>());
    narrow(if number < low { low } else if number > high { high } else { number })
}

/// For the `strict_` methods, which panic with or without overflow checks.
macro_rules! strictly {
    ($result:expr, $message:literal) => {
        if let Some(result) = $result { result } else { panic!($message) }
    };
}

pub(crate) use strictly;
