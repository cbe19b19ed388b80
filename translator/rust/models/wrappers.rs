//! The impls of `cmp::Reverse`, `num::Wrapping` and `num::Saturating`.

use crate::cmp::Reverse;
use crate::num::{NonZero, Saturating, Wrapping};
use crate::ops::*;
use crate::prelude::*;

derives! {
    Wrapping { 0 }
    Saturating { 0 }
    NonZero { 0 }
}

derives!(@ Reverse { 0 });

impl<T: Clone> Clone for Reverse<T> {
    fn clone(&self) -> Self {
        Reverse(T::clone(&self.0))
    }
    fn clone_from(&mut self, source: &Self) {
        T::clone_from(&mut self.0, &source.0)
    }
}

macro_rules! ordered {
    ($($name:ident, $one:ident $other:ident => $first:ident $second:ident $(, $comparison:ident)*;)*) => {$(
        impl<T: PartialOrd> PartialOrd for $name<T> {
            fn partial_cmp(&self, $other: &Self) -> Option<Ordering> {
                let $one = self;
                T::partial_cmp(&$first.0, &$second.0)
            }
            $(fn $comparison(&self, other: &Self) -> bool {
                T::$comparison(&other.0, &self.0)
            })*
        }
        impl<T: Ord> Ord for $name<T> {
            fn cmp(&self, $other: &Self) -> Ordering {
                let $one = self;
                T::cmp(&$first.0, &$second.0)
            }
        }
    )*};
}

ordered! {
    Reverse, one other => other one, lt, le, gt, ge;
    Wrapping, one other => one other;
    Saturating, one other => one other;
    NonZero, one other => one other;
}

macro_rules! defaults {
    ($($name:ident)*) => {$(
        impl<T: Default> Default for $name<T> {
            fn default() -> Self {
                $name(T::default())
            }
        }
    )*};
}

defaults!(Reverse Wrapping Saturating);

/// An operator for values and for references to them. `$unwrap` makes a plain number of the right side.
macro_rules! arithmetic {
    ($name:ident: $($trait:ident $method:ident $assigning:ident $assign:ident $inner:ident;)*) => {$(
        arithmetic!(@ $name $trait $method $assigning $assign $inner, $name<Int<T>>, |other| other.0);
        arithmetic!(= $name $assigning $assign $inner, Int<T>, |other| *other);
    )*};
    (
        @ $name:ident $trait:ident $method:ident $assigning:ident $assign:ident $inner:ident, $right:ty,
        |$other:ident| $unwrap:expr
    ) => {
        arithmetic!(+ $name $trait $method $inner, $name<Int<T>>, $right, $right, |$other| $unwrap);
        arithmetic!(+ $name $trait $method $inner, $name<Int<T>>, &$right, $right, |$other| $unwrap);
        arithmetic!(+ $name $trait $method $inner, &$name<Int<T>>, $right, $right, |$other| $unwrap);
        arithmetic!(+ $name $trait $method $inner, &$name<Int<T>>, &$right, $right, |$other| $unwrap);
        arithmetic!(= $name $assigning $assign $inner, $right, |$other| $unwrap);
    };
    (
        + $name:ident $trait:ident $method:ident $inner:ident, $left:ty, $given:ty, $right:ty,
        |$other:ident| $unwrap:expr
    ) => {
        impl<T> $trait<$given> for $left {
            type Output = $name<Int<T>>;
            fn $method(self, other: $given) -> Self::Output {
                let $other: &$right = &other;
                $name(self.0.$inner($unwrap))
            }
        }
    };
    (= $name:ident $assigning:ident $assign:ident $inner:ident, $right:ty, |$other:ident| $unwrap:expr) => {
        impl<T> $assigning<$right> for $name<Int<T>> {
            fn $assign(&mut self, other: $right) {
                $assigning::<&$right>::$assign(self, &other)
            }
        }
        impl<T> $assigning<&$right> for $name<Int<T>> {
            fn $assign(&mut self, $other: &$right) {
                self.0 = self.0.$inner($unwrap)
            }
        }
    };
}

arithmetic! { Wrapping:
    Add add AddAssign add_assign wrapping_add;
    Sub sub SubAssign sub_assign wrapping_sub;
    Mul mul MulAssign mul_assign wrapping_mul;
    Div div DivAssign div_assign wrapping_div;
    Rem rem RemAssign rem_assign wrapping_rem;
    BitAnd bitand BitAndAssign bitand_assign bitand;
    BitOr bitor BitOrAssign bitor_assign bitor;
    BitXor bitxor BitXorAssign bitxor_assign bitxor;
}

arithmetic!(@ Wrapping Shl shl ShlAssign shl_assign wrapping_shl, usize, |amount| wrap(exact(*amount)));
arithmetic!(@ Wrapping Shr shr ShrAssign shr_assign wrapping_shr, usize, |amount| wrap(exact(*amount)));

arithmetic! { Saturating:
    Add add AddAssign add_assign saturating_add;
    Sub sub SubAssign sub_assign saturating_sub;
    Mul mul MulAssign mul_assign saturating_mul;
    Div div DivAssign div_assign saturating_div;
    Rem rem RemAssign rem_assign rem;
    BitAnd bitand BitAndAssign bitand_assign bitand;
    BitOr bitor BitOrAssign bitor_assign bitor;
    BitXor bitxor BitXorAssign bitxor_assign bitxor;
}

macro_rules! prefix {
    ($($type:ty => $name:ident: $trait:ident $method:ident $inner:ident;)*) => {$(
        impl<T> $trait for $type {
            type Output = $name<Int<T>>;
            fn $method(self) -> Self::Output {
                $name(self.0.$inner())
            }
        }
    )*};
}

prefix! {
    Wrapping<Int<T>> => Wrapping: Neg neg wrapping_neg;
    &Wrapping<Int<T>> => Wrapping: Neg neg wrapping_neg;
    Wrapping<Int<T>> => Wrapping: Not not not;
    &Wrapping<Int<T>> => Wrapping: Not not not;
    Saturating<Int<T>> => Saturating: Neg neg saturating_neg;
    &Saturating<Int<T>> => Saturating: Neg neg saturating_neg;
    Saturating<Int<T>> => Saturating: Not not not;
    &Saturating<Int<T>> => Saturating: Not not not;
}

/// Methods that ask the number inside: for an answer of the given type, or for a number to wrap again.
macro_rules! inside {
    ($($method:ident)* -> $type:ty) => {$(
        pub fn $method(self) -> $type {
            self.0.$method()
        }
    )*};
    ($($method:ident $(= $inner:ident)? ($($argument:ident)?))*) => {$(
        pub fn $method(self $(, $argument: u32)?) -> Self {
            Self(inside!(@ self $($inner)? $method ($($argument)?)))
        }
    )*};
    (@ $self:ident $inner:ident $($method:ident)? ($($argument:ident)?)) => {
        $self.0.$inner($($argument)?)
    };
}

pub(crate) use inside;

impl<T> Wrapping<Int<T>> {
    inside!(reverse_bits());
}

impl<T> Saturating<Int<T>> {
    pub const MIN: Self = Saturating(narrow(lowest::<T>()));
    pub const MAX: Self = Saturating(narrow(highest::<T>()));
    pub const BITS: u32 = narrow(width::<T>());
    inside!(count_ones count_zeros leading_zeros trailing_zeros -> u32);
    inside!(is_positive is_negative is_power_of_two -> bool);
    inside!(rotate_left(amount) rotate_right(amount) swap_bytes() reverse_bits() to_be() to_le() from_be() from_le());
    inside!(signum() abs = saturating_abs() pow = saturating_pow(exponent));
}
