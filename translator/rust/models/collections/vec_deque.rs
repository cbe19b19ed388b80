use crate::allocation::{allocate, check_room};
use crate::facts::recall;
use crate::iter::{Extend, FromIterator};
use crate::iteration::less;
use crate::kani::assume;
use crate::ops::{Index, IndexMut, RangeBounds};
use crate::prelude::*;
use crate::sequence::*;
use crate::slice;
use crate::slice_index::bounded;
use crate::vec::{self, Vec};
use ::std::marker::PhantomData;

/// The elements are those from `head` on. The places before it are holes, or stale copies.
pub struct VecDeque<T> {
    items: Vec<T>,
    head: usize,
    /// Whether the library has promised that the elements lie in one slice.
    joined: bool,
}

pub struct Iter<'a, T>(slice::Iter<'a, T>);
pub struct IterMut<'a, T>(slice::IterMut<'a, T>);
pub struct IntoIter<T>(vec::IntoIter<T>);
pub struct Drain<'a, T>(vec::Drain<'a, T>);

impl<T> VecDeque<T> {
    pub const fn new() -> Self {
        VecDeque { items: empty(), head: 0, joined: false }
    }
    pub fn with_capacity(capacity: usize) -> Self {
        VecDeque { items: allocate(exact(capacity)), head: 0, joined: false }
    }
    unobserved_capacity!("`VecDeque::capacity`");
    pub fn reserve(&mut self, additional: usize) {
        check_room::<T>(exact(self.len()) + exact(additional));
        self.joined = false
    }
    pub fn reserve_exact(&mut self, additional: usize) {
        self.reserve(additional)
    }

