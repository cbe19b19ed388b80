//! Iterators over a borrowed array. Their types do not tell its length, so they hold a list.

use crate::iteration::{Hint, exactly};
use crate::prelude::*;

pub enum Items<T> {
    End,
    More(T, Box<Items<T>>),
}

impl<T> Items<T> {
    pub fn of<I: Iterator<Item = T>>(mut items: I) -> Self {
        if let Some(item) = items.next() { Items::More(item, Box::new(Items::of(items))) } else { Items::End }
    }
    fn length(&self) -> i128 {
        if let Items::More(_, rest) = self { 1 + rest.length() } else { 0 }
    }
    fn first(&mut self) -> Option<T> {
        let Items::More(item, rest) = replace(self, Items::End) else { return None };
        *self = *rest;
        Some(item)
    }
    fn last(&mut self) -> Option<T> {
        if let Items::More(_, rest) = self {
            if let item @ Some(_) = Items::last(rest) {
                return item;
            }
        }
        self.first()
    }
}

pub struct Iter<'a, T>(pub Items<&'a T>);
pub struct IterMut<'a, T>(pub Items<&'a mut T>);

macro_rules! iterators {
    ($($name:ident of $item:ty),*) => {$(
        impl<'a, T> Iterator for $name<'a, T> {
            type Item = $item;
            facts!(RANDOM_ACCESS, TRUSTED_LEN, FUSED, PURE);
            fn size_hint(&self) -> Hint {
                exactly(narrow(self.0.length()))
            }
            fn next(&mut self) -> Option<$item> {
                self.0.first()
            }
        }
        impl<'a, T> ExactSizeIterator for $name<'a, T> {}
        impl<'a, T> DoubleEndedIterator for $name<'a, T> {
            fn next_back(&mut self) -> Option<$item> {
                Items::last(&mut self.0)
            }
        }
    )*};
}

iterators!(Iter of &'a T, IterMut of &'a mut T);
