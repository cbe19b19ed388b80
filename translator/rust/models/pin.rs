//! Pinning changes nothing that a run can see.

use crate::fmt::{Debug, Display, formats};
use crate::ops::{Deref, DerefMut};
use crate::prelude::*;

drops_as_real!();

pub struct Pin<P> {
    pub pointer: P,
}

impl<P: Deref> Pin<P> {
    pub fn new(pointer: P) -> Self {
        Pin { pointer }
    }
    pub fn new_unchecked(pointer: P) -> Self {
        Pin { pointer }
    }
    pub fn into_inner(pin: Self) -> P {
        pin.pointer
    }
    pub fn as_ref(&self) -> Pin<&P::Target> {
        Pin { pointer: P::deref(&self.pointer) }
    }
}

impl<P: DerefMut> Pin<P> {
    pub fn as_mut(&mut self) -> Pin<&mut P::Target> {
        Pin { pointer: P::deref_mut(&mut self.pointer) }
    }
    pub fn set(&mut self, value: P::Target)
    where
        P::Target: Sized,
    {
        *P::deref_mut(&mut self.pointer) = value
    }
}

impl<'a, T: ?Sized> Pin<&'a T> {
    pub fn get_ref(self) -> &'a T {
        self.pointer
    }
}

impl<'a, T: ?Sized> Pin<&'a mut T> {
    pub fn get_mut(self) -> &'a mut T {
        self.pointer
    }
    pub fn get_unchecked_mut(self) -> &'a mut T {
        self.pointer
    }
    pub fn into_ref(self) -> Pin<&'a T> {
        Pin { pointer: self.pointer }
    }
}

impl<T> On<Box<T>> {
    pub fn pin(value: T) -> Pin<Box<T>> {
        Pin { pointer: Box::new(value) }
    }
}

impl<T: ?Sized> On<Box<T>> {
    pub fn into_pin(pointer: Box<T>) -> Pin<Box<T>> {
        Pin { pointer }
    }
}

impl<P: Deref> Deref for Pin<P> {
    type Target = P::Target;
    fn deref(&self) -> &P::Target {
        P::deref(&self.pointer)
    }
}

impl<P: DerefMut> DerefMut for Pin<P> {
    fn deref_mut(&mut self) -> &mut P::Target {
        P::deref_mut(&mut self.pointer)
    }
}

clones!([P: Clone] Pin<P> { pointer });
formats!(Debug: [P: Debug] Pin<P>, |self, f| P::fmt(&self.pointer, f););
formats!(Display: [P: Display] Pin<P>, |self, f| P::fmt(&self.pointer, f););

impl<P: Deref<Target: PartialEq<Q::Target>>, Q: Deref> PartialEq<Pin<Q>> for Pin<P> {
    fn eq(&self, other: &Pin<Q>) -> bool {
        PartialEq::eq(P::deref(&self.pointer), Q::deref(&other.pointer))
    }
    fn ne(&self, other: &Pin<Q>) -> bool {
        PartialEq::ne(P::deref(&self.pointer), Q::deref(&other.pointer))
    }
}
