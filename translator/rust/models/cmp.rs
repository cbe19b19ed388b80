use crate::prelude::*;

drops_as_real!();

#[repr(i8)]
pub enum Ordering {
    Less = -1,
    Equal = 0,
    Greater = 1,
}

impl Ordering {
    pub fn is_eq(self) -> bool {
        if let Equal = self { true } else { false }
    }
    pub fn is_lt(self) -> bool {
        if let Less = self { true } else { false }
    }
    pub fn is_gt(self) -> bool {
        if let Greater = self { true } else { false }
    }
    pub fn is_ne(self) -> bool {
        !self.is_eq()
    }
    pub fn is_le(self) -> bool {
        !self.is_gt()
    }
    pub fn is_ge(self) -> bool {
        !self.is_lt()
    }
    pub fn reverse(self) -> Ordering {
        match self {
            Less => Greater,
            Equal => Equal,
            Greater => Less,
        }
    }
    pub fn then(self, other: Ordering) -> Ordering {
        if let Equal = self { other } else { self }
    }
    pub fn then_with<F: FnOnce() -> Ordering>(self, other: F) -> Ordering {
        if let Equal = self { other() } else { self }
    }
}

pub struct Reverse<T>(pub T);

pub trait PartialEq<Rhs: ?Sized = Self> {
    fn eq(&self, other: &Rhs) -> bool;
    fn ne(&self, other: &Rhs) -> bool {
        !self.eq(other)
    }
}

pub trait Eq {}

pub trait PartialOrd<Rhs: ?Sized = Self> {
    fn partial_cmp(&self, other: &Rhs) -> Option<Ordering>;
    fn lt(&self, other: &Rhs) -> bool {
        if let Some(Less) = self.partial_cmp(other) { true } else { false }
    }
    fn le(&self, other: &Rhs) -> bool {
        if let Some(Less | Equal) = self.partial_cmp(other) { true } else { false }
    }
    fn gt(&self, other: &Rhs) -> bool {
        if let Some(Greater) = self.partial_cmp(other) { true } else { false }
    }
    fn ge(&self, other: &Rhs) -> bool {
        if let Some(Greater | Equal) = self.partial_cmp(other) { true } else { false }
    }
}

pub trait Ord: PartialOrd {
    fn cmp(&self, other: &Self) -> Ordering;
    fn max(self, other: Self) -> Self
    where
        Self: Sized,
    {
        if Self::lt(&other, &self) { self } else { other }
    }
    fn min(self, other: Self) -> Self
    where
        Self: Sized,
    {
        if Self::lt(&other, &self) { other } else { self }
    }
    fn clamp(self, min: Self, max: Self) -> Self
    where
        Self: Sized,
    {
        if !Self::le(&min, &max) {
            panic!("assertion failed: min <= max")
        }
        if Self::lt(&self, &min) {
            min
        } else if Self::gt(&self, &max) {
            max
        } else {
            self
        }
    }
}

pub fn max<T: Ord>(one: T, other: T) -> T {
    T::max(one, other)
}

pub fn min<T: Ord>(one: T, other: T) -> T {
    T::min(one, other)
}

pub fn max_by<T, F: FnOnce(&T, &T) -> Ordering>(one: T, other: T, compare: F) -> T {
    if compare(&one, &other).is_gt() { one } else { other }
}

pub fn min_by<T, F: FnOnce(&T, &T) -> Ordering>(one: T, other: T, compare: F) -> T {
    if compare(&one, &other).is_le() { one } else { other }
}

pub fn max_by_key<T, F: FnMut(&T) -> K, K: Ord>(one: T, other: T, mut key: F) -> T {
    if K::lt(&key(&other), &key(&one)) { one } else { other }
}

pub fn min_by_key<T, F: FnMut(&T) -> K, K: Ord>(one: T, other: T, mut key: F) -> T {
    if K::lt(&key(&other), &key(&one)) { other } else { one }
}

macro_rules! by_number {
    ($number:ident: [$($parameter:ident)?] $type:ty { $($more:tt)* }) => {
        impl<$($parameter)?> PartialEq for $type {
            fn eq(&self, other: &Self) -> bool {
                $number!(self) == $number!(other)
            }
            fn ne(&self, other: &Self) -> bool {
                $number!(self) != $number!(other)
            }
        }
        impl<$($parameter)?> Eq for $type {}
        impl<$($parameter)?> PartialOrd for $type {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                Some(Self::cmp(self, other))
            }
            fn lt(&self, other: &Self) -> bool {
                $number!(self) < $number!(other)
            }
            fn le(&self, other: &Self) -> bool {
                $number!(self) <= $number!(other)
            }
            fn gt(&self, other: &Self) -> bool {
                $number!(self) > $number!(other)
            }
            fn ge(&self, other: &Self) -> bool {
                $number!(self) >= $number!(other)
            }
        }
        impl<$($parameter)?> Ord for $type {
            fn cmp(&self, other: &Self) -> Ordering {
                let (one, other) = ($number!(self), $number!(other));
                if one < other { Less } else if one == other { Equal } else { Greater }
            }
            $($more)*
        }
    };
}

macro_rules! of_scalar {
    ($value:expr) => {
        exact(*$value)
    };
}

macro_rules! of_variant {
    ($value:expr) => {
        variant_number($value)
    };
}

by_number!(of_scalar: [T] Scalar<T> {
    fn clamp(self, min: Self, max: Self) -> Self {
        if exact(min) > exact(max) {
            if highest::<T>() == 1 { panic!("assertion failed: min <= max") } else { panic!("min > max") }
        }
        if exact(self) < exact(min) { min } else if exact(self) > exact(max) { max } else { self }
    }
});
by_number!(of_variant: [] Ordering {});

impl PartialEq for str {
    fn eq(&self, other: &str) -> bool {
        let (one, other): (&[u8], &[u8]) = (reinterpret(self), reinterpret(other));
        crate::sequence::length(one) == crate::sequence::length(other) && crate::sequence::same_elements(one, other)
    }
}

macro_rules! forward {
    ($trait:ident: $($method:ident -> $result:ty),*; $right:ty) => {$(
        fn $method(&self, other: &$right) -> $result {
            <A as $trait<_>>::$method(&**self, &**other)
        }
    )*};
}

macro_rules! equal_through {
    ($([$($parameter:ident)?] $left:ty, $right:ty, $target:ty);*) => {$(
        impl<A: PartialEq<$target> + ?Sized, $($parameter: ?Sized)?> PartialEq<$right> for $left {
            forward!(PartialEq: eq -> bool, ne -> bool; $right);
        }
    )*};
}

macro_rules! ordered_through {
    ($([$($parameter:ident)?] $left:ty, $right:ty, $target:ty);*) => {$(
        impl<A: PartialOrd<$target> + ?Sized, $($parameter: ?Sized)?> PartialOrd<$right> for $left {
            forward!(PartialOrd: partial_cmp -> Option<Ordering>,
                lt -> bool, le -> bool, gt -> bool, ge -> bool; $right);
        }
        impl<A: Eq + ?Sized> Eq for $left {}
        impl<A: Ord + ?Sized> Ord for $left {
            fn cmp(&self, other: &Self) -> Ordering {
                A::cmp(&**self, &**other)
            }
        }
    )*};
}

equal_through!([B] &A, &B, B; [B] &mut A, &mut B, B; [B] &A, &mut B, B; [B] &mut A, &B, B; [] Box<A>, Box<A>, A);
ordered_through!([B] &A, &B, B; [B] &mut A, &mut B, B; [] Box<A>, Box<A>, A);
