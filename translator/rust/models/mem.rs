use crate::prelude::*;

pub fn swap<T>(one: &mut T, other: &mut T) {
    loop {}
}

pub fn replace<T>(place: &mut T, mut value: T) -> T {
    swap(place, &mut value);
    value
}

pub fn take<T: Default>(place: &mut T) -> T {
    replace(place, T::default())
}

pub fn drop<T>(_value: T) {}

// Without destructors, a forgotten value ends its borrows just as a dropped one does.
pub fn forget<T>(_value: T) {}

pub struct Discriminant<T>(i128, ::std::marker::PhantomData<T>);

pub fn discriminant<T>(value: &T) -> Discriminant<T> {
    Discriminant(variant_number(value), ::std::marker::PhantomData)
}

impl<T> PartialEq for Discriminant<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}
