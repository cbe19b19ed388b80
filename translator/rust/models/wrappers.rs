//! The impls of `cmp::Reverse`, `num::Wrapping` and `ops::ControlFlow`.

use crate::cmp::Reverse;
use crate::num::Wrapping;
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
}

macro_rules! wrapping {
    ($($trait:ident $method:ident $assigning:ident $assign:ident $wrapping:ident;)*) => {$(
        impl<T> $trait for Wrapping<Int<T>> {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                Wrapping(self.0.$wrapping(other.0))
            }
        }
        impl<T> $assigning for Wrapping<Int<T>> {
            fn $assign(&mut self, other: Self) {
                self.0 = self.0.$wrapping(other.0)
            }
        }
    )*};
}

wrapping! {
    Add add AddAssign add_assign wrapping_add;
    Sub sub SubAssign sub_assign wrapping_sub;
    Mul mul MulAssign mul_assign wrapping_mul;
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
