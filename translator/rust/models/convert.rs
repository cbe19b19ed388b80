use crate::num::{TryFromIntError, fitting};
use crate::prelude::*;

pub enum Infallible {}

pub fn identity<T>(value: T) -> T {
    value
}

pub trait From<T> {
    fn from(value: T) -> Self;
}

pub trait Into<T> {
    fn into(self) -> T;
}

pub trait TryFrom<T>: Sized {
    type Error;
    fn try_from(value: T) -> Result<Self, Self::Error>;
}

pub trait TryInto<T> {
    type Error;
    fn try_into(self) -> Result<T, Self::Error>;
}

pub trait AsRef<T: ?Sized> {
    fn as_ref(&self) -> &T;
}

pub trait AsMut<T: ?Sized> {
    fn as_mut(&mut self) -> &mut T;
}

/// Holds between integer types that have a `From`.
pub trait Widens<T> {}

impl<T> From<T> for T {
    fn from(value: T) -> T {
        value
    }
}

impl<T, U: From<T>> Into<U> for T {
    fn into(self) -> U {
        U::from(self)
    }
}

macro_rules! same_number {
    ($([$($parameters:tt)*] $source:ty => $target:ty),*) => {$(
        impl<$($parameters)*> From<$source> for $target {
            fn from(value: $source) -> Self {
                narrow(exact(value))
            }
        }
    )*};
}

same_number!([T, U: Widens<T>] OtherInt<U> => Int<T>, [T] bool => Int<T>, [] u8 => char, [] char => u32, [] char => u64);

impl<T, U: Into<T>> TryFrom<U> for T {
    type Error = Infallible;
    fn try_from(value: U) -> Result<T, Infallible> {
        Ok(U::into(value))
    }
}

// It comes second, so it is chosen only where there is no `From`.
impl<T, U> TryFrom<Int<U>> for OtherInt<T> {
    type Error = TryFromIntError;
    fn try_from(value: Int<U>) -> Result<Self, TryFromIntError> {
        fitting(exact(value)).ok_or(TryFromIntError(()))
    }
}

impl<T, U: TryFrom<T>> TryInto<U> for T {
    type Error = U::Error;
    fn try_into(self) -> Result<U, U::Error> {
        U::try_from(self)
    }
}

impl<T: AsRef<U> + ?Sized, U: ?Sized> AsRef<U> for &T {
    fn as_ref(&self) -> &U {
        T::as_ref(*self)
    }
}

impl<T: AsRef<U> + ?Sized, U: ?Sized> AsRef<U> for &mut T {
    fn as_ref(&self) -> &U {
        T::as_ref(*self)
    }
}

impl<T: AsMut<U> + ?Sized, U: ?Sized> AsMut<U> for &mut T {
    fn as_mut(&mut self) -> &mut U {
        T::as_mut(*self)
    }
}
