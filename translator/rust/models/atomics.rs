//! Atomics, for one thread. An ordering only decides whether the call panics.

use crate::cell::Cell;
use crate::fmt::{Debug, formats};
use crate::prelude::*;
use crate::sync::{Atomic, Ordering as Order, Ordering::*};

drops_as_real!();

impl Clone for Order {
    fn clone(&self) -> Self {
        duplicate(self)
    }
}

impl PartialEq for Order {
    fn eq(&self, other: &Self) -> bool {
        variant_number(self) == variant_number(other)
    }
}

fn check_load(order: &Order, message: &str) {
    if let Release | AcqRel = order {
        panic!("{}", message)
    }
}

impl<T> Atomic<T> {
    pub const fn new(value: T) -> Self {
        Atomic(Cell::new(value))
    }
    fn get(&self) -> T {
        duplicate(crate::heap::at(self.0.0))
    }
    pub fn load(&self, order: Order) -> T {
        check_load(&order, "there is no such thing as {} load");
        self.get()
    }
    pub fn store(&self, value: T, order: Order) {
        if let Acquire | AcqRel = order {
            panic!("{}", "there is no such thing as {} store")
        }
        self.0.set(value)
    }
    pub fn swap(&self, value: T, _order: Order) -> T {
        self.0.replace(value)
    }
    pub fn compare_exchange(&self, current: T, new: T, _success: Order, failure: Order) -> Result<T, T> {
        check_load(&failure, "there is no such thing as {} failure ordering");
        if exact(self.get()) == exact(current) { Ok(self.0.replace(new)) } else { Err(self.get()) }
    }
    pub fn compare_exchange_weak(&self, current: T, new: T, success: Order, failure: Order) -> Result<T, T> {
        check_load(&failure, "there is no such thing as {} failure ordering");
        if exact(self.get()) == exact(duplicate(&current)) && choose(2, "whether a weak exchange fails") == 1 {
            return Err(self.get());
        }
        self.compare_exchange(current, new, success, failure)
    }
    pub fn fetch_update<F: FnMut(T) -> Option<T>>(&self, set: Order, fetch: Order, mut change: F) -> Result<T, T> {
        let mut old = self.load(duplicate(&fetch));
        while let Some(new) = change(duplicate(&old)) {
            match self.compare_exchange(old, new, duplicate(&set), duplicate(&fetch)) {
                Ok(old) => return Ok(old),
                Err(now) => old = now,
            }
        }
        Err(old)
    }
    pub fn get_mut(&mut self) -> &mut T {
        self.0.get_mut()
    }
    pub fn into_inner(self) -> T {
        self.0.into_inner()
    }
}

macro_rules! fetches {
    ($type:ty, $convert:ident: $($method:ident |$old:ident, $given:ident| $new:expr),*) => {$(
        pub fn $method(&self, given: $type, _order: Order) -> $type {
            let ($old, $given) = ($convert(self.get()), $convert(given));
            self.0.replace($new)
        }
    )*};
}

fn same(value: bool) -> bool {
    value
}

impl Atomic<bool> {
    fetches! { bool, same:
        fetch_and |old, given| old & given, fetch_or |old, given| old | given, fetch_xor |old, given| old != given,
        fetch_nand |old, given| !(old & given)
    }
    pub fn fetch_not(&self, _order: Order) -> bool {
        self.0.replace(!self.get())
    }
}

impl<T> Atomic<Int<T>> {
    fetches! { Int<T>, exact:
        fetch_add |old, given| wrap(old + given), fetch_sub |old, given| wrap(old - given),
        fetch_and |old, given| narrow(old & given), fetch_or |old, given| narrow(old | given),
        fetch_xor |old, given| narrow(old ^ given), fetch_nand |old, given| wrap(!(old & given)),
        fetch_max |old, given| narrow(if old < given { given } else { old }),
        fetch_min |old, given| narrow(if old < given { old } else { given })
    }
}

impl<T: Default> Default for Atomic<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T> From<T> for Atomic<T> {
    fn from(value: T) -> Self {
        Self::new(value)
    }
}

formats!(Debug: [T: Debug] Atomic<T>, |self, f| T::fmt(&self.get(), f););
