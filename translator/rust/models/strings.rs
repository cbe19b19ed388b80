//! The traits of `String`, and the conversions and comparisons between the types that hold text.

use crate::borrow::{Borrow, BorrowMut, Cow};
use crate::convert::{AsMut, AsRef, TryFrom};
use crate::hash::{Hash, Hasher};
use crate::iter::{Extend, FromIterator};
use crate::ops::{Add, AddAssign, Deref, DerefMut, Index, IndexMut};
use crate::prelude::*;
use crate::sequence::{append_copies, element, empty, length, same_elements, whole};
use crate::slice::{Concat, Join};
use crate::str::TextIndex;
use crate::string::{text, Drain, FromUtf8Error, String};
use crate::utf8::*;
use crate::vec::Vec;

drops_as_real!();

impl Clone for String {
    fn clone(&self) -> String {
        duplicate(self)
    }
}

impl Default for String {
    fn default() -> String {
        String(empty())
    }
}

impl Deref for String {
    type Target = str;
    fn deref(&self) -> &str {
        text!(self)
    }
}

impl DerefMut for String {
    fn deref_mut(&mut self) -> &mut str {
        self.as_mut_str()
    }
}

macro_rules! views {
    ($($trait:ident $method:ident: $type:ty => $target:ty, |$self:ident: $this:ty| -> $result:ty $body:block)*) => {$(
        impl $trait<$target> for $type {
            fn $method($self: $this) -> $result $body
        }
    )*};
}

views! {
    AsRef as_ref: String => str, |self: &Self| -> &str { text!(self) }
    AsRef as_ref: String => [u8], |self: &Self| -> &[u8] { whole(&self.0) }
    AsRef as_ref: Drain<'_> => str, |self: &Self| -> &str { self.as_str() }
    AsRef as_ref: Drain<'_> => [u8], |self: &Self| -> &[u8] { bytes!(self.as_str()) }
    AsMut as_mut: String => str, |self: &mut Self| -> &mut str { self.as_mut_str() }
    Borrow borrow: String => str, |self: &Self| -> &str { text!(self) }
    BorrowMut borrow_mut: String => str, |self: &mut Self| -> &mut str { self.as_mut_str() }
}

impl<I: TextIndex> Index<I> for String {
    type Output = str;
    fn index(&self, index: I) -> &str {
        let (start, end) = index.checked(text!(self));
        cut!(text!(self), start, end)
    }
}

impl<I: TextIndex> IndexMut<I> for String {
    fn index_mut(&mut self, index: I) -> &mut str {
        IndexMut::index_mut(self.as_mut_str(), index)
    }
}

impl Add<&str> for String {
    type Output = String;
    fn add(mut self, other: &str) -> String {
        append_copies(&mut self.0, bytes!(other));
        self
    }
}

impl AddAssign<&str> for String {
    fn add_assign(&mut self, other: &str) {
        append_copies(&mut self.0, bytes!(other))
    }
}

/// The text of a value of each of the types.
macro_rules! text_of {
    (String $value:expr) => { text!($value) };
    (str $value:expr) => { &*$value };
    (pointer $value:expr) => { &**$value };
    (Cow $value:expr) => { Deref::deref($value) };
}

macro_rules! equalities {
    ($($one:ident $left:ty, $other:ident $right:ty;)*) => {$(
        impl<'a, 'b> PartialEq<$right> for $left {
            fn eq(&self, other: &$right) -> bool {
                let (one, other) = (bytes!(text_of!($one self)), bytes!(text_of!($other other)));
                length(one) == length(other) && same_elements(one, other)
            }
        }
    )*};
}

equalities! {
    String String, String String;
    String String, str str;
    String String, pointer &'a str;
    String String, Cow Cow<'a, str>;
    str str, String String;
    str str, Cow Cow<'a, str>;
    pointer &'a str, String String;
    pointer &'a str, Cow Cow<'b, str>;
    Cow Cow<'a, str>, String String;
    Cow Cow<'a, str>, str str;
    Cow Cow<'a, str>, pointer &'b str;
}

impl Eq for String {}

impl PartialOrd for String {
    fn partial_cmp(&self, other: &String) -> Option<Ordering> {
        Some(Ord::cmp(text!(self), text!(other)))
    }
}

impl Ord for String {
    fn cmp(&self, other: &String) -> Ordering {
        Ord::cmp(text!(self), text!(other))
    }
}

impl Hash for String {
    fn hash<H: Hasher>(&self, state: &mut H) {
        crate::hash::hash_text(whole(&self.0), state)
    }
}

macro_rules! conversions {
    ($([$($parameters:tt)*] $source:ty => $target:ty, |$value:ident| $result:expr;)*) => {$(
        impl<$($parameters)*> From<$source> for $target {
            fn from($value: $source) -> Self {
                $result
            }
        }
    )*};
}

pub(crate) use conversions;

