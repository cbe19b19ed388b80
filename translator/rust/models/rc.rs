//! An `Rc` is a shared reference that lasts. Its counts are kept only in a program that could tell.

use crate::heap::{Address, allocate, at, at_mut, counts_matter, nowhere, observe_counts};
use crate::prelude::*;

drops_as_real!();

/// The numbers of strong and of weak pointers.
pub struct Counts(pub i128, pub i128);

/// To the compiler of the models it is a box, so that it says where an `Rc` is dropped, and to the front end a `&T`.
pub struct Lasting<T: ?Sized>(Box<T>);

pub struct Shared<T: ?Sized> {
    value: Lasting<T>,
    pub counts: Address<Counts>,
}

impl<T: ?Sized> Shared<T> {
    pub fn of(value: &T) -> Self {
        if needs_drop::<T>() {
            observe_counts()
        }
        Shared { value: reinterpret(value), counts: if counts_matter() { allocate(Counts(1, 0)) } else { nowhere() } }
    }
    pub fn get(&self) -> &T {
        reinterpret(duplicate(&self.value))
    }
    pub fn get_mut(&mut self) -> &mut T {
        crate::heap::reopen(reinterpret::<_, &mut &T>(&mut self.value))
    }
    pub fn another(&self, strong: i128, weak: i128) -> Self {
        self.count(strong, weak);
        Shared { value: duplicate(&self.value), counts: self.counts }
    }
    pub fn pointing_to<U>(&self, value: &U) -> Shared<U> {
        Shared { value: reinterpret(value), counts: self.counts }
    }
    pub fn count(&self, strong: i128, weak: i128) {
        if counts_matter() {
            let counts = at_mut(self.counts);
            *counts = Counts(counts.0 + strong, counts.1 + weak);
        }
    }
    pub fn strong(&self) -> i128 {
        observe_counts();
        at(self.counts).0
    }
    pub fn weak(&self) -> i128 {
        observe_counts();
        at(self.counts).1
    }
    pub fn is(&self, other: &Self) -> bool {
        observe_counts();
        crate::heap::number(self.counts) == crate::heap::number(other.counts)
    }
}

