//! The impls of `cmp::Reverse`, `ops::ControlFlow`, and the wrappers in `num`.

use crate::cmp::Reverse;
use crate::num::{NonZero, Saturating, Wrapping};
use crate::ops::{ControlFlow::*, *};
use crate::prelude::*;

macro_rules! wrapper {
    ($($name:ident, $one:ident $other:ident => $first:ident $second:ident $(, $comparison:ident)*;)*) => {$(
        impl<T: Clone> Clone for $name<T> {
            fn clone(&self) -> Self {
                $name(T::clone(&self.0))
            }
        }
        impl<T: PartialEq> PartialEq for $name<T> {
            fn eq(&self, other: &Self) -> bool {
                T::eq(&self.0, &other.0)
            }
        }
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

wrapper! {
    Reverse, one other => other one, lt, le, gt, ge;
    Wrapping, one other => one other;
    Saturating, one other => one other;
    NonZero, one other => one other;
}

macro_rules! arithmetic {
    ($name:ident: $($trait:ident $method:ident $assigning:ident $assign:ident $inner:ident;)*) => {$(
        impl<T> $trait for $name<Int<T>> {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                $name(self.0.$inner(other.0))
            }
        }
        impl<T> $assigning for $name<Int<T>> {
            fn $assign(&mut self, other: Self) {
                self.0 = self.0.$inner(other.0)
            }
        }
        impl<T> $assigning<Int<T>> for $name<Int<T>> {
            fn $assign(&mut self, other: Int<T>) {
                self.0 = self.0.$inner(other)
            }
        }
    )*};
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

arithmetic! { Saturating:
    Add add AddAssign add_assign saturating_add;
    Sub sub SubAssign sub_assign saturating_sub;
    Mul mul MulAssign mul_assign saturating_mul;
    Div div DivAssign div_assign saturating_div;
}

impl<T> Neg for Wrapping<Int<T>> {
    type Output = Self;
    fn neg(self) -> Self {
        Wrapping(self.0.wrapping_neg())
    }
}

impl<T> Not for Wrapping<Int<T>> {
    type Output = Self;
    fn not(self) -> Self {
        Wrapping(self.0.not())
    }
}

impl<T> NonZero<T> {
    pub fn new(number: T) -> Option<Self>
    where
        T: Copy,
    {
        if exact(number) == 0 { None } else { Some(NonZero(number)) }
    }
    pub fn get(self) -> T {
        self.0
    }
}

impl<B, C> ControlFlow<B, C> {
    pub fn is_break(&self) -> bool {
        if let Break(_) = self { true } else { false }
    }
    pub fn is_continue(&self) -> bool {
        !self.is_break()
    }
}

impl<B: PartialEq, C: PartialEq> PartialEq for ControlFlow<B, C> {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Continue(one), Continue(other)) => C::eq(one, other),
            (Break(one), Break(other)) => B::eq(one, other),
            _ => false,
        }
    }
}

impl<B, C> Try for ControlFlow<B, C> {
    type Output = C;
    type Residual = ControlFlow<B, Infallible>;
    fn from_output(output: C) -> Self {
        Continue(output)
    }
    fn branch(self) -> ControlFlow<Self::Residual, C> {
        match self {
            Continue(value) => Continue(value),
            Break(value) => Break(Break(value)),
        }
    }
}

impl<B, C> FromResidual<ControlFlow<B, Infallible>> for ControlFlow<B, C> {
    fn from_residual(residual: ControlFlow<B, Infallible>) -> Self {
        match residual {
            Continue(never) => match never {},
            Break(value) => Break(value),
        }
    }
}
