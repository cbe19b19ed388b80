use crate::ops::{ControlFlow, Deref, DerefMut, FromResidual, Try};
use crate::option::by_variant;
use crate::prelude::*;

drops_as_real!();

pub enum Result<T, E> {
    Ok(T),
    Err(E),
}

impl<T, E> Result<T, E> {
    pub fn is_ok(&self) -> bool {
        if let Ok(_) = self { true } else { false }
    }
    pub fn is_err(&self) -> bool {
        if let Err(_) = self { true } else { false }
    }
    pub fn inspect<F: FnOnce(&T)>(self, action: F) -> Self {
        if let Ok(value) = &self {
            action(value)
        }
        self
    }
    pub fn inspect_err<F: FnOnce(&E)>(self, action: F) -> Self {
        if let Err(error) = &self {
            action(error)
        }
        self
    }
    pub fn is_ok_and<F: FnOnce(T) -> bool>(self, test: F) -> bool {
        self.map_or(false, test)
    }
    pub fn is_err_and<F: FnOnce(E) -> bool>(self, test: F) -> bool {
        if let Err(error) = self { test(error) } else { false }
    }

    pub fn ok(self) -> Option<T> {
        if let Ok(value) = self { Some(value) } else { None }
    }
    pub fn err(self) -> Option<E> {
        if let Err(error) = self { Some(error) } else { None }
    }
    pub fn as_ref(&self) -> Result<&T, &E> {
        match self {
            Ok(value) => Ok(value),
            Err(error) => Err(error),
        }
    }
    pub fn as_mut(&mut self) -> Result<&mut T, &mut E> {
        match self {
            Ok(value) => Ok(value),
            Err(error) => Err(error),
        }
    }

    pub fn as_deref(&self) -> Result<&T::Target, &E>
    where
        T: Deref,
    {
        self.as_ref().map(|value| T::deref(value))
    }
    pub fn as_deref_mut(&mut self) -> Result<&mut T::Target, &mut E>
    where
        T: DerefMut,
    {
        self.as_mut().map(|value| T::deref_mut(value))
    }
    pub fn iter(&self) -> Iter<'_, T> {
        Iter(self.as_ref().ok())
    }
    pub fn iter_mut(&mut self) -> IterMut<'_, T> {
        IterMut(self.as_mut().ok())
    }

    pub fn unwrap(self) -> T {
        if let Ok(value) = self { value } else { panic!("called `Result::unwrap()` on an `Err` value") }
    }
    pub fn expect(self, message: &str) -> T {
        if let Ok(value) = self { value } else { panic!("{}", message) }
    }
    pub fn unwrap_err(self) -> E {
        if let Err(error) = self { error } else { panic!("called `Result::unwrap_err()` on an `Ok` value") }
    }
    pub fn expect_err(self, message: &str) -> E {
        if let Err(error) = self { error } else { panic!("{}", message) }
    }
    pub fn unwrap_unchecked(self) -> T {
        self.ok().unwrap_unchecked()
    }
    pub fn unwrap_err_unchecked(self) -> E {
        self.err().unwrap_unchecked()
    }
    pub fn unwrap_or(self, fallback: T) -> T {
        if let Ok(value) = self { value } else { fallback }
    }
    pub fn unwrap_or_else<F: FnOnce(E) -> T>(self, fallback: F) -> T {
        match self {
            Ok(value) => value,
            Err(error) => fallback(error),
        }
    }
    pub fn unwrap_or_default(self) -> T
    where
        T: Default,
    {
        if let Ok(value) = self { value } else { T::default() }
    }

    pub fn map<U, F: FnOnce(T) -> U>(self, function: F) -> Result<U, E> {
        match self {
            Ok(value) => Ok(function(value)),
            Err(error) => Err(error),
        }
    }
    pub fn map_err<F, O: FnOnce(E) -> F>(self, function: O) -> Result<T, F> {
        match self {
            Ok(value) => Ok(value),
            Err(error) => Err(function(error)),
        }
    }
    pub fn map_or<U, F: FnOnce(T) -> U>(self, fallback: U, function: F) -> U {
        if let Ok(value) = self { function(value) } else { fallback }
    }
    pub fn map_or_else<U, D: FnOnce(E) -> U, F: FnOnce(T) -> U>(self, fallback: D, function: F) -> U {
        match self {
            Ok(value) => function(value),
            Err(error) => fallback(error),
        }
    }

    pub fn and<U>(self, other: Result<U, E>) -> Result<U, E> {
        if let Err(error) = self { Err(error) } else { other }
    }
    pub fn and_then<U, F: FnOnce(T) -> Result<U, E>>(self, function: F) -> Result<U, E> {
        match self {
            Ok(value) => function(value),
            Err(error) => Err(error),
        }
    }
    pub fn or<F>(self, other: Result<T, F>) -> Result<T, F> {
        if let Ok(value) = self { Ok(value) } else { other }
    }
    pub fn or_else<F, O: FnOnce(E) -> Result<T, F>>(self, function: O) -> Result<T, F> {
        match self {
            Ok(value) => Ok(value),
            Err(error) => function(error),
        }
    }
}

