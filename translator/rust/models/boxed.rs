//! `Box::new` and `*` are the core's own.

use crate::convert::{AsMut, AsRef};
use crate::prelude::*;
use crate::sequence::{empty, length};

drops_as_real!();

impl<T: ?Sized> On<Box<T>> {
    pub fn leak<'a>(boxed: Box<T>) -> &'a mut T {
        crate::mem::never_dropped::<T>();
        &mut **leak(boxed)
    }
}

impl<T: Clone> Clone for Box<[T]> {
    fn clone(&self) -> Self {
        On::<[T]>::to_vec(&**self).into_boxed_slice()
    }
    fn clone_from(&mut self, source: &Self) {
        if length(&**self) == length(&**source) {
            On::<[T]>::clone_from_slice(&mut **self, &**source)
        } else {
            *self = Clone::clone(source)
        }
    }
}

impl<T> Default for Box<[T]> {
    fn default() -> Self {
        empty().into_boxed_slice()
    }
}

impl<T: Clone> Clone for Box<T> {
    fn clone(&self) -> Self {
        Box::new(T::clone(&**self))
    }
    fn clone_from(&mut self, source: &Self) {
        T::clone_from(&mut **self, &**source)
    }
}

impl<T: Default> Default for Box<T> {
    fn default() -> Self {
        Box::new(T::default())
    }
}

impl<T> From<T> for Box<T> {
    fn from(value: T) -> Self {
        Box::new(value)
    }
}

impl<T: ?Sized> AsRef<T> for Box<T> {
    fn as_ref(&self) -> &T {
        &**self
    }
}

impl<T: ?Sized> AsMut<T> for Box<T> {
    fn as_mut(&mut self) -> &mut T {
        &mut **self
    }
}