    pub fn len(&self) -> usize {
        let end = self.items.len();
        assume(self.head <= end);
        narrow(exact(end) - exact(self.head))
    }
    pub fn is_empty(&self) -> bool {
        self.head >= length(whole(&self.items))
    }
    pub fn elements(&self) -> &[T] {
        part(whole(&self.items), self.head, self.len())
    }
    fn elements_mut(&mut self) -> &mut [T] {
        let count = self.len();
        part_mut(whole_mut(&mut self.items), self.head, count)
    }
    fn place(&self, index: usize) -> usize {
        narrow(exact(self.head) + exact(index))
    }
    pub fn get(&self, index: usize) -> Option<&T> {
        if index < self.len() { Some(element(whole(&self.items), self.place(index))) } else { None }
    }
    pub fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        if index < self.len() { Some(element_mut(self.elements_mut(), index)) } else { None }
    }
    pub fn front(&self) -> Option<&T> {
        if self.is_empty() { None } else { Some(element(whole(&self.items), self.head)) }
    }
    pub fn front_mut(&mut self) -> Option<&mut T> {
        self.get_mut(0)
    }
    pub fn back(&self) -> Option<&T> {
        if self.is_empty() { None } else { Some(element(whole(&self.items), before!(self.items.len()))) }
    }
    pub fn back_mut(&mut self) -> Option<&mut T> {
        if self.is_empty() { None } else { self.get_mut(before!(self.len())) }
    }
    pub fn swap(&mut self, one: usize, other: usize) {
        if one >= self.len() {
            panic!("assertion failed: i < self.len()")
        }
        if other >= self.len() {
            panic!("assertion failed: j < self.len()")
        }
        swap_elements(self.elements_mut(), one, other)
    }
    pub fn contains(&self, wanted: &T) -> bool
    where
        T: PartialEq,
    {
        On::<[T]>::contains(self.elements(), wanted)
    }

    pub fn push_back(&mut self, value: T) {
        push(&mut self.items, value);
        self.joined = false
    }
    pub fn push_front(&mut self, mut value: T) {
        if self.head == 0 {
            value = self.widen(value)
        }
        self.head = before!(self.head);
        put_element(whole_mut(&mut self.items), self.head, value);
        self.joined = false
    }
    /// Makes as many places in front as there are elements, and one. A place is made by putting a value there.
    fn widen(&mut self, mut value: T) -> T {
        let (count, gap) = (self.items.len(), after!(self.items.len()));
        let mut items = if is_copy::<T>() { repeat(duplicate(&value), gap) } else { empty() };
        if !is_copy::<T>() {
            each!(index in 0, gap => {
                push(&mut items, value);
                assume(index < items.len());
                value = take_element(whole_mut(&mut items), index)
            });
        }
        items.append(&mut self.items);
        assume(exact(items.len()) == exact(count) + exact(gap));
        (self.items, self.head) = (items, gap);
        value
    }
    pub fn push_back_mut(&mut self, value: T) -> &mut T {
        self.push_back(value);
        let last = before!(self.items.len());
        element_mut(whole_mut(&mut self.items), last)
    }
    pub fn push_front_mut(&mut self, value: T) -> &mut T {
        self.push_front(value);
        element_mut(whole_mut(&mut self.items), self.head)
    }
    pub fn pop_front(&mut self) -> Option<T> {
        let head = self.head;
        if head >= length(whole(&self.items)) {
            return None;
        }
        self.head = after!(head);
        Some(move_out!(self.items, head))
    }
    pub fn pop_back(&mut self) -> Option<T> {
        if self.head >= length(whole(&self.items)) { None } else { Some(pop(&mut self.items)) }
    }
    pub fn pop_front_if<F: FnOnce(&mut T) -> bool>(&mut self, wanted: F) -> Option<T> {
        if wanted(some!(self.front_mut())) { self.pop_front() } else { None }
    }
    pub fn pop_back_if<F: FnOnce(&mut T) -> bool>(&mut self, wanted: F) -> Option<T> {
        if wanted(some!(self.back_mut())) { self.pop_back() } else { None }
    }
    pub fn insert(&mut self, index: usize, value: T) {
        if index > self.len() {
            panic!("index out of bounds")
        }
        self.items.insert(self.place(index), value);
        self.joined = false
    }
    pub fn insert_mut(&mut self, index: usize, value: T) -> &mut T {
        self.insert(index, value);
        element_mut(self.elements_mut(), index)
    }
    pub fn remove(&mut self, index: usize) -> Option<T> {
        if index >= self.len() {
            None
        } else if index == 0 {
            self.pop_front()
        } else {
            Some(self.items.remove(self.place(index)))
        }
    }
    pub fn swap_remove_front(&mut self, index: usize) -> Option<T> {
        if index >= self.len() {
            return None;
        }
        swap_elements(self.elements_mut(), index, 0);
        self.pop_front()
    }
    pub fn swap_remove_back(&mut self, index: usize) -> Option<T> {
        if index >= self.len() { None } else { Some(self.items.swap_remove(self.place(index))) }
    }
    pub fn clear(&mut self) {
        *self = Self::new()
    }
    pub fn truncate(&mut self, count: usize) {
        if count < self.len() {
            self.items.truncate(self.place(count))
        }
    }

    /// The vector, with nothing before the elements.
    fn vector(&mut self) -> &mut Vec<T> {
        if self.head > 0 {
            assume(self.head <= self.items.len());
            let elements = self.items.split_off(self.head);
            discard(replace(&mut self.items, elements));
            self.head = 0
        }
        self.joined = false;
        &mut self.items
    }
    pub fn split_off(&mut self, at: usize) -> Self {
        if at > self.len() {
            panic!("`at` out of bounds")
        }
        VecDeque { items: self.items.split_off(self.place(at)), head: 0, joined: false }
    }
    pub fn append(&mut self, other: &mut Self) {
        self.items.append(other.vector());
        self.joined = false
    }
    pub fn drain<R: RangeBounds<usize>>(&mut self, range: R) -> Drain<'_, T> {
        Drain(self.vector().drain(range))
    }
    pub fn retain<F: FnMut(&T) -> bool>(&mut self, mut wanted: F) {
        self.retain_mut(move |value| wanted(value))
    }
    pub fn retain_mut<F: FnMut(&mut T) -> bool>(&mut self, mut wanted: F) {
        let (elements, mut kept) = (self.elements_mut(), 0);
        each!(index in 0, length(elements) => {
            if wanted(element_mut(elements, index)) {
                swap_elements(elements, kept, index);
                kept = after!(kept)
            }
        });
        self.truncate(kept)
    }
    pub fn resize_with<F: FnMut() -> T>(&mut self, count: usize, value: F) {
        self.vector().resize_with(count, value)
    }
    pub fn resize(&mut self, count: usize, value: T)
    where
        T: Clone,
    {
        self.vector().resize(count, value)
    }
    pub fn rotate_left(&mut self, count: usize) {
        if count > self.len() {
            panic!("assertion failed: n <= self.len()")
        }
        let total = self.len();
        each!(_step in 0, count => {
            if let Some(value) = self.pop_front() {
                self.push_back(value)
            }
        });
        assume(self.len() == total)
    }
    pub fn rotate_right(&mut self, count: usize) {
        if count > self.len() {
            panic!("assertion failed: n <= self.len()")
        }
        let total = self.len();
        each!(_step in 0, count => {
            if let Some(value) = self.pop_back() {
                self.push_front(value)
            }
        });
        assume(self.len() == total)
    }

    pub fn make_contiguous(&mut self) -> &mut [T] {
        self.joined = true;
        self.elements_mut()
    }
    /// How many elements come before the library's buffer wraps around. That is at least one, if there is one.
    fn seam(&self) -> usize {
        let count = self.len();
        if self.joined || count <= 1 {
            return count;
        }
        let step = exact(self.head) * 0x1_0000_0000_0000_0000 + exact(count);
        less(count, recall(&self.items, step, count, "where the buffer of a `VecDeque` wraps around"))
    }
    pub fn as_slices(&self) -> (&[T], &[T]) {
        slice::halves(self.elements(), self.seam())
    }
    pub fn as_mut_slices(&mut self) -> (&mut [T], &mut [T]) {
        let seam = self.seam();
        split_mut(self.elements_mut(), seam)
    }

    pub fn binary_search(&self, wanted: &T) -> Result<usize, usize>
    where
        T: Ord,
    {
        On::<[T]>::binary_search(self.elements(), wanted)
    }
    pub fn binary_search_by<'a, F: FnMut(&'a T) -> Ordering>(&'a self, compare: F) -> Result<usize, usize> {
        On::<[T]>::binary_search_by(self.elements(), compare)
    }
    pub fn binary_search_by_key<'a, B: Ord, F>(&'a self, wanted: &B, key: F) -> Result<usize, usize>
    where
        F: FnMut(&'a T) -> B,
    {
        On::<[T]>::binary_search_by_key(self.elements(), wanted, key)
    }
    pub fn partition_point<P: FnMut(&T) -> bool>(&self, before: P) -> usize {
        On::<[T]>::partition_point(self.elements(), before)
    }

    pub fn iter(&self) -> Iter<'_, T> {
        Iter(On::<[T]>::iter(self.elements()))
    }
    pub fn iter_mut(&mut self) -> IterMut<'_, T> {
        IterMut(On::<[T]>::iter_mut(self.elements_mut()))
    }
    pub fn range<R: RangeBounds<usize>>(&self, range: R) -> Iter<'_, T> {
        let (start, count) = bounded(range, self.len());
        Iter(On::<[T]>::iter(part(self.elements(), start, count)))
    }
    pub fn range_mut<R: RangeBounds<usize>>(&mut self, range: R) -> IterMut<'_, T> {
        let (start, count) = bounded(range, self.len());
        IterMut(On::<[T]>::iter_mut(part_mut(self.elements_mut(), start, count)))
    }
}

