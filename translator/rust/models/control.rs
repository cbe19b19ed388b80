//! The impls of `ops::ControlFlow`.

use crate::ops::{ControlFlow::*, *};
use crate::prelude::*;

drops_as_real!();

impl<B, C> ControlFlow<B, C> {
    pub fn is_break(&self) -> bool {
        if let Break(_) = self {
            true
        } else {
            false
        }
    }
    pub fn is_continue(&self) -> bool {
        !self.is_break()
    }
    pub fn break_value(self) -> Option<B> {
        if let Break(value) = self {
            Some(value)
        } else {
            None
        }
    }
    pub fn continue_value(self) -> Option<C> {
        if let Continue(value) = self {
            Some(value)
        } else {
            None
        }
    }
    pub fn break_ok(self) -> Result<B, C> {
        match self {
            Continue(value) => Err(value),
            Break(value) => Ok(value),
        }
    }
    pub fn continue_ok(self) -> Result<C, B> {
        match self {
            Continue(value) => Ok(value),
            Break(value) => Err(value),
        }
    }
    pub fn map_break<T, F: FnOnce(B) -> T>(self, function: F) -> ControlFlow<T, C> {
        match self {
            Continue(value) => Continue(value),
            Break(value) => Break(function(value)),
        }
    }
    pub fn map_continue<T, F: FnOnce(C) -> T>(self, function: F) -> ControlFlow<B, T> {
        Continue(function(go!(self)))
    }
}

impl<B: Clone, C: Clone> Clone for ControlFlow<B, C> {
    fn clone(&self) -> Self {
        match self {
            Continue(value) => Continue(C::clone(value)),
            Break(value) => Break(B::clone(value)),
        }
    }
}

impl<B: Eq, C: Eq> Eq for ControlFlow<B, C> {}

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
