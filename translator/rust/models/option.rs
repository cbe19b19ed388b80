use crate::ops::{ControlFlow, Deref, DerefMut, FromResidual, Try};
use crate::prelude::*;

drops_as_real!();

pub enum Option<T> {
    None,
    Some(T),
}

impl<T> Option<T> {
    pub fn is_some(&self) -> bool {
        if let Some(_) = self { true } else { false }
    }
    pub fn is_none(&self) -> bool {
        if let None = self { true } else { false }
    }
    pub fn is_some_and<F: FnOnce(T) -> bool>(self, test: F) -> bool {
        self.map_or(false, test)
    }
    pub fn is_none_or<F: FnOnce(T) -> bool>(self, test: F) -> bool {
        self.map_or(true, test)
    }

    pub fn as_ref(&self) -> Option<&T> {
        if let Some(value) = self { Some(value) } else { None }
    }
    pub fn as_mut(&mut self) -> Option<&mut T> {
        if let Some(value) = self { Some(value) } else { None }
    }
    pub fn as_deref(&self) -> Option<&T::Target>
    where
        T: Deref,
    {
        if let Some(value) = self { Some(T::deref(value)) } else { None }
    }
    pub fn as_deref_mut(&mut self) -> Option<&mut T::Target>
    where
        T: DerefMut,
    {
        if let Some(value) = self { Some(T::deref_mut(value)) } else { None }
    }

    pub fn as_slice(&self) -> &[T] {
        if !is_copy::<T>() {
            unsupported("`Option::as_slice`, for a value that is not `Copy`")
        }
        let mut items = crate::sequence::empty();
        if let Some(value) = self {
            crate::sequence::push(&mut items, duplicate(value))
        }
        crate::sequence::whole(leak(items))
    }

    pub fn unwrap(self) -> T {
        if let Some(value) = self { value } else { panic!("called `Option::unwrap()` on a `None` value") }
    }
    pub fn expect(self, message: &str) -> T {
        if let Some(value) = self { value } else { panic!("{}", message) }
    }
    pub fn unwrap_unchecked(self) -> T {
        crate::hint::required(self)
    }
    pub fn unwrap_or(self, fallback: T) -> T {
        if let Some(value) = self { value } else { fallback }
    }
    pub fn unwrap_or_else<F: FnOnce() -> T>(self, fallback: F) -> T {
        if let Some(value) = self { value } else { fallback() }
    }
    pub fn unwrap_or_default(self) -> T
    where
        T: Default,
    {
        if let Some(value) = self { value } else { T::default() }
    }

    pub fn map<U, F: FnOnce(T) -> U>(self, function: F) -> Option<U> {
        if let Some(value) = self { Some(function(value)) } else { None }
    }
    pub fn map_or<U, F: FnOnce(T) -> U>(self, fallback: U, function: F) -> U {
        if let Some(value) = self { function(value) } else { fallback }
    }
    pub fn map_or_else<U, D: FnOnce() -> U, F: FnOnce(T) -> U>(self, fallback: D, function: F) -> U {
        if let Some(value) = self { function(value) } else { fallback() }
    }
    pub fn inspect<F: FnOnce(&T)>(self, action: F) -> Self {
        if let Some(value) = &self {
            action(value)
        }
        self
    }
    pub fn ok_or<E>(self, error: E) -> Result<T, E> {
        if let Some(value) = self { Ok(value) } else { Err(error) }
    }
    pub fn ok_or_else<E, F: FnOnce() -> E>(self, error: F) -> Result<T, E> {
        if let Some(value) = self { Ok(value) } else { Err(error()) }
    }

    pub fn and<U>(self, other: Option<U>) -> Option<U> {
        if let Some(_) = self { other } else { None }
    }
    pub fn and_then<U, F: FnOnce(T) -> Option<U>>(self, function: F) -> Option<U> {
        if let Some(value) = self { function(value) } else { None }
    }
    pub fn filter<P: FnOnce(&T) -> bool>(self, wanted: P) -> Self {
        let Some(value) = self else { return None };
        if wanted(&value) { Some(value) } else { None }
    }
    pub fn or(self, other: Self) -> Self {
        if let Some(_) = self { self } else { other }
    }
    pub fn or_else<F: FnOnce() -> Self>(self, other: F) -> Self {
        if let Some(_) = self { self } else { other() }
    }
    pub fn xor(self, other: Self) -> Self {
        match (self, other) {
            (only, None) | (None, only) => only,
            _ => None,
        }
    }
    pub fn zip<U>(self, other: Option<U>) -> Option<(T, U)> {
        if let (Some(one), Some(other)) = (self, other) { Some((one, other)) } else { None }
    }

