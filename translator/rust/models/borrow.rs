use crate::convert::AsRef;
use crate::fmt::{formats, Debug, Display};
use crate::hash::{Hash, Hasher};
use crate::iter::FromIterator;
use crate::ops::Deref;
use crate::prelude::*;
use crate::sequence::whole;
use crate::string::String;
use crate::strings::conversions;
use crate::vec::Vec;

drops_as_real!();

pub trait ToOwned {
    type Owned: Borrow<Self>;
    fn to_owned(&self) -> Self::Owned;
    fn clone_into(&self, target: &mut Self::Owned) {
        *target = Self::to_owned(self)
    }
}

impl ToOwned for str {
    type Owned = String;
    fn to_owned(&self) -> String {
        String(crate::utf8::copied(self))
    }
}

impl<T: Clone> ToOwned for [T] {
    type Owned = Vec<T>;
    fn to_owned(&self) -> Vec<T> {
        On::<[T]>::to_vec(self)
    }
    fn clone_into(&self, target: &mut Vec<T>) {
        target.assign(self)
    }
}

impl<T: Clone> ToOwned for T {
    type Owned = T;
    fn to_owned(&self) -> T {
        T::clone(self)
    }
    fn clone_into(&self, target: &mut T) {
        T::clone_from(target, self)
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

// `strings` has the impls for `Cow<str>`.
pub enum Cow<'a, B: ToOwned + ?Sized> {
    Borrowed(&'a B),
    Owned(B::Owned),
}

impl<B: ToOwned + ?Sized> Cow<'_, B> {
    pub fn to_mut(&mut self) -> &mut B::Owned {
        if let Cow::Borrowed(borrowed) = *self {
            *self = Cow::Owned(B::to_owned(borrowed))
        }
        match self {
            Cow::Owned(owned) => owned,
            Cow::Borrowed(_) => crate::hint::unreachable_unchecked(),
        }
    }
    pub fn into_owned(self) -> B::Owned {
        match self {
            Cow::Borrowed(borrowed) => B::to_owned(borrowed),
            Cow::Owned(owned) => owned,
        }
    }
}

impl<B: ToOwned + ?Sized> Deref for Cow<'_, B> {
    type Target = B;
    fn deref(&self) -> &B {
        match self {
            Cow::Borrowed(borrowed) => *borrowed,
            Cow::Owned(owned) => <B::Owned as Borrow<B>>::borrow(owned),
        }
    }
}

impl<B: ToOwned + ?Sized> Borrow<B> for Cow<'_, B> {
    fn borrow(&self) -> &B {
        Deref::deref(self)
    }
}

impl<B: ToOwned + ?Sized> AsRef<B> for Cow<'_, B> {
    fn as_ref(&self) -> &B {
        Deref::deref(self)
    }
}

impl<B: ToOwned + ?Sized> Clone for Cow<'_, B> {
    fn clone(&self) -> Self {
        match self {
            Cow::Borrowed(borrowed) => Cow::Borrowed(*borrowed),
            Cow::Owned(_) => Cow::Owned(B::to_owned(Deref::deref(self))),
        }
    }
    fn clone_from(&mut self, source: &Self) {
        match (self, source) {
            (Cow::Owned(target), Cow::Owned(_)) => B::clone_into(Deref::deref(source), target),
            (target, _) => *target = Clone::clone(source),
        }
    }
}

impl<B: ToOwned + ?Sized> Default for Cow<'_, B>
where
    B::Owned: Default,
{
    fn default() -> Self {
        Cow::Owned(Default::default())
    }
}

impl<'b, B: PartialEq<C> + ToOwned + ?Sized, C: ToOwned + ?Sized> PartialEq<Cow<'b, C>> for Cow<'_, B> {
    fn eq(&self, other: &Cow<'b, C>) -> bool {
        B::eq(Deref::deref(self), Deref::deref(other))
    }
}

impl<B: Eq + ToOwned + ?Sized> Eq for Cow<'_, B> {}

impl<B: PartialOrd + ToOwned + ?Sized> PartialOrd for Cow<'_, B> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        B::partial_cmp(Deref::deref(self), Deref::deref(other))
    }
}

impl<B: Ord + ToOwned + ?Sized> Ord for Cow<'_, B> {
    fn cmp(&self, other: &Self) -> Ordering {
        B::cmp(Deref::deref(self), Deref::deref(other))
    }
}

impl<B: Hash + ToOwned + ?Sized> Hash for Cow<'_, B> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        B::hash(Deref::deref(self), state)
    }
}

macro_rules! as_inside {
    ($($trait:ident)*) => {$(
        formats!($trait: [O: $trait + Borrow<B>, B: $trait + ToOwned<Owned = O> + ?Sized] Cow<'_, B>, |self, f| {
            match self {
                Cow::Borrowed(borrowed) => <B as $trait>::fmt(*borrowed, f),
                Cow::Owned(owned) => <O as $trait>::fmt(owned, f),
            }
        };);
    )*};
}

as_inside!(Display Debug);

conversions! {
    ['a, T: Clone] &'a [T] => Cow<'a, [T]>, |slice| Cow::Borrowed(slice);
    ['a, T: Clone, const N: usize] &'a [T; N] => Cow<'a, [T]>, |array| Cow::Borrowed(array);
    ['a, T: Clone] &'a Vec<T> => Cow<'a, [T]>, |vector| Cow::Borrowed(whole(vector));
    ['a, T: Clone] Vec<T> => Cow<'a, [T]>, |vector| Cow::Owned(vector);
    [T: Clone] Cow<'_, [T]> => Vec<T>, |slice| slice.into_owned();
    [T: Clone] Cow<'_, [T]> => Box<[T]>, |slice| slice.into_owned().into_boxed_slice();
}

impl<T: Clone> FromIterator<T> for Cow<'_, [T]> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Cow::Owned(Vec::from_iter(items))
    }
}

macro_rules! equalities {
    ($($type:ty),*) => {$(
        impl<T: PartialEq<U> + Clone, U> PartialEq<$type> for Cow<'_, [T]> {
            fn eq(&self, other: &$type) -> bool {
                <[T] as PartialEq<[U]>>::eq(Deref::deref(self), Deref::deref(other))
            }
        }
    )*};
}

equalities!(&[U], &mut [U], Vec<U>);
