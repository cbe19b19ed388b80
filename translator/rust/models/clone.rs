use crate::prelude::*;

drops_as_real!();

pub trait Clone: Sized {
    fn clone(&self) -> Self;
    fn clone_from(&mut self, source: &Self) {
        *self = Self::clone(source)
    }
}

impl<T> Clone for Scalar<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Clone for &T {
    fn clone(&self) -> Self {
        *self
    }
}

impl Clone for Ordering {
    fn clone(&self) -> Self {
        match self {
            Less => Less,
            Equal => Equal,
            Greater => Greater,
        }
    }
}
