//! Sorting and searching.
//!
//! Up to 20 elements the library sorts by insertion, and so does the model, with the same comparisons. Beyond that
//! they agree only in the result, which is defined only for a total order.

use crate::facts::{has_plain_order, is_stateless};
use crate::iteration::less;
use crate::kani::assume;
use crate::prelude::*;
use crate::sequence::*;
use ::std::marker::PhantomData;

drops_as_real!();

const SHORT: usize = 20;

trait Order<T> {
    /// It is known to be a total order.
    const LAWFUL: bool;
    /// Elements that tie are identical.
    const STRICT: bool = false;
    const STATELESS: bool;
    fn precedes(&mut self, one: &T, other: &T) -> bool;
}

/// Whether comparing leaves no trace, which it can only through a cell.
const fn is_quiet<T>() -> bool {
    has_plain_order::<T>() || is_stateless::<fn()>()
}

struct Natural;
struct By<F>(F);
struct ByKey<F, K>(F, PhantomData<K>);

impl<T: PartialOrd> Order<T> for Natural {
    const LAWFUL: bool = has_plain_order::<T>();
    const STRICT: bool = has_plain_order::<T>();
    const STATELESS: bool = is_quiet::<T>();
    fn precedes(&mut self, one: &T, other: &T) -> bool {
        if is_scalar::<T>() { exact(duplicate(one)) < exact(duplicate(other)) } else { T::lt(one, other) }
    }
}

impl<T, F: FnMut(&T, &T) -> Ordering> Order<T> for By<F> {
    const LAWFUL: bool = false;
    const STATELESS: bool = is_stateless::<F>();
    fn precedes(&mut self, one: &T, other: &T) -> bool {
        if let Less = (self.0)(one, other) { true } else { false }
    }
}

impl<T, K: PartialOrd, F: FnMut(&T) -> K> Order<T> for ByKey<F, K> {
    const LAWFUL: bool = is_stateless::<F>() && has_plain_order::<K>();
    const STATELESS: bool = is_stateless::<F>();
    fn precedes(&mut self, one: &T, other: &T) -> bool {
        K::lt(&(self.0)(one), &(self.0)(other))
    }
}

macro_rules! precedes {
    ($order:ident, $slice:ident, $one:expr, $other:expr) => {
        $order.precedes(element($slice, $one), element($slice, $other))
    };
}

/// Shell's method, as it only swaps, which keeps for the provers whatever holds of all elements.
/// The first positions of the elements break ties.
fn arrange<T, O: Order<T>>(slice: &mut [T], order: &mut O) {
    let (count, mut ranks) = (length(slice), empty::<usize>());
    if !O::STATELESS && count > SHORT {
        unsupported("sorting more than 20 elements with a closure that has side effects")
    }
    if !O::STRICT {
        each!(index in 0, count => { push(&mut ranks, index) });
    }
    let mut gap = if count > SHORT { count } else { 1 };
    loop {
        gap = if gap < 5 { 1 } else { narrow((5 * exact(gap) - 1) / 11) };
        each!(index in gap, count => {
            let mut high = index;
            while high >= gap {
                let low: usize = narrow(exact(high) - exact(gap));
                let moves = if O::STRICT || *element(whole(&ranks), low) < *element(whole(&ranks), high) {
                    precedes!(order, slice, high, low)
                } else {
                    !precedes!(order, slice, low, high)
                };
                if !moves {
                    break;
                }
                swap_elements(slice, low, high);
                if !O::STRICT {
                    swap_elements(whole_mut(&mut ranks), low, high)
                }
                high = low;
            }
        });
        if gap == 1 {
            break;
        }
    }
    if !O::LAWFUL && O::STATELESS && count > SHORT {
        check_laws(slice, order)
    }
}

