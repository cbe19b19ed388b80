use super::vec_deque::{self, VecDeque};
use crate::iter::{Extend, FromIterator};
use crate::iteration::{less, Hint};
use crate::prelude::*;
use crate::sequence::element;
use crate::vec::Vec;

pub struct LinkedList<T>(VecDeque<T>);

pub struct Iter<'a, T>(vec_deque::Iter<'a, T>);
pub struct IterMut<'a, T>(vec_deque::IterMut<'a, T>);
pub struct IntoIter<T>(vec_deque::IntoIter<T>);
/// With the index of the next element.
pub struct ExtractIf<'a, T, F>(&'a mut VecDeque<T>, usize, F);

macro_rules! forward {
    ($($method:ident(&$($mut:ident)? ; $($argument:ident)?) -> $result:ty;)*) => {$(
        pub fn $method(&$($mut)? self $(, $argument: T)?) -> $result {
            self.0.$method($($argument)?)
        }
    )*};
}

impl<T> LinkedList<T> {
    pub const fn new() -> Self {
        LinkedList(VecDeque::new())
    }
    forward! {
        len(&;) -> usize;
        is_empty(&;) -> bool;
        clear(&mut;) -> ();
        front(&;) -> Option<&T>;
        back(&;) -> Option<&T>;
        front_mut(&mut;) -> Option<&mut T>;
        back_mut(&mut;) -> Option<&mut T>;
        push_front(&mut; value) -> ();
        push_back(&mut; value) -> ();
        push_front_mut(&mut; value) -> &mut T;
        push_back_mut(&mut; value) -> &mut T;
        pop_front(&mut;) -> Option<T>;
        pop_back(&mut;) -> Option<T>;
    }
    pub fn append(&mut self, other: &mut Self) {
        self.0.append(&mut other.0)
    }
    pub fn split_off(&mut self, at: usize) -> Self {
        if at > self.len() {
            panic!("Cannot split off at a nonexistent index")
        }
        LinkedList(self.0.split_off(at))
    }
    pub fn contains(&self, wanted: &T) -> bool
    where
        T: PartialEq,
    {
        self.iter().any(|value| T::eq(value, wanted))
    }
    pub fn extract_if<F>(&mut self, wanted: F) -> ExtractIf<'_, T, F> {
        ExtractIf(&mut self.0, 0, wanted)
    }
    pub fn iter(&self) -> Iter<'_, T> {
        Iter(self.0.iter())
    }
    pub fn iter_mut(&mut self) -> IterMut<'_, T> {
        IterMut(self.0.iter_mut())
    }
}

impl<T> Default for LinkedList<T> {
    fn default() -> Self {
        Self::new()
    }
}

cloned!([T: Clone] LinkedList<T>, |self| LinkedList(self.0.clone()));

clones! {
    ['a, T] Iter<'a, T> { 0 }
    [T: Clone] IntoIter<T> { 0 }
}

impl<T: PartialEq> PartialEq for LinkedList<T> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && Iterator::eq(self.iter(), other.iter())
    }
}

lexicographic!(LinkedList<T>);

impl<T> Extend<T> for LinkedList<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        items.into_iter().for_each(move |item| self.0.push_back(item))
    }
}

impl<'a, T: Clone + 'a> Extend<&'a T> for LinkedList<T> {
    fn extend<I: IntoIterator<Item = &'a T>>(&mut self, items: I) {
        <Self as Extend<T>>::extend(self, items.into_iter().cloned::<T>())
    }
}

impl<T> FromIterator<T> for LinkedList<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut list = Self::new();
        <Self as Extend<T>>::extend(&mut list, items);
        list
    }
}

impl<T, const N: usize> From<[T; N]> for LinkedList<T> {
    fn from(items: [T; N]) -> Self {
        LinkedList(VecDeque::from(items))
    }
}

impl<T> crate::input::Input for LinkedList<T> {
    type Raw = Vec<T>;
    fn cook(items: Vec<T>) -> Self {
        LinkedList(VecDeque::from(items))
    }
}

iterable! {
    ['a, T] &'a LinkedList<T> => Iter<'a, T>: &'a T, iter;
    ['a, T] &'a mut LinkedList<T> => IterMut<'a, T>: &'a mut T, iter_mut;
}

impl<T> IntoIterator for LinkedList<T> {
    type Item = T;
    type IntoIter = IntoIter<T>;
    fn into_iter(self) -> IntoIter<T> {
        IntoIter(self.0.into_iter())
    }
}

wrappers! { double:
    ['a, T] Iter<'a, T>: vec_deque::Iter<'a, T> => &'a T, |value| value, last;
    ['a, T] IterMut<'a, T>: vec_deque::IterMut<'a, T> => &'a mut T, |value| value, last;
    [T] IntoIter<T>: vec_deque::IntoIter<T> => T, |value| value;
}

impl<'a, T, F: FnMut(&mut T) -> bool> Iterator for ExtractIf<'a, T, F> {
    type Item = T;
    facts!(QUIET_HINT);
    const FUSED: bool = false;
    fn next(&mut self) -> Option<T> {
        while !(self.2)(some!(self.0.get_mut(self.1))) {
            self.1 = after!(self.1)
        }
        self.0.remove(self.1)
    }
    fn size_hint(&self) -> Hint {
        (0, Some(crate::iteration::beyond(self.0.len(), self.1)))
    }
}
