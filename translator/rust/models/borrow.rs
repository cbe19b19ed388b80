use crate::prelude::*;
use crate::string::String;

pub trait ToOwned {
    type Owned;
    fn to_owned(&self) -> Self::Owned;
}

impl<T: Clone> ToOwned for T {
    type Owned = T;
    fn to_owned(&self) -> T {
        T::clone(self)
    }
}

impl ToOwned for str {
    type Owned = String;
    fn to_owned(&self) -> String {
        String::new()
    }
}

pub trait Borrow<T: ?Sized> {
    fn borrow(&self) -> &T;
}

pub trait BorrowMut<T: ?Sized> {
    fn borrow_mut(&mut self) -> &mut T;
}

macro_rules! lend {
    ($($shared:ty),*; $($mutable:ty),*) => {
        $(impl<T: ?Sized> Borrow<T> for $shared {
            fn borrow(&self) -> &T {
                self
            }
        })*
        $(impl<T: ?Sized> BorrowMut<T> for $mutable {
            fn borrow_mut(&mut self) -> &mut T {
                self
            }
        })*
    };
}

lend!(T, &T, &mut T, Box<T>; T, &mut T, Box<T>);