impl<T> Default for VecDeque<T> {
    fn default() -> Self {
        Self::new()
    }
}

cloned!([T: Clone] VecDeque<T>, |self| VecDeque { items: On::<[T]>::to_vec(self.elements()), head: 0, joined: false });

impl<T> crate::ops::Drop for VecDeque<T> {
    type Owned = T;
    fn drop(&mut self) {
        drop_in_place(self.elements_mut());
        truncate(&mut self.items, 0)
    }
}

impl<T> Index<usize> for VecDeque<T> {
    type Output = T;
    fn index(&self, index: usize) -> &T {
        if let Some(value) = self.get(index) { value } else { panic!("Out of bounds access") }
    }
}

impl<T> IndexMut<usize> for VecDeque<T> {
    fn index_mut(&mut self, index: usize) -> &mut T {
        if let Some(value) = self.get_mut(index) { value } else { panic!("Out of bounds access") }
    }
}

macro_rules! equalities {
    ($([$($parameters:tt)*] $type:ty: $element:ty, |$other:ident| $slice:expr;)*) => {$(
        impl<T: PartialEq<$element>, $($parameters)*> PartialEq<$type> for VecDeque<T> {
            fn eq(&self, $other: &$type) -> bool {
                <[T] as PartialEq<[$element]>>::eq(self.elements(), $slice)
            }
        }
    )*};
}

