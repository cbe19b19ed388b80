//! The methods of `num::NonZero`. `wrappers` compares and clones it.

use crate::convert::{TryFrom, Widens};
use crate::hint::required;
use crate::num::{NonZero, Signed, TryFromIntError, Unsigned};
use crate::ops::*;
use crate::prelude::*;
use crate::wrappers::inside;

impl<T: Copy> NonZero<T> {
    pub fn new(number: T) -> Option<Self> {
        if exact(number) == 0 {
            None
        } else {
            Some(NonZero(number))
        }
    }
    pub fn new_unchecked(number: T) -> Self {
        required(Self::new(number))
    }
    pub fn get(self) -> T {
        self.0
    }
}

macro_rules! methods {
    (
        $($method:ident($($argument:ident: $type:ty => $plain:expr)?) -> $result:ty,
        |$answer:pat_param| $wrapped:expr;)*
    ) => {$(
        pub fn $method(self $(, $argument: $type)?) -> $result {
            let $answer = self.0.$method($($plain)?);
            $wrapped
        }
    )*};
}

impl<T> NonZero<Int<T>> {
    pub const MIN: Self = NonZero(narrow(if lowest::<T>() < 0 { lowest::<T>() } else { 1 }));
    pub const MAX: Self = NonZero(narrow(highest::<T>()));
    pub const BITS: u32 = narrow(width::<T>());
    inside!(leading_zeros trailing_zeros ilog2 ilog10 -> u32);
    inside!(is_power_of_two is_positive is_negative -> bool);
    inside!(abs() saturating_abs() wrapping_abs() saturating_neg() wrapping_neg() isqrt() saturating_pow(exponent));
    methods! {
        count_ones() -> NonZero<u32>, |count| NonZero(count);
        unsigned_abs() -> NonZero<Unsigned<T>>, |number| NonZero(number);
        cast_unsigned() -> NonZero<Unsigned<T>>, |number| NonZero(number);
        cast_signed() -> NonZero<Signed<T>>, |number| NonZero(number);
        saturating_add(other: Int<T> => other) -> Self, |number| NonZero(number);
        saturating_mul(other: Self => other.0) -> Self, |number| NonZero(number);
        midpoint(other: Self => other.0) -> Self, |number| NonZero(number);
        div_ceil(other: Self => other.0) -> Self, |number| NonZero(number);
        checked_add(other: Int<T> => other) -> Option<Self>, |number| Some(NonZero(some!(number)));
        checked_mul(other: Self => other.0) -> Option<Self>, |number| Some(NonZero(some!(number)));
        checked_pow(exponent: u32 => exponent) -> Option<Self>, |number| Some(NonZero(some!(number)));
        checked_next_power_of_two() -> Option<Self>, |number| Some(NonZero(some!(number)));
        checked_abs() -> Option<Self>, |number| Some(NonZero(some!(number)));
        checked_neg() -> Option<Self>, |number| Some(NonZero(some!(number)));
        overflowing_abs() -> (Self, bool), |(number, wrapped)| (NonZero(number), wrapped);
        overflowing_neg() -> (Self, bool), |(number, wrapped)| (NonZero(number), wrapped);
    }
}

macro_rules! divisions {
    ($($trait:ident $method:ident $assigning:ident $assign:ident;)*) => {$(
        impl<T> $trait<NonZero<Int<T>>> for Int<T> {
            type Output = Self;
            fn $method(self, other: NonZero<Int<T>>) -> Self {
                $trait::$method(self, other.0)
            }
        }
        impl<T> $assigning<NonZero<Int<T>>> for Int<T> {
            fn $assign(&mut self, other: NonZero<Int<T>>) {
                *self = $trait::$method(*self, other.0)
            }
        }
    )*};
}

divisions! {
    Div div DivAssign div_assign;
    Rem rem RemAssign rem_assign;
}

macro_rules! unions {
    ($($left:ty, $right:ty, |$one:pat_param, $other:pat_param| $value:expr;)*) => {$(
        impl<T> BitOr<$right> for $left {
            type Output = NonZero<Int<T>>;
            fn bitor(self, other: $right) -> Self::Output {
                let ($one, $other) = (self, other);
                NonZero($value)
            }
        }
    )*};
}

unions! {
    NonZero<Int<T>>, NonZero<Int<T>>, |one, other| one.0.bitor(other.0);
    NonZero<Int<T>>, Int<T>, |one, other| one.0.bitor(other);
    Int<T>, NonZero<Int<T>>, |one, other| one.bitor(other.0);
}

impl<T> Neg for NonZero<Int<T>> {
    type Output = Self;
    fn neg(self) -> Self {
        NonZero(self.0.neg())
    }
}

impl<T> From<NonZero<Int<T>>> for Int<T> {
    fn from(number: NonZero<Int<T>>) -> Self {
        number.0
    }
}

impl<T, U: Widens<T>> From<NonZero<OtherInt<U>>> for NonZero<Int<T>> {
    fn from(number: NonZero<OtherInt<U>>) -> Self {
        NonZero(narrow(exact(number.0)))
    }
}

impl<T> TryFrom<Int<T>> for NonZero<Int<T>> {
    type Error = TryFromIntError;
    fn try_from(number: Int<T>) -> Result<Self, TryFromIntError> {
        NonZero::new(number).ok_or(TryFromIntError(0))
    }
}
