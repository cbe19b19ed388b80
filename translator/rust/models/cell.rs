//! Cells: each is an address, and a `RefCell` has a second one for the number of its borrows.

use crate::debug::wrapped;
use crate::error::{Error, Word, errors};
use crate::fmt::{Debug, Display, formats};
use crate::heap::{Address, Always, allocate, at, at_mut, drop_at, take_at};
use crate::ops::{Deref, DerefMut, Drop};
use crate::prelude::*;

drops_as_real!();

pub struct Cell<T: ?Sized>(pub Address<T>);

impl<T> Cell<T> {
    pub const fn new(value: T) -> Self {
        Cell(allocate(value))
    }
    pub fn get(&self) -> T
    where
        T: Copy,
    {
        *at(self.0)
    }
    pub fn set(&self, value: T) {
        self.replace(value);
    }
    pub fn replace(&self, value: T) -> T {
        replace(at_mut(self.0), value)
    }
    pub fn take(&self) -> T
    where
        T: Default,
    {
        self.replace(T::default())
    }
    pub fn swap(&self, other: &Self) {
        if crate::heap::number(self.0) != crate::heap::number(other.0) {
            crate::mem::swap(at_mut(self.0), at_mut(other.0))
        }
    }
    pub fn update(&self, change: impl FnOnce(T) -> T)
    where
        T: Copy,
    {
        self.set(change(self.get()))
    }
    pub fn into_inner(self) -> T {
        let address = self.0;
        discard(self);
        take_at(address)
    }
}

impl<T: ?Sized> Cell<T> {
    pub fn get_mut(&mut self) -> &mut T {
        at_mut(self.0)
    }
}

impl<T: ?Sized> Drop for Cell<T> {
    type Owned = T;
    fn drop(&mut self) {
        drop_at(self.0)
    }
}

// With these, rustc says where a model drops one.
impl<T: ?Sized> ::std::ops::Drop for Cell<T> {
    fn drop(&mut self) {}
}

impl ::std::ops::Drop for Loan {
    fn drop(&mut self) {}
}

pub struct RefCell<T: ?Sized> {
    /// How many share it, or how many parts of it are borrowed mutably, as a negative number.
    borrows: Address<i128>,
    value: Cell<T>,
}

/// One of the borrows, of either kind.
pub struct Loan(Address<i128>);

impl Loan {
    pub fn shared(borrows: Address<i128>) -> Option<Loan> {
        let count = at_mut(borrows);
        if *count < 0 {
            return None;
        }
        *count += 1;
        Some(Loan(borrows))
    }
    pub fn mutable(borrows: Address<i128>) -> Option<Loan> {
        let count = at_mut(borrows);
        if *count != 0 {
            return None;
        }
        *count = -1;
        Some(Loan(borrows))
    }
    fn again(&self) -> Loan {
        let count = at_mut(self.0);
        *count += if *count < 0 { -1 } else { 1 };
        Loan(self.0)
    }
}

impl Drop for Loan {
    type Owned = Always;
    fn drop(&mut self) {
        let count = at_mut(self.0);
        *count -= if *count < 0 { -1 } else { 1 };
    }
}

pub struct Ref<'a, T: ?Sized>(&'a T, Loan);
pub struct RefMut<'a, T: ?Sized>(&'a mut T, Loan);
pub struct BorrowError;
pub struct BorrowMutError;

impl<T> RefCell<T> {
    pub const fn new(value: T) -> Self {
        RefCell { borrows: allocate(0), value: Cell::new(value) }
    }
    pub fn into_inner(self) -> T {
        self.value.into_inner()
    }
    pub fn replace(&self, value: T) -> T {
        replace(self.borrow_mut().0, value)
    }
    pub fn replace_with<F: FnOnce(&mut T) -> T>(&self, make: F) -> T {
        let guard = self.borrow_mut();
        let value = make(guard.0);
        replace(guard.0, value)
    }
    pub fn swap(&self, other: &Self) {
        crate::mem::swap(self.borrow_mut().0, other.borrow_mut().0)
    }
    pub fn take(&self) -> T
    where
        T: Default,
    {
        self.replace(T::default())
    }
}