equalities! {
    [] VecDeque<T>: T, |other| other.elements();
    [U] Vec<U>: U, |other| whole(other);
    [U] &[U]: U, |other| *other;
    [U] &mut [U]: U, |other| &**other;
    [U, const N: usize] [U; N]: U, |other| other;
    [U, const N: usize] &[U; N]: U, |other| *other;
    [U, const N: usize] &mut [U; N]: U, |other| &**other;
}

lexicographic!(VecDeque<T>);

impl<T> Extend<T> for VecDeque<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        <Vec<T> as Extend<T>>::extend(&mut self.items, items);
        self.joined = false
    }
    fn extend_one(&mut self, item: T) {
        self.push_back(item)
    }
}

impl<'a, T: Copy + 'a> Extend<&'a T> for VecDeque<T> {
    fn extend<I: IntoIterator<Item = &'a T>>(&mut self, items: I) {
        <Self as Extend<T>>::extend(self, items.into_iter().copied::<T>())
    }
}

impl<T> FromIterator<T> for VecDeque<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        VecDeque { items: items.into_iter().into_vec(), head: 0, joined: false }
    }
}

// The library promises to keep the vector's buffer as it is.
impl<T> From<Vec<T>> for VecDeque<T> {
    fn from(items: Vec<T>) -> Self {
        VecDeque { items, head: 0, joined: true }
    }
}

impl<T, const N: usize> From<[T; N]> for VecDeque<T> {
    fn from(items: [T; N]) -> Self {
        VecDeque { items: reinterpret(items), head: 0, joined: false }
    }
}

impl<T> From<VecDeque<T>> for Vec<T> {
    fn from(mut deque: VecDeque<T>) -> Self {
        deque.vector();
        deque.items
    }
}

impl<T> crate::input::Input for VecDeque<T> {
    type Raw = Vec<T>;
    fn cook(items: Vec<T>) -> Self {
        VecDeque { items, head: 0, joined: false }
    }
}

iterable! {
    ['a, T] &'a VecDeque<T> => Iter<'a, T>: &'a T, iter;
    ['a, T] &'a mut VecDeque<T> => IterMut<'a, T>: &'a mut T, iter_mut;
}

impl<T> IntoIterator for VecDeque<T> {
    type Item = T;
    type IntoIter = IntoIter<T>;
    fn into_iter(self) -> IntoIter<T> {
        IntoIter(vec::IntoIter { front: self.head, back: self.items.len(), items: self.items })
    }
}

wrappers! { double:
    ['a, T] Iter<'a, T>: slice::Iter<'a, T> => &'a T, |value| value, last, random_access;
    ['a, T] IterMut<'a, T>: slice::IterMut<'a, T> => &'a mut T, |value| value, last, random_access;
    [T] IntoIter<T>: vec::IntoIter<T> => T, |value| value, last;
    ['a, T] Drain<'a, T>: vec::Drain<'a, T> => T, |value| value;
}

clones! {
    ['a, T] Iter<'a, T> { 0 }
    [T: Clone] IntoIter<T> { 0 }
}