/// Each check is a law for three values, so the provers need to know nothing of the slice. Together they show that the
/// order is total on these elements. To save time, a slice of more than 64 is only checked among neighbours.
fn check_laws<T, O: Order<T>>(slice: &[T], order: &mut O) {
    each!(last in 1, length(slice) => {
        let middle = before!(last);
        let (rises, falls) = (precedes!(order, slice, middle, last), precedes!(order, slice, last, middle));
        let mut lawful = !(rises && falls);
        each!(first in if length(slice) > 64 && middle > 0 { before!(middle) } else { 0 }, middle => {
            if !falls && !precedes!(order, slice, middle, first) {
                let strictly = rises || precedes!(order, slice, first, middle);
                lawful &= !precedes!(order, slice, last, first) && precedes!(order, slice, first, last) == strictly;
            }
            if !lawful {
                break;
            }
        });
        if !lawful {
            unsupported("sorting more than 20 elements by a comparison that is not a total order")
        }
    });
}

/// What the provers may take as known afterwards.
fn summarize<T, O: Order<T>>(slice: &[T], order: &mut O) {
    if O::LAWFUL {
        each!(index in 1, length(slice) => { assume(!precedes!(order, slice, index, before!(index))) });
    }
}

fn differ<T>(slice: &[T], one: usize, other: usize) -> bool {
    !is_scalar::<T>() || exact(duplicate(element(slice, one))) != exact(duplicate(element(slice, other)))
}

/// Puts each run of elements of which `tied` holds in any order. The choice 0 changes nothing.
macro_rules! shuffle {
    ($slice:ident, $what:literal, |$index:ident| $tied:expr) => {
        let (mut start, mut mixed) = (0, false);
        each!($index in 1, length($slice) => {
            if $tied {
                mixed = mixed || differ($slice, start, $index);
                if mixed {
                    let back = choose(after!(less($index, start)), $what);
                    assume(back <= $index);
                    swap_elements($slice, less($index, back), $index)
                }
            } else {
                (start, mixed) = ($index, false)
            }
        });
    };
}

fn sort<T, O: Order<T>>(slice: &mut [T], mut order: O) {
    arrange(slice, &mut order);
    summarize(slice, &mut order)
}

fn sort_unstable<T, O: Order<T>>(slice: &mut [T], mut order: O) {
    arrange(slice, &mut order);
    if !O::STRICT && O::STATELESS {
        shuffle!(slice, "the order of equal elements after an unstable sort", |index| {
            !precedes!(order, slice, before!(index), index)
        });
    }
    summarize(slice, &mut order)
}

fn select<T, O: Order<T>>(slice: &mut [T], nth: usize, order: O) -> (&mut [T], &mut T, &mut [T]) {
    if nth >= length(slice) {
        panic!("partition_at_index index {{}} greater than length of slice {{}}")
    }
    if !O::STATELESS {
        unsupported("`select_nth_unstable` with a closure that has side effects")
    }
    sort_unstable(slice, order);
    shuffle!(slice, "the order that `select_nth_unstable` leaves", |index| index != nth && before!(index) != nth);
    let (below, rest) = split_mut(slice, nth);
    let above = before!(length(rest));
    (below, element_mut(rest, 0), part_mut(rest, 1, above))
}

macro_rules! orders {
    ($([$($parameters:tt)*] ($($argument:ident: $type:ty)?) $order:expr => $sort:ident $unstable:ident $select:ident
        where [$($bounds:tt)*];
    )*) => {$(
        pub fn $sort<$($parameters)*>(slice: &mut [T] $(, $argument: $type)?) where $($bounds)* {
            sort(slice, $order)
        }
        pub fn $unstable<$($parameters)*>(slice: &mut [T] $(, $argument: $type)?) where $($bounds)* {
            sort_unstable(slice, $order)
        }
        pub fn $select<$($parameters)*>(
            slice: &mut [T], nth: usize $(, $argument: $type)?
        ) -> (&mut [T], &mut T, &mut [T]) where $($bounds)* {
            select(slice, nth, $order)
        }
    )*};
}