impl<T: ?Sized> RefCell<T> {
    pub fn try_borrow(&self) -> Result<Ref<'_, T>, BorrowError> {
        let Some(loan) = Loan::shared(self.borrows) else { return Err(BorrowError) };
        Ok(Ref(at(self.value.0), loan))
    }
    pub fn try_borrow_mut(&self) -> Result<RefMut<'_, T>, BorrowMutError> {
        let Some(loan) = Loan::mutable(self.borrows) else { return Err(BorrowMutError) };
        Ok(RefMut(at_mut(self.value.0), loan))
    }
    pub fn borrow(&self) -> Ref<'_, T> {
        let count = at_mut(self.borrows);
        if *count < 0 {
            panic!("RefCell already mutably borrowed")
        }
        *count += 1;
        Ref(at(self.value.0), Loan(self.borrows))
    }
    pub fn borrow_mut(&self) -> RefMut<'_, T> {
        if replace(at_mut(self.borrows), -1) != 0 {
            panic!("RefCell already borrowed")
        }
        RefMut(at_mut(self.value.0), Loan(self.borrows))
    }
    pub fn get_mut(&mut self) -> &mut T {
        self.value.get_mut()
    }
}

impl<'a, T: ?Sized> Ref<'a, T> {
    pub fn clone(original: &Self) -> Self {
        Ref(original.0, original.1.again())
    }
    pub fn map<U: ?Sized, F: FnOnce(&T) -> &U>(original: Self, part: F) -> Ref<'a, U> {
        Ref(part(original.0), original.1)
    }
    pub fn filter_map<U: ?Sized, F: FnOnce(&T) -> Option<&U>>(original: Self, part: F) -> Result<Ref<'a, U>, Self> {
        match part(original.0) {
            Some(part) => Ok(Ref(part, original.1)),
            None => Err(original),
        }
    }
    pub fn map_split<U: ?Sized, V: ?Sized, F: FnOnce(&T) -> (&U, &V)>(original: Self, parts: F) -> (Ref<'a, U>, Ref<'a, V>) {
        let (one, other) = parts(original.0);
        (Ref(one, original.1.again()), Ref(other, original.1))
    }
}

impl<'a, T: ?Sized> RefMut<'a, T> {
    pub fn map<U: ?Sized, F: FnOnce(&mut T) -> &mut U>(original: Self, part: F) -> RefMut<'a, U> {
        RefMut(part(original.0), original.1)
    }
    pub fn map_split<U: ?Sized, V: ?Sized, F: FnOnce(&mut T) -> (&mut U, &mut V)>(
        original: Self,
        parts: F,
    ) -> (RefMut<'a, U>, RefMut<'a, V>) {
        let (one, other) = parts(original.0);
        (RefMut(one, original.1.again()), RefMut(other, original.1))
    }
}

