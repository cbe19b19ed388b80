use crate::prelude::*;

drops_as_real!();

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

pub fn forget<T>(value: T) {
    never_dropped::<T>();
    discard(value)
}

pub fn never_dropped<T: ?Sized>() {
    if finishes_on_drop::<T>() {
        unsupported("leaking a value that changes a collection when it is dropped")
    }
}

pub struct Discriminant<T>(i128, ::std::marker::PhantomData<T>);

pub fn discriminant<T>(value: &T) -> Discriminant<T> {
    Discriminant(variant_number(value), ::std::marker::PhantomData)
}

impl<T> PartialEq for Discriminant<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T> Eq for Discriminant<T> {}

impl<T> crate::hash::Hash for Discriminant<T> {
    fn hash<H: crate::hash::Hasher>(&self, state: &mut H) {
        if !is_same::<H, crate::hashers::Coder>() {
            unsupported("the hash of a `Discriminant`, other than for a map or a set")
        }
        state.write_u128(wrap(self.0))
    }
}

impl<T> Clone for Discriminant<T> {
    fn clone(&self) -> Self {
        Discriminant(self.0, self.1)
    }
}

pub fn size_of<T>() -> usize {
    loop {}
}

/// Hidden: the types whose size is known, from the type or from a length.
pub trait Measured {
    fn size(&self) -> i128;
}

impl<T> Measured for T {
    fn size(&self) -> i128 {
        exact(size_of::<T>())
    }
}

impl<T> Measured for [T] {
    fn size(&self) -> i128 {
        exact(size_of::<T>()) * exact(On::<[T]>::len(self))
    }
}

impl Measured for str {
    fn size(&self) -> i128 {
        exact(On::<str>::len(self))
    }
}

pub fn size_of_val<T: Measured + ?Sized>(value: &T) -> usize {
    let size = T::size(value);
    crate::kani::assume(size <= highest::<isize>());
    narrow(size)
}

pub struct ManuallyDrop<T>(T);

impl<T> ManuallyDrop<T> {
    pub fn new(value: T) -> Self {
        never_dropped::<T>();
        ManuallyDrop(value)
    }
    pub fn into_inner(wrapper: Self) -> T {
        wrapper.0
    }
    pub fn drop(wrapper: &mut Self) {
        drop_in_place(&mut wrapper.0)
    }
}

derives!(ManuallyDrop { 0 });

impl<T> crate::ops::Deref for ManuallyDrop<T> {
    type Target = T;
    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> crate::ops::DerefMut for ManuallyDrop<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}

fn align_of<T: ?Sized>() -> usize {
    loop {}
}

pub fn align_of_val<T: ?Sized>(_value: &T) -> usize {
    align_of::<T>()
}