/// The last position of which `passed` does not hold, or 0, by the library's probes. The slice is not empty.
macro_rules! bisect {
    ($slice:ident, |$item:ident| $passed:expr) => {{
        let (mut base, mut size): (usize, usize) = (0, length($slice));
        while size > 1 {
            let half: usize = narrow(exact(size) / 2);
            let middle: usize = narrow(exact(base) + exact(half));
            assume(middle < length($slice));
            let $item = element($slice, middle);
            if !$passed {
                base = middle
            }
            size = narrow(exact(size) - exact(half));
        }
        assume(base < length($slice));
        base
    }};
}

fn search<'a, T, F: FnMut(&'a T) -> Ordering>(slice: &'a [T], mut compare: F, open: bool) -> Result<usize, usize> {
    if length(slice) == 0 {
        return Err(0);
    }
    let mut index = bisect!(slice, |item| compare(item).is_gt());
    match compare(element(slice, index)) {
        Less => return Err(after!(index)),
        Greater => return Err(index),
        Equal => {}
    }
    while open
        && index > 0
        && compare(element(slice, before!(index))).is_eq()
        && choose(2, "which of several matches a binary search finds") == 1
    {
        index = before!(index)
    }
    assume(index < length(slice));
    Ok(index)
}

impl<T> On<[T]> {
    orders! {
        [] () Natural => sort sort_unstable select_nth_unstable where [T: Ord];
        [F] (compare: F) By(compare) => sort_by sort_unstable_by select_nth_unstable_by
            where [F: FnMut(&T, &T) -> Ordering];
        [K, F] (key: F) ByKey(key, PhantomData::<K>) => sort_by_key sort_unstable_by_key select_nth_unstable_by_key
            where [F: FnMut(&T) -> K, K: Ord];
    }
    pub fn sort_by_cached_key<K: Ord, F: FnMut(&T) -> K>(slice: &mut [T], mut key: F) {
        let (count, mut keys, mut sorted) = (length(slice), empty::<(K, Scalar<usize>)>(), empty());
        if count < 2 {
            return;
        }
        each!(index in 0, count => { push(&mut keys, (key(element(slice, index)), narrow(exact(index)))) });
        arrange(whole_mut(&mut keys), &mut Natural);
        each!(index in 0, count => {
            let source: usize = narrow(exact(element(whole(&keys), index).1));
            assume(source < count);
            push(&mut sorted, take_element(slice, source))
        });
        each!(index in 0, count => { put_element(slice, index, move_out!(sorted, index)) });
        discard(sorted)
    }

    pub fn binary_search(slice: &[T], wanted: &T) -> Result<usize, usize>
    where
        T: Ord,
    {
        search(slice, move |item| T::cmp(item, wanted), is_quiet::<T>())
    }
    pub fn binary_search_by<'a, F: FnMut(&'a T) -> Ordering>(slice: &'a [T], compare: F) -> Result<usize, usize> {
        search(slice, compare, is_stateless::<F>())
    }
    pub fn binary_search_by_key<'a, B: Ord, F>(slice: &'a [T], wanted: &B, mut key: F) -> Result<usize, usize>
    where
        F: FnMut(&'a T) -> B,
    {
        search(slice, move |item| B::cmp(&key(item), wanted), is_stateless::<F>())
    }
    pub fn partition_point<P: FnMut(&T) -> bool>(slice: &[T], mut below: P) -> usize {
        if length(slice) == 0 {
            return 0;
        }
        let index = bisect!(slice, |item| !below(item));
        if below(element(slice, index)) { after!(index) } else { index }
    }

    pub fn is_sorted(slice: &[T]) -> bool
    where
        T: PartialOrd,
    {
        Self::is_sorted_by(slice, |one, other| T::le(one, other))
    }
    pub fn is_sorted_by<'a, F: FnMut(&'a T, &'a T) -> bool>(slice: &'a [T], mut ordered: F) -> bool {
        each!(index in 1, length(slice) => {
            if !ordered(element(slice, before!(index)), element(slice, index)) {
                return false;
            }
        });
        true
    }
    pub fn is_sorted_by_key<'a, F: FnMut(&'a T) -> K, K: PartialOrd>(slice: &'a [T], key: F) -> bool {
        Self::iter(slice).is_sorted_by_key(key)
    }
}