    pub fn take(&mut self) -> Self {
        replace(self, None)
    }
    pub fn take_if<P: FnOnce(&mut T) -> bool>(&mut self, wanted: P) -> Self {
        if self.as_mut().map_or(false, wanted) { self.take() } else { None }
    }
    pub fn replace(&mut self, value: T) -> Self {
        replace(self, Some(value))
    }
    pub fn insert(&mut self, value: T) -> &mut T {
        *self = Some(value);
        filled(self)
    }
    pub fn get_or_insert(&mut self, value: T) -> &mut T {
        self.get_or_insert_with(|| value)
    }
    pub fn get_or_insert_with<F: FnOnce() -> T>(&mut self, value: F) -> &mut T {
        if let None = self {
            *self = Some(value())
        }
        filled(self)
    }

    pub fn get_or_insert_default(&mut self) -> &mut T
    where
        T: Default,
    {
        self.get_or_insert_with(T::default)
    }
    pub fn iter(&self) -> Iter<'_, T> {
        Iter(self.as_ref())
    }
    pub fn iter_mut(&mut self) -> IterMut<'_, T> {
        IterMut(self.as_mut())
    }
}

macro_rules! behind {
    ($($reference:ty),*) => {$(
        impl<T> Option<$reference> {
            pub fn copied(self) -> Option<T>
            where
                T: Copy,
            {
                if let Some(value) = self { Some(*value) } else { None }
            }
            pub fn cloned(self) -> Option<T>
            where
                T: Clone,
            {
                if let Some(value) = self { Some(T::clone(value)) } else { None }
            }
        }
    )*};
}

behind!(&T, &mut T);

impl<T, U> Option<(T, U)> {
    pub fn unzip(self) -> (Option<T>, Option<U>) {
        if let Some((one, other)) = self { (Some(one), Some(other)) } else { (None, None) }
    }
}

impl<T> Option<Option<T>> {
    pub fn flatten(self) -> Option<T> {
        self.unwrap_or(None)
    }
}

impl<T, E> Option<Result<T, E>> {
    pub fn transpose(self) -> Result<Option<T>, E> {
        if let Some(result) = self { result.map(Some) } else { Ok(None) }
    }
}

// `sources` has their impls.
pub struct IntoIter<T>(pub Option<T>);
pub struct Iter<'a, T>(pub Option<&'a T>);
pub struct IterMut<'a, T>(pub Option<&'a mut T>);

impl<T> Try for Option<T> {
    type Output = T;
    type Residual = Option<Infallible>;
    fn from_output(output: T) -> Self {
        Some(output)
    }
    fn branch(self) -> ControlFlow<Option<Infallible>, T> {
        if let Some(value) = self { ControlFlow::Continue(value) } else { ControlFlow::Break(None) }
    }
}

impl<T> FromResidual<Option<Infallible>> for Option<T> {
    fn from_residual(_residual: Option<Infallible>) -> Self {
        None
    }
}

impl<T> From<T> for Option<T> {
    fn from(value: T) -> Self {
        Some(value)
    }
}

impl<'a, T> From<&'a Option<T>> for Option<&'a T> {
    fn from(option: &'a Option<T>) -> Self {
        option.as_ref()
    }
}

impl<'a, T> From<&'a mut Option<T>> for Option<&'a mut T> {
    fn from(option: &'a mut Option<T>) -> Self {
        option.as_mut()
    }
}

impl<T> Default for Option<T> {
    fn default() -> Self {
        None
    }
}

impl<T: Clone> Clone for Option<T> {
    fn clone_from(&mut self, source: &Self) {
        match (self, source) {
            (Some(target), Some(source)) => T::clone_from(target, source),
            (target, _) => *target = Self::clone(source),
        }
    }
    fn clone(&self) -> Self {
        if let Some(value) = self { Some(T::clone(value)) } else { None }
    }
}

impl<T: PartialEq> PartialEq for Option<T> {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Some(one), Some(other)) => T::eq(one, other),
            (None, None) => true,
            _ => false,
        }
    }
}

impl<T: Eq> Eq for Option<T> {}

impl<T: PartialOrd> PartialOrd for Option<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Some(one), Some(other)) => T::partial_cmp(one, other),
            _ => Some(by_variant(self, other)),
        }
    }
}

impl<T: Ord> Ord for Option<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Some(one), Some(other)) => T::cmp(one, other),
            _ => by_variant(self, other),
        }
    }
}

pub fn by_variant<T>(one: &T, other: &T) -> Ordering {
    let (one, other) = (variant_number(one), variant_number(other));
    if one < other { Less } else if one == other { Equal } else { Greater }
}

/// Without a panic that the provers would have to rule out.
fn filled<T>(option: &mut Option<T>) -> &mut T {
    let Some(value) = option else {
        crate::kani::assume(false);
        loop {}
    };
    value
}
