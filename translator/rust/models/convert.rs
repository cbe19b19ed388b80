use crate::char::{CharTryFromError, TryFromCharError};
use crate::num::TryFromIntError;
use crate::prelude::*;

drops_as_real!();

pub enum Infallible {}

impl Clone for Infallible {
    fn clone(&self) -> Self {
        match *self {}
    }
}

impl PartialEq for Infallible {
    fn eq(&self, _other: &Self) -> bool {
        match *self {}
    }
}

impl Eq for Infallible {}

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

same_number!([T, U: Widens<T>] OtherInt<U> => Int<T>, [T] bool => Int<T>, [] u8 => char);
same_number!([] char => u32, [] char => u64, [] char => u128);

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
        fitting(exact(value)).ok_or(TryFromIntError::of(exact(value)))
    }
}

macro_rules! attempts {
    ($($source:ty => $target:ty, $error:ident, |$value:ident| $result:expr;)*) => {$(
        impl TryFrom<$source> for $target {
            type Error = $error;
            fn try_from($value: $source) -> Result<Self, $error> {
                $result.ok_or($error(()))
            }
        }
    )*};
}

attempts! {
    char => u8, TryFromCharError, |value| fitting(exact(value));
    char => u16, TryFromCharError, |value| fitting(exact(value));
    char => usize, TryFromCharError, |value| fitting(exact(value));
    u32 => char, CharTryFromError, |value| crate::char::from_u32(value);
}

singletons! {
    TryFromCharError = TryFromCharError(()),
    CharTryFromError = CharTryFromError(())
}

impl<T> TryFrom<Int<T>> for bool {
    type Error = TryFromIntError;
    fn try_from(value: Int<T>) -> Result<bool, TryFromIntError> {
        if exact(value) == 0 || exact(value) == 1 {
            Ok(exact(value) == 1)
        } else {
            Err(TryFromIntError::of(exact(value)))
        }
    }
}

impl TryFromIntError {
    pub fn of(number: i128) -> Self {
        TryFromIntError(if number < 0 {
            -1
        } else if number > 0 {
            1
        } else {
            0
        })
    }
}

impl Clone for TryFromIntError {
    fn clone(&self) -> Self {
        TryFromIntError(self.0)
    }
}

impl PartialEq for TryFromIntError {
    fn eq(&self, other: &Self) -> bool {
        // They are equal up to Rust 1.96, and differ from 1.97 on.
        self.0 == other.0 || unsupported("comparing two `TryFromIntError`s that have different causes")
    }
}

impl Eq for TryFromIntError {}

impl From<Infallible> for TryFromIntError {
    fn from(never: Infallible) -> Self {
        match never {}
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

impl PartialOrd for Infallible {
    fn partial_cmp(&self, _other: &Self) -> Option<Ordering> {
        match *self {}
    }
}

impl Ord for Infallible {
    fn cmp(&self, _other: &Self) -> Ordering {
        match *self {}
    }
}