/// The traits of a struct whose first field is a reference to a `T`.
macro_rules! guards {
    ($($guard:ident),*; $($mutable:ident),*) => {
        $(impl<T: ?Sized> Deref for $guard<'_, T> {
            type Target = T;
            fn deref(&self) -> &T {
                &*self.0
            }
        }
        formats!(Debug: [T: Debug + ?Sized] $guard<'_, T>, |self, f| T::fmt(&*self.0, f););
        formats!(Display: [T: Display + ?Sized] $guard<'_, T>, |self, f| T::fmt(&*self.0, f););)*
        $(impl<T: ?Sized> DerefMut for $mutable<'_, T> {
            fn deref_mut(&mut self) -> &mut T {
                &mut *self.0
            }
        })*
    };
}

pub(crate) use guards;

guards!(Ref, RefMut; RefMut);

/// The traits of a cell that go by a look at its content.
macro_rules! by_content {
    ($($cell:ident [$($bound:tt)*], |$this:ident| $content:expr;)*) => {$(
        impl<T: Default> Default for $cell<T> {
            fn default() -> Self {
                $cell::new(T::default())
            }
        }
        impl<T> From<T> for $cell<T> {
            fn from(value: T) -> Self {
                $cell::new(value)
            }
        }
        impl<T: Eq + $($bound)*> Eq for $cell<T> {}
        impl<T: PartialEq + $($bound)*> PartialEq for $cell<T> {
            by_content!(@ T, |$this| $content; eq -> bool);
        }
        impl<T: PartialOrd + $($bound)*> PartialOrd for $cell<T> {
            by_content!(@ T, |$this| $content; partial_cmp -> Option<Ordering>, lt -> bool, le -> bool, gt -> bool, ge -> bool);
        }
        impl<T: Ord + $($bound)*> Ord for $cell<T> {
            by_content!(@ T, |$this| $content; cmp -> Ordering);
        }
    )*};
    (@ $type:ident, |$this:ident| $content:expr; $($method:ident -> $result:ty),*) => {$(
        fn $method(&self, other: &Self) -> $result {
            let (one, other) = ({ let $this = self; $content }, { let $this = other; $content });
            $type::$method(&one.0, &other.0)
        }
    )*};
}

by_content! {
    Cell [Copy], |cell| (cell.get(),);
    RefCell [?Sized], |cell| cell.borrow();
}

impl<T: Copy> Clone for Cell<T> {
    fn clone(&self) -> Self {
        Cell::new(self.get())
    }
}

impl<T: Clone> Clone for RefCell<T> {
    fn clone(&self) -> Self {
        RefCell::new(T::clone(self.borrow().0))
    }
    fn clone_from(&mut self, source: &Self) {
        T::clone_from(self.get_mut(), source.borrow().0)
    }
}

pub struct OnceCell<T>(Cell<Option<T>>);
pub struct LazyCell<T, F = fn() -> T>(OnceCell<T>, Cell<Option<F>>);

/// For a cell that is written once. `$again` is what happens when its initializer fills it.
macro_rules! once {
    ($name:ident, $lazy:ident, $again:expr) => {
        impl<T> $name<T> {
            pub const fn new() -> Self {
                $name(Cell::new(None))
            }
            pub fn get(&self) -> Option<&T> {
                at(self.0.0).as_ref()
            }
            pub fn get_mut(&mut self) -> Option<&mut T> {
                self.0.get_mut().as_mut()
            }
            pub fn set(&self, value: T) -> Result<(), T> {
                if self.get().is_some() {
                    return Err(value);
                }
                self.0.set(Some(value));
                Ok(())
            }
            pub fn get_or_init<F: FnOnce() -> T>(&self, make: F) -> &T {
                if self.get().is_none() && self.set(make()).is_err() {
                    $again
                }
                crate::hint::required(self.get())
            }
            pub fn into_inner(self) -> Option<T> {
                self.0.into_inner()
            }
            pub fn take(&mut self) -> Option<T> {
                self.0.replace(None)
            }
        }
        impl<T> Default for $name<T> {
            fn default() -> Self {
                Self::new()
            }
        }
        impl<T> From<T> for $name<T> {
            fn from(value: T) -> Self {
                $name(Cell::new(Some(value)))
            }
        }
        impl<T: Clone> Clone for $name<T> {
            fn clone(&self) -> Self {
                $name(Cell::new(if let Some(value) = self.get() { Some(T::clone(value)) } else { None }))
            }
        }
        impl<T: Eq> Eq for $name<T> {}
        impl<T: PartialEq> PartialEq for $name<T> {
            fn eq(&self, other: &Self) -> bool {
                PartialEq::eq(&self.get(), &other.get())
            }
        }
        formats!(Debug: [T: Debug] $name<T>, |self, f| match self.get() {
            Some(value) => wrapped(f, ::std::stringify!($name), value),
            None => wrapped(f, ::std::stringify!($name), &Word("<uninit>")),
        };);
        impl<T, F: FnOnce() -> T> $lazy<T, F> {
            pub const fn new(make: F) -> Self {
                $lazy($name::new(), Cell::new(Some(make)))
            }
            pub fn force(lazy: &Self) -> &T {
                if lazy.0.get().is_none() {
                    let Some(make) = lazy.1.replace(None) else { unsupported("a lazy value that needs itself") };
                    lazy.0.0.set(Some(make()));
                }
                crate::hint::required(lazy.0.get())
            }
        }
        impl<T, F: FnOnce() -> T> Deref for $lazy<T, F> {
            type Target = T;
            fn deref(&self) -> &T {
                Self::force(self)
            }
        }
    };
}

pub(crate) use once;

once!(OnceCell, LazyCell, panic!("reentrant init"));

formats! { Debug:
    [T: Debug + Copy] Cell<T>, |self, f| f.debug_struct("Cell").member("value", &self.get()).finish();
    [T: Debug + ?Sized] RefCell<T>, |self, f| match self.try_borrow() {
        Ok(value) => f.debug_struct("RefCell").member("value", value.0).finish(),
        Err(_) => f.debug_struct("RefCell").member("value", &Word("<borrowed>")).finish(),
    };
}

errors! {
    BorrowError, |self, f| f.pad("RefCell already mutably borrowed"), f.write_str("BorrowError");
    BorrowMutError, |self, f| f.pad("RefCell already borrowed"), f.write_str("BorrowMutError");
}
