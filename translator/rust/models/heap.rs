//! What the front end supplies for cells. Their contents lie in one sequence for each type, outside all other values.

use crate::prelude::*;
use ::std::marker::PhantomData;

pub struct Address<T: ?Sized>(PhantomData<T>);

impl<T: ?Sized> Copy for Address<T> {}

impl<T: ?Sized> ::std::clone::Clone for Address<T> {
    fn clone(&self) -> Self {
        *self
    }
}

/// One of the core's sequences.
struct Heap<T>(PhantomData<T>);

/// As what a destructor `Owned`: it always has an effect.
pub struct Always;

/// And one that has an effect if `counts_matter`.
pub struct Counted;

pub const fn allocate<T>(value: T) -> Address<T> {
    loop {}
}

/// An address that is never used.
pub const fn nowhere<T>() -> Address<T> {
    loop {}
}

pub fn number<T>(address: Address<T>) -> usize {
    loop {}
}

/// The content must not change while the result lives.
pub fn at<'a, T: ?Sized>(address: Address<T>) -> &'a T {
    loop {}
}

/// Nothing else may touch the content while the result lives.
pub fn at_mut<'a, T: ?Sized>(address: Address<T>) -> &'a mut T {
    loop {}
}

/// After these two, the address is not used again.
pub fn take_at<T>(address: Address<T>) -> T {
    loop {}
}

pub fn drop_at<T: ?Sized>(address: Address<T>) {
    loop {}
}

// These three take the last reference to a value that nothing owns.

pub fn drop_shared<T: ?Sized>(value: &T) {
    loop {}
}

pub fn unshare<T>(value: &T) -> T {
    loop {}
}

/// The reference then sees what is written through the result.
pub fn reopen<'a, T: ?Sized>(value: &'a mut &T) -> &'a mut T {
    loop {}
}

/// Whether anything in the program calls `observe_counts`.
pub fn counts_matter() -> bool {
    loop {}
}

pub fn observe_counts() {
    loop {}
}
