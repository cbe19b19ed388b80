//! `Debug` for the library's types, other than numbers, text, errors and the collections.

use crate::cmp::Reverse;
use crate::fmt::{formats, piece, wrote, Alignment, Debug, Display, Formatter, Result};
use crate::ops::{Bound, ControlFlow, Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};
use crate::prelude::*;
use crate::sequence::{element, length, whole};
use crate::slice;
use crate::vec::{self, Vec};

/// As `derive` shows a variant or a struct with one unnamed field.
pub fn wrapped<T: Debug>(f: &mut Formatter, name: &str, value: &T) -> Result {
    f.debug_tuple(name).item(value).finish()
}

formats! { Debug:
    [] bool, |self, f| Display::fmt(self, f);
    [] (), |self, f| f.pad("()");
    [] Infallible, |self, _f| match *self {};
    [T: ?Sized] ::std::marker::PhantomData<T>, |self, _f| unsupported("the text of a `PhantomData`");
    [] Ordering, |self, f| piece(f, match self {
        Less => "Less",
        Equal => "Equal",
        Greater => "Greater",
    });
    [] Alignment, |self, f| piece(f, match self {
        Alignment::Left => "Left",
        Alignment::Right => "Right",
        Alignment::Center => "Center",
    });
    [T: Debug] Reverse<T>, |self, f| wrapped(f, "Reverse", &self.0);
    [T: Debug] Option<T>, |self, f| match self {
        Some(value) => wrapped(f, "Some", value),
        None => piece(f, "None"),
    };
    [T: Debug, E: Debug] crate::result::Result<T, E>, |self, f| match self {
        Ok(value) => wrapped(f, "Ok", value),
        Err(error) => wrapped(f, "Err", error),
    };
    [B: Debug, C: Debug] ControlFlow<B, C>, |self, f| match self {
        ControlFlow::Continue(value) => wrapped(f, "Continue", value),
        ControlFlow::Break(value) => wrapped(f, "Break", value),
    };
    [T: Debug] Bound<T>, |self, f| match self {
        Bound::Included(value) => wrapped(f, "Included", value),
        Bound::Excluded(value) => wrapped(f, "Excluded", value),
        Bound::Unbounded => piece(f, "Unbounded"),
    };

    [] RangeFull, |self, f| piece(f, "..");
    [T: Debug] Range<T>, |self, f| range(f, Some(&self.start), "..", Some(&self.end));
    [T: Debug] RangeFrom<T>, |self, f| range(f, Some(&self.start), "..", None);
    [T: Debug] RangeTo<T>, |self, f| range(f, None, "..", Some(&self.end));
    [T: Debug] RangeToInclusive<T>, |self, f| range(f, None, "..=", Some(&self.end));
    [T: Debug] RangeInclusive<T>, |self, f| {
        wrote!(range(f, Some(&self.start), "..=", Some(&self.end)));
        if self.exhausted { piece(f, " (exhausted)") } else { Ok(()) }
    };

    [T: Debug] [T], |self, f| {
        let (mut list, mut index) = (f.debug_list(), 0);
        while index < exact(length(self)) {
            list.item(element(self, narrow(index)));
            index += 1;
        }
        list.finish()
    };
    [T: Debug, const N: usize] [T; N], |self, f| <[T] as Debug>::fmt(self, f);
    [T: Debug] slice::Iter<'_, T>, |self, f| wrapped(f, "Iter", &self.as_slice());
    [T: Debug] slice::IterMut<'_, T>, |self, f| wrapped(f, "IterMut", &self.as_slice());
    [T: Debug] vec::IntoIter<T>, |self, f| wrapped(f, "IntoIter", &self.as_slice());
    [T: Debug] Vec<T>, |self, f| <[T] as Debug>::fmt(whole(self), f);
}

fn range<T: Debug>(f: &mut Formatter, start: Option<&T>, dots: &str, end: Option<&T>) -> Result {
    if let Some(start) = start {
        wrote!(T::fmt(start, f));
    }
    wrote!(piece(f, dots));
    if let Some(end) = end { T::fmt(end, f) } else { Ok(()) }
}

macro_rules! tuples {
    ([$($name:ident $field:tt)*]) => {};
    ([$($name:ident $field:tt)*] $next:ident $next_field:tt $($rest:tt)*) => {
        formats! { Debug:
            [$($name: Debug,)* $next: Debug] ($($name,)* $next,), |self, f|
                f.debug_tuple("")$(.item(&self.$field))*.item(&self.$next_field).finish();
        }
        tuples!([$($name $field)* $next $next_field] $($rest)*);
    };
}

tuples!([] A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11);