/// For `Rc` and for `Arc`, each with the `Weak` of its own module.
macro_rules! counted {
    ($rc:ident) => {
        pub struct $rc<T: ?Sized>(crate::rc::Shared<T>);
        pub struct Weak<T: ?Sized>(Option<crate::rc::Shared<T>>);

        impl<T> $rc<T> {
            pub fn new(value: T) -> Self {
                $rc(crate::rc::Shared::of(leak(value)))
            }
            pub fn pin(value: T) -> crate::pin::Pin<Self> {
                crate::pin::Pin::new(Self::new(value))
            }
            pub fn try_unwrap(this: Self) -> Result<T, Self> {
                if this.0.strong() != 1 {
                    return Err(this);
                }
                this.0.count(-1, 0);
                let value = crate::heap::unshare(this.0.get());
                discard(this);
                Ok(value)
            }
            pub fn into_inner(this: Self) -> Option<T> {
                if let Ok(value) = Self::try_unwrap(this) { Some(value) } else { None }
            }
        }

        impl<T: Clone> $rc<T> {
            pub fn unwrap_or_clone(this: Self) -> T {
                match Self::try_unwrap(this) {
                    Ok(value) => value,
                    Err(this) => T::clone(this.0.get()),
                }
            }
            pub fn make_mut(this: &mut Self) -> &mut T {
                if this.0.strong() != 1 {
                    *this = Self::new(T::clone(this.0.get()));
                } else if this.0.weak() != 0 {
                    this.0.count(-1, 0);
                    this.0.counts = crate::heap::allocate(crate::rc::Counts(1, 0));
                }
                this.0.get_mut()
            }
        }

        impl<T: ?Sized> $rc<T> {
            pub fn downgrade(this: &Self) -> Weak<T> {
                Weak(Some(this.0.another(0, 1)))
            }
            pub fn strong_count(this: &Self) -> usize {
                narrow(this.0.strong())
            }
            pub fn weak_count(this: &Self) -> usize {
                narrow(this.0.weak())
            }
            pub fn ptr_eq(this: &Self, other: &Self) -> bool {
                this.0.is(&other.0)
            }
            pub fn get_mut(this: &mut Self) -> Option<&mut T> {
                if this.0.strong() == 1 && this.0.weak() == 0 { Some(this.0.get_mut()) } else { None }
            }
        }

        impl $rc<dyn crate::any::Any> {
            pub fn downcast<T>(self) -> Result<$rc<T>, Self> {
                let Some(value) = crate::any::inside::<T, _>(self.0.get()) else { return Err(self) };
                let own = $rc(self.0.pointing_to(value));
                discard(self);
                Ok(own)
            }
        }

        impl<T> Weak<T> {
            pub const fn new() -> Self {
                Weak(None)
            }
        }

        impl<T: ?Sized> Weak<T> {
            pub fn upgrade(&self) -> Option<$rc<T>> {
                let shared = some!(&self.0);
                if shared.strong() == 0 { None } else { Some($rc(shared.another(1, 0))) }
            }
            pub fn strong_count(&self) -> usize {
                if let Some(shared) = &self.0 { narrow(shared.strong()) } else { 0 }
            }
            pub fn weak_count(&self) -> usize {
                match &self.0 {
                    Some(shared) if shared.strong() > 0 => narrow(shared.weak()),
                    _ => 0,
                }
            }
            pub fn ptr_eq(&self, other: &Self) -> bool {
                match (&self.0, &other.0) {
                    (Some(one), Some(other)) => one.is(other),
                    (one, other) => one.is_none() && other.is_none(),
                }
            }
        }

        impl<T: ?Sized> crate::ops::Drop for $rc<T> {
            type Owned = crate::heap::Counted;
            fn drop(&mut self) {
                self.0.count(-1, 0);
                if self.0.strong() == 0 {
                    crate::heap::drop_shared(self.0.get())
                }
            }
        }

        impl<T: ?Sized> crate::ops::Drop for Weak<T> {
            type Owned = crate::heap::Counted;
            fn drop(&mut self) {
                if let Some(shared) = &self.0 {
                    shared.count(0, -1)
                }
            }
        }

        impl<T: ?Sized> Clone for $rc<T> {
            fn clone(&self) -> Self {
                $rc(self.0.another(1, 0))
            }
        }

        impl<T: ?Sized> Clone for Weak<T> {
            fn clone(&self) -> Self {
                Weak(if let Some(shared) = &self.0 { Some(shared.another(0, 1)) } else { None })
            }
        }

        impl<T> Default for Weak<T> {
            fn default() -> Self {
                Weak(None)
            }
        }

        impl<T: Default> Default for $rc<T> {
            fn default() -> Self {
                Self::new(T::default())
            }
        }

        impl<T: ?Sized> crate::ops::Deref for $rc<T> {
            type Target = T;
            fn deref(&self) -> &T {
                self.0.get()
            }
        }

        impl<T: ?Sized> crate::convert::AsRef<T> for $rc<T> {
            fn as_ref(&self) -> &T {
                self.0.get()
            }
        }

        impl<T: ?Sized> crate::borrow::Borrow<T> for $rc<T> {
            fn borrow(&self) -> &T {
                self.0.get()
            }
        }

        crate::rc::sources! { $rc:
            [T] T => T, |value| leak(value);
            [T: ?Sized] Box<T> => T, |value| &**leak(value);
            [T] crate::vec::Vec<T> => [T], |items| crate::sequence::whole(leak(items));
            [T: Clone] &[T] => [T], |items| crate::sequence::whole(leak(On::<[T]>::to_vec(items)));
            [T, const N: usize] [T; N] => [T], |items| &*leak(items) as &[T];
            [] &str => str, |text| leak(crate::string::String::from(text)).as_str();
            [] crate::string::String => str, |text| leak(text).as_str();
        }

        impl<T> crate::iter::FromIterator<T> for $rc<[T]> {
            fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
                From::from(<crate::vec::Vec<T> as crate::iter::FromIterator<T>>::from_iter(items))
            }
        }

        impl<T: Eq + ?Sized> Eq for $rc<T> {}

        // The real one takes two pointers to one value for equal if its type is `Eq`, and does not call `eq`.
        impl<T: PartialEq + ?Sized> PartialEq for $rc<T> {
            fn eq(&self, other: &Self) -> bool {
                self.is_known_equal(other) || T::eq(self.0.get(), other.0.get())
            }
            fn ne(&self, other: &Self) -> bool {
                !self.is_known_equal(other) && T::ne(self.0.get(), other.0.get())
            }
        }

        impl<T: ?Sized> $rc<T> {
            fn is_known_equal(&self, other: &Self) -> bool {
                !crate::facts::has_plain_equality::<T>() && self.0.is(&other.0) && crate::facts::is_eq::<T>()
            }
        }

        impl<T: PartialOrd + ?Sized> PartialOrd for $rc<T> {
            crate::rc::forward!(partial_cmp -> Option<crate::cmp::Ordering>, lt -> bool, le -> bool, gt -> bool, ge -> bool);
        }

        impl<T: Ord + ?Sized> Ord for $rc<T> {
            crate::rc::forward!(cmp -> crate::cmp::Ordering);
        }

        impl<T: crate::hash::Hash + ?Sized> crate::hash::Hash for $rc<T> {
            fn hash<H: crate::hash::Hasher>(&self, state: &mut H) {
                T::hash(self.0.get(), state)
            }
        }

        crate::fmt::formats!(Display: [T: crate::fmt::Display + ?Sized] $rc<T>, |self, f| T::fmt(self.0.get(), f););
        crate::fmt::formats! { Debug:
            [T: crate::fmt::Debug + ?Sized] $rc<T>, |self, f| T::fmt(self.0.get(), f);
            [T: ?Sized] Weak<T>, |self, f| f.write_str("(Weak)");
        }
    };
}

macro_rules! sources {
    ($rc:ident: $([$($parameters:tt)*] $source:ty => $target:ty, |$value:ident| $reference:expr;)*) => {$(
        impl<$($parameters)*> From<$source> for $rc<$target> {
            fn from($value: $source) -> Self {
                $rc(crate::rc::Shared::<$target>::of($reference))
            }
        }
    )*};
}

macro_rules! forward {
    ($($method:ident -> $result:ty),*) => {$(
        fn $method(&self, other: &Self) -> $result {
            T::$method(self.0.get(), other.0.get())
        }
    )*};
}

pub(crate) use {counted, forward, sources};

counted!(Rc);
