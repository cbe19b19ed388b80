//! Thread-locals, for one thread.

use crate::cell::{Cell, OnceCell, RefCell};
use crate::ops::{Deref, DerefMut};
use crate::prelude::*;

drops_as_real!();

/// The front end makes its values, from a static that starts `empty` and the initializer.
pub struct LocalKey<T: 'static>(&'static OnceCell<T>, fn() -> T);

pub struct AccessError(Infallible);

fn empty<T>() -> OnceCell<T> {
    OnceCell::new()
}

impl<T: 'static> LocalKey<T> {
    fn value(&self) -> &T {
        if self.0.get().is_none() && self.0.set((self.1)()).is_err() {
            unsupported("a thread-local that needs itself")
        }
        crate::hint::required(self.0.get())
    }
    pub fn with<F: FnOnce(&T) -> R, R>(&self, work: F) -> R {
        work(self.value())
    }
    pub fn try_with<F: FnOnce(&T) -> R, R>(&self, work: F) -> Result<R, AccessError> {
        Ok(work(self.value()))
    }
}

macro_rules! cells {
    ($($cell:ident),*) => {$(
        impl<T: 'static> LocalKey<$cell<T>> {
            /// It does not run the initializer.
            pub fn set(&self, value: T) {
                if let Err(cell) = self.0.set($cell::new(value)) {
                    self.value().replace(cell.into_inner());
                }
            }
            pub fn take(&self) -> T
            where
                T: Default,
            {
                self.value().take()
            }
            pub fn replace(&self, value: T) -> T {
                self.value().replace(value)
            }
        }
    )*};
}

cells!(Cell, RefCell);

impl<T: Copy + 'static> LocalKey<Cell<T>> {
    pub fn get(&self) -> T {
        self.value().get()
    }
}

impl<T: 'static> LocalKey<RefCell<T>> {
    pub fn with_borrow<F: FnOnce(&T) -> R, R>(&self, work: F) -> R {
        work(self.value().borrow().deref())
    }
    pub fn with_borrow_mut<F: FnOnce(&mut T) -> R, R>(&self, work: F) -> R {
        work(self.value().borrow_mut().deref_mut())
    }
}

pub fn panicking() -> bool {
    false
}