conversions! {
    [] &str => String, |text| String(copied(text));
    [] &mut str => String, |text| String(copied(text));
    [] &String => String, |string| duplicate(string);
    [] Box<str> => String, |text| On::<str>::into_string(text);
    [] Cow<'_, str> => String, |text| text.into_owned();
    [] char => String, |character| {
        let mut encoded = empty();
        encode(&mut encoded, character);
        String(encoded)
    };
    [] &str => Vec<u8>, |text| copied(text);
    [] String => Vec<u8>, |string| string.0;
    [] &str => Box<str>, |text| String(copied(text)).into_boxed_str();
    [] &mut str => Box<str>, |text| String(copied(text)).into_boxed_str();
    [] String => Box<str>, |string| string.into_boxed_str();
    [] Cow<'_, str> => Box<str>, |text| text.into_owned().into_boxed_str();
    [] Box<str> => Box<[u8]>, |text| reinterpret(text);
    ['a] &'a str => Cow<'a, str>, |text| Cow::Borrowed(text);
    ['a] &'a String => Cow<'a, str>, |string| Cow::Borrowed(text!(string));
    ['a] String => Cow<'a, str>, |string| Cow::Owned(string);
}

impl TryFrom<Vec<u8>> for String {
    type Error = FromUtf8Error;
    fn try_from(bytes: Vec<u8>) -> Result<String, FromUtf8Error> {
        String::from_utf8(bytes)
    }
}

/// What a string can be collected from.
pub trait Fragment {
    /// The library reserves room for characters by their `size_hint`.
    const IS_CHARACTER: bool = false;
    /// It takes the first of the owned strings with `next`, to add the others to it.
    const IS_OWNED: bool = false;
    fn append_to(self, target: &mut Vec<u8>);
}

macro_rules! fragments {
    ($($type:ty: $($fact:ident)?, |$self:ident, $target:ident| $append:expr;)*) => {$(
        impl Fragment for $type {
            $(facts!($fact);)?
            fn append_to($self, $target: &mut Vec<u8>) {
                $append
            }
        }
    )*};
}

fragments! {
    char: IS_CHARACTER, |self, target| encode(target, self);
    &char: IS_CHARACTER, |self, target| encode(target, *self);
    &str: , |self, target| append_copies(target, bytes!(self));
    Box<str>: , |self, target| append_copies(target, bytes!(&*self));
    String: IS_OWNED, |self, target| append_copies(target, whole(&self.0));
    Cow<'_, str>: IS_OWNED, |self, target| append_copies(target, bytes!(Deref::deref(&self)));
}

impl<T: Fragment> Extend<T> for String {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        let mut items = items.into_iter();
        if T::IS_CHARACTER {
            self.reserve(items.size_hint().0)
        }
        if I::IntoIter::PURE {
            while let Some(item) = items.next() {
                item.append_to(&mut self.0)
            }
        } else {
            items.for_each(move |item| item.append_to(&mut self.0))
        }
    }
    fn extend_one(&mut self, item: T) {
        item.append_to(&mut self.0)
    }
    fn extend_reserve(&mut self, additional: usize) {
        if T::IS_CHARACTER {
            self.reserve(additional)
        }
    }
}

impl<T: Fragment> FromIterator<T> for String {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> String {
        let (mut items, mut string) = (items.into_iter(), String(empty()));
        if T::IS_OWNED {
            let Some(first) = items.next() else { return string };
            first.append_to(&mut string.0)
        }
        string.extend(items);
        string
    }
}

impl<T: Fragment> FromIterator<T> for Box<str> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        String::from_iter(items).into_boxed_str()
    }
}

impl<T: Fragment> FromIterator<T> for Cow<'_, str> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Cow::Owned(String::from_iter(items))
    }
}

impl<S: Borrow<str>> Concat<str> for [S] {
    type Output = String;
    fn concat(parts: &Self) -> String {
        joined(parts, "")
    }
}

impl<S: Borrow<str>> Join<&str> for [S] {
    type Output = String;
    fn join(parts: &Self, separator: &str) -> String {
        joined(parts, separator)
    }
}

fn joined<S: Borrow<str>>(parts: &[S], separator: &str) -> String {
    if is_users::<S>() {
        unsupported("joining values whose `Borrow<str>` is not the library's")
    }
    let (mut all, mut index) = (empty(), 0);
    while index < exact(length(parts)) {
        if index > 0 {
            append_copies(&mut all, bytes!(separator))
        }
        append_copies(&mut all, bytes!(S::borrow(element(parts, narrow(index)))));
        index += 1;
    }
    String(all)
}

impl<'a> AddAssign<Cow<'a, str>> for Cow<'a, str> {
    fn add_assign(&mut self, other: Cow<'a, str>) {
        if size!(Deref::deref(self)) == 0 {
            *self = other
        } else if size!(Deref::deref(&other)) > 0 {
            other.append_to(&mut self.to_mut().0)
        }
    }
}

impl<'a> AddAssign<&'a str> for Cow<'a, str> {
    fn add_assign(&mut self, other: &'a str) {
        self.add_assign(Cow::Borrowed(other))
    }
}

impl<'a, T> Add<T> for Cow<'a, str>
where
    Self: AddAssign<T>,
{
    type Output = Self;
    fn add(mut self, other: T) -> Self {
        self.add_assign(other);
        self
    }
}
