//! What `Iterator` does with items whose order is open, such as those of a hash map.
//!
//! Trying each order takes n! runs. These take the items in one order, and choose only where another would matter.

use crate::iter::FromIterator;
use crate::iteration::less;
use crate::kani::assume;
use crate::prelude::*;
use crate::sequence::*;

drops_as_real!();

/// All orders of this many items can be tried.
const FEW: usize = 6;

/// For a consumer to which all orders are alike.
pub fn ignoring<I: Iterator>(mut items: I) -> I {
    items.ignore_order();
    items
}

pub fn ignored<I: Iterator>(items: &mut I) -> &mut I {
    items.ignore_order();
    items
}

pub struct Summing<I, S>(I, S);

impl<I: Iterator, S> Summing<I, S> {
    /// The total is an integer, and so the items are too, or references to them.
    pub const APPLIES: bool = is_scalar::<S>() && !is_users::<I::Item>() && (I::UNORDERED || lowest::<S>() == 0);
}

/// A sum can overflow on the way if its gains do, or its losses, since those may come first.
pub fn sum<I: Iterator, S>(items: I) -> S {
    let (gains, losses) = ignoring(items).fold((0, 0), |(gains, losses), item| {
        let number = if is_scalar::<I::Item>() { exact(item) } else { exact(duplicate(reinterpret::<_, &S>(item))) };
        if lowest::<S>() == 0 || number >= 0 { (gains + number, losses) } else { (gains, losses + number) }
    });
    let total = checked::<S>(gains + losses, "add");
    if (gains > highest::<S>() || losses < lowest::<S>()) && choose(2, "the order of a hash map or set") == 1 {
        checked::<S>(if losses < lowest::<S>() { losses } else { gains }, "add");
    }
    total
}

/// What a `step` without state stops at first. If all its stops are `alike`, the others are tried only for panics.
///
/// Nothing may use the iterator afterwards, since it is not known which items are left.
fn first_stop<I: Iterator, X, F>(items: &mut I, alike: bool, mut step: F) -> Option<X>
where
    F: FnMut(I::Item) -> Option<X>,
{
    items.ignore_order();
    let mut passed = false;
    while let Some(item) = items.next() {
        if let Some(stop) = step(item) {
            let last = crate::iteration::is_spent(items);
            if !(passed && alike) && (last || choose(2, "the order of a hash map or set") == 1) {
                return Some(stop);
            }
            passed = true
        }
    }
    assume(!passed);
    None
}

pub fn any<I: Iterator, F: FnMut(I::Item) -> bool>(items: &mut I, mut wanted: F) -> bool {
    first_stop(items, true, move |item| if wanted(item) { Some(()) } else { None }).is_some()
}

pub fn all<I: Iterator, F: FnMut(I::Item) -> bool>(items: &mut I, mut wanted: F) -> bool {
    first_stop(items, true, move |item| if wanted(item) { None } else { Some(()) }).is_none()
}

pub fn find<I: Iterator, P: FnMut(&I::Item) -> bool>(items: &mut I, mut wanted: P) -> Option<I::Item> {
    first_stop(items, false, move |item| if wanted(&item) { Some(item) } else { None })
}

pub fn find_map<I: Iterator, B, F: FnMut(I::Item) -> Option<B>>(items: &mut I, function: F) -> Option<B> {
    first_stop(items, false, function)
}

/// The greatest or the least item. That can be any of the best, provided that they are equal among themselves and that
/// each is better than all the rest.
pub fn best<I: Iterator, F>(items: I, better: Ordering, mut compare: F) -> Option<I::Item>
where
    F: FnMut(&I::Item, &I::Item) -> Ordering,
{
    let mut all = ignoring(items).into_vec();
    let (items, count, better) = (whole(&all), all.len(), variant_number(&better));
    if count == 0 {
        return None;
    }
    let mut lead = |one: usize, other: usize| {
        assume(one < count && other < count);
        variant_number(&compare(element(items, one), element(items, other))) * better
    };
    let mut leader = 0;
    each!(index in 1, count => {
        if lead(leader, index) < 0 {
            leader = index
        }
    });
    let mut tied = empty();
    each!(index in 0, count => {
        if index == leader || lead(leader, index) == 0 {
            push(&mut tied, index)
        }
    });
    assume(!tied.is_empty());
    let tie = if tied.len() > 1 { choose(tied.len(), "the order of a hash map or set") } else { 0 };
    let winner = *element(whole(&tied), tie);
    each!(index in 0, count => {
        let wanted = if index == leader || lead(leader, index) == 0 { 0 } else { 1 };
        if index != winner && (lead(winner, index) != wanted || lead(index, winner) != -wanted) {
            unsupported("the greatest or least of items in an open order, by a comparison that is no total order")
        }
    });
    assume(winner < count);
    Some(all.swap_remove(winner))
}

/// Puts the item at `index` in any place from `start` on. Done for each in turn, that gives every order.
fn stir<T>(items: &mut [T], start: usize, index: usize) {
    let back = choose(after!(less(index, start)), "the order of a hash map or set");
    assume(back <= index);
    swap_elements(items, less(index, back), index)
}

/// `collect`, after a filter. Where the whole has too many orders to try, those of the items that pass may be few.
pub fn selection<I: Iterator, B: FromIterator<I::Item>>(mut items: I) -> B {
    let many = if let (_, Some(0..=FEW)) = items.size_hint() { false } else { true };
    if many {
        items.ignore_order()
    }
    let mut passed = items.into_vec();
    let slice = whole_mut(&mut passed);
    each!(index in 1, if many { length(slice) } else { 0 } => { stir(slice, 0, index) });
    B::from_iter(passed)
}

/// For items that were collected in one order of many. With a total order, only that of equal ones stays open.
pub fn sort_by<T, F: FnMut(&T, &T) -> Ordering>(items: &mut [T], mut compare: F) {
    On::<[T]>::sort_by(items, &mut compare);
    let mut order = |items: &[T], one, other| variant_number(&compare(element(items, one), element(items, other)));
    each!(one in 0, length(items) => {
        let mut wanted = 0;
        each!(other in after!(one), length(items) => {
            if order(items, before!(other), other) != 0 {
                wanted = -1
            }
            if order(items, one, other) != wanted || order(items, other, one) != -wanted {
                unsupported("sorting items in an open order, by a comparison that is no total order")
            }
        })
    });
    let mut start = 0;
    each!(index in 1, length(items) => {
        if order(items, before!(index), index) == 0 { stir(items, start, index) } else { start = index }
    })
}

pub fn sort_by_key<T, K: Ord, F: FnMut(&T) -> K>(items: &mut [T], mut key: F) {
    sort_by(items, move |one, other| K::cmp(&key(one), &key(other)))
}