macro_rules! behind {
    ($($reference:ty),*) => {$(
        impl<T, E> Result<$reference, E> {
            pub fn copied(self) -> Result<T, E>
            where
                T: Copy,
            {
                self.map(|value| *value)
            }
            pub fn cloned(self) -> Result<T, E>
            where
                T: Clone,
            {
                self.map(|value| T::clone(value))
            }
        }
    )*};
}

behind!(&T, &mut T);

impl<T, E> Result<Result<T, E>, E> {
    pub fn flatten(self) -> Result<T, E> {
        self.and_then(|inner| inner)
    }
}

impl<T, E> Result<Option<T>, E> {
    pub fn transpose(self) -> Option<Result<T, E>> {
        match self {
            Ok(value) => value.map(Ok),
            Err(error) => Some(Err(error)),
        }
    }
}

// `sources` has their impls.
pub struct IntoIter<T>(pub Option<T>);
pub struct Iter<'a, T>(pub Option<&'a T>);
pub struct IterMut<'a, T>(pub Option<&'a mut T>);

impl<T, E> Try for Result<T, E> {
    type Output = T;
    type Residual = Result<Infallible, E>;
    fn from_output(output: T) -> Self {
        Ok(output)
    }
    fn branch(self) -> ControlFlow<Result<Infallible, E>, T> {
        match self {
            Ok(value) => ControlFlow::Continue(value),
            Err(error) => ControlFlow::Break(Err(error)),
        }
    }
}

impl<T, E, F: From<E>> FromResidual<Result<Infallible, E>> for Result<T, F> {
    fn from_residual(residual: Result<Infallible, E>) -> Self {
        match residual {
            Ok(never) => match never {},
            Err(error) => Err(F::from(error)),
        }
    }
}

impl<T: Clone, E: Clone> Clone for Result<T, E> {
    fn clone_from(&mut self, source: &Self) {
        match (self, source) {
            (Ok(target), Ok(source)) => T::clone_from(target, source),
            (Err(target), Err(source)) => E::clone_from(target, source),
            (target, _) => *target = Self::clone(source),
        }
    }
    fn clone(&self) -> Self {
        match self {
            Ok(value) => Ok(T::clone(value)),
            Err(error) => Err(E::clone(error)),
        }
    }
}

impl<T: PartialEq, E: PartialEq> PartialEq for Result<T, E> {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Ok(one), Ok(other)) => T::eq(one, other),
            (Err(one), Err(other)) => E::eq(one, other),
            _ => false,
        }
    }
}

impl<T: Eq, E: Eq> Eq for Result<T, E> {}

impl<T: PartialOrd, E: PartialOrd> PartialOrd for Result<T, E> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Ok(one), Ok(other)) => T::partial_cmp(one, other),
            (Err(one), Err(other)) => E::partial_cmp(one, other),
            _ => Some(by_variant(self, other)),
        }
    }
}

impl<T: Ord, E: Ord> Ord for Result<T, E> {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Ok(one), Ok(other)) => T::cmp(one, other),
            (Err(one), Err(other)) => E::cmp(one, other),
            _ => by_variant(self, other),
        }
    }
}
