//! An array is a tuple in the core. The methods of slices are here too, for the calls whose receiver is an array.

use crate::iteration::{Hint, beyond, exactly};
use crate::prelude::*;
use crate::slice::{Iter, IterMut, Items};

pub fn from_fn<T, const N: usize, F: FnMut(usize) -> T>(element: F) -> [T; N] {
    loop {}
}

/// Each element of an array in a `Some`, or a reference to each of an array behind one.
fn elements<A, T, const N: usize>(array: A) -> [Option<T>; N] {
    loop {}
}

pub struct IntoIter<T, const N: usize> {
    items: [Option<T>; N],
    front: usize,
    back: usize,
}

fn iterate<A, T, const N: usize>(array: A) -> IntoIter<T, N> {
    IntoIter { items: elements(array), front: 0, back: N }
}

impl<T, const N: usize> Iterator for IntoIter<T, N> {
    type Item = T;
    facts!(TRUSTED_LEN, FUSED, PURE);
    const RANDOM_FOLD: bool = is_copy::<T>();
    const ONE_SHOT: bool = N <= 1;
    fn size_hint(&self) -> Hint {
        exactly(beyond(self.back, self.front))
    }
    fn next(&mut self) -> Option<T> {
        if self.front >= self.back {
            return None;
        }
        self.front += 1;
        replace(&mut self.items[self.front - 1], None)
    }
}

impl<T, const N: usize> DoubleEndedIterator for IntoIter<T, N> {
    fn next_back(&mut self) -> Option<T> {
        if self.front >= self.back {
            return None;
        }
        self.back -= 1;
        replace(&mut self.items[self.back], None)
    }
}

impl<T, const N: usize> ExactSizeIterator for IntoIter<T, N> {}

impl<T, const N: usize> IntoIterator for [T; N] {
    type Item = T;
    type IntoIter = IntoIter<T, N>;
    const LENGTH: i128 = N as i128;
    fn into_iter(self) -> IntoIter<T, N> {
        iterate(self)
    }
}

impl<'a, T, const N: usize> IntoIterator for &'a [T; N] {
    type Item = &'a T;
    type IntoIter = Iter<'a, T>;
    const LENGTH: i128 = N as i128;
    fn into_iter(self) -> Iter<'a, T> {
        Iter(Items::of(iterate::<_, _, N>(self)))
    }
}

impl<'a, T, const N: usize> IntoIterator for &'a mut [T; N] {
    type Item = &'a mut T;
    type IntoIter = IterMut<'a, T>;
    const LENGTH: i128 = N as i128;
    fn into_iter(self) -> IterMut<'a, T> {
        IterMut(Items::of(iterate::<_, _, N>(self)))
    }
}

/// `T`, if it is an array.
pub struct Array<T>(T);

impl<T, const N: usize> Array<[T; N]> {
    pub fn len(array: &[T; N]) -> usize {
        N
    }
    pub fn is_empty(array: &[T; N]) -> bool {
        N == 0
    }
    pub fn iter(array: &[T; N]) -> Iter<'_, T> {
        IntoIterator::into_iter(array)
    }
    pub fn iter_mut(array: &mut [T; N]) -> IterMut<'_, T> {
        IntoIterator::into_iter(array)
    }
    pub fn first(array: &[T; N]) -> Option<&T> {
        if N == 0 { None } else { Some(&array[0]) }
    }
    pub fn last(array: &[T; N]) -> Option<&T> {
        if N == 0 { None } else { Some(&array[N - 1]) }
    }
    pub fn first_mut(array: &mut [T; N]) -> Option<&mut T> {
        if N == 0 { None } else { Some(&mut array[0]) }
    }
    pub fn last_mut(array: &mut [T; N]) -> Option<&mut T> {
        if N == 0 { None } else { Some(&mut array[N - 1]) }
    }
    pub fn get<I>(array: &[T; N], index: usize) -> Option<&T> {
        if index < N { Some(&array[index]) } else { None }
    }
    pub fn get_mut<I>(array: &mut [T; N], index: usize) -> Option<&mut T> {
        if index < N { Some(&mut array[index]) } else { None }
    }
    pub fn contains(array: &[T; N], wanted: &T) -> bool
    where
        T: PartialEq,
    {
        iterate::<_, &T, N>(array).any(|element| T::eq(element, wanted))
    }
    pub fn swap(array: &mut [T; N], one: usize, other: usize) {
        let mut elements: [Option<&mut T>; N] = elements(array);
        let (one, other) = (replace(&mut elements[one], None), replace(&mut elements[other], None));
        if let (Some(one), Some(other)) = (one, other) {
            crate::mem::swap(one, other)
        }
    }
    pub fn reverse(array: &mut [T; N]) {
        let _: [(); N] = from_fn(|index| {
            if index < N / 2 {
                Self::swap(array, index, N - 1 - index)
            }
        });
    }
    pub fn each_ref(array: &[T; N]) -> [&T; N] {
        from_fn(|index| &array[index])
    }
    pub fn each_mut(array: &mut [T; N]) -> [&mut T; N] {
        let mut elements: [Option<&mut T>; N] = elements(array);
        from_fn(|index| replace(&mut elements[index], None).unwrap())
    }
    pub fn map<F: FnMut(T) -> U, U>(array: [T; N], mut function: F) -> [U; N] {
        let mut elements: [Option<T>; N] = elements(array);
        from_fn(|index| function(replace(&mut elements[index], None).unwrap()))
    }
}

impl<T: Clone, const N: usize> Clone for [T; N] {
    fn clone(&self) -> Self {
        from_fn(|index| T::clone(&self[index]))
    }
    fn clone_from(&mut self, source: &Self) {
        let _: [(); N] = from_fn(|index| T::clone_from(&mut self[index], &source[index]));
    }
}

impl<T: Default, const N: usize> Default for [T; N] {
    fn default() -> Self {
        from_fn(|_| T::default())
    }
}

impl<T: PartialEq<U>, U, const N: usize> PartialEq<[U; N]> for [T; N] {
    fn eq(&self, other: &[U; N]) -> bool {
        let mut equal = true;
        let _: [(); N] = from_fn(|index| equal = equal && !T::ne(&self[index], &other[index]));
        equal
    }
}

impl<T: PartialOrd, const N: usize> PartialOrd for [T; N] {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let mut order = Some(Equal);
        let _: [(); N] = from_fn(|index| {
            if let Some(Equal) = order {
                order = T::partial_cmp(&self[index], &other[index])
            }
        });
        order
    }
}

impl<T: Ord, const N: usize> Ord for [T; N] {
    fn cmp(&self, other: &Self) -> Ordering {
        let mut order = Equal;
        let _: [(); N] = from_fn(|index| {
            if let Equal = order {
                order = T::cmp(&self[index], &other[index])
            }
        });
        order
    }
}
