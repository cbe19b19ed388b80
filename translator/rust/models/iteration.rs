//! What the models of iterators share.

use crate::ops::ControlFlow::{self, *};
use crate::prelude::*;

drops_as_real!();

pub type Hint = (usize, Option<usize>);

pub fn endless() -> Hint {
    (narrow(highest::<usize>()), None)
}

pub fn exactly(length: usize) -> Hint {
    (length, Some(length))
}

/// The hint for a number of items that may be too large for it.
pub fn hint_for(length: i128) -> Hint {
    if length > highest::<usize>() {
        endless()
    } else {
        exactly(narrow(length))
    }
}

pub fn added(one: Hint, other: Hint) -> Hint {
    let upper = if let (Some(one), Some(other)) = (one.1, other.1) { fitting(exact(one) + exact(other)) } else { None };
    (saturate(exact(one.0) + exact(other.0)), upper)
}

pub fn is_spent<I: Iterator>(items: &I) -> bool {
    if let (_, Some(0)) = items.size_hint() {
        true
    } else {
        false
    }
}

pub fn least(one: usize, other: usize) -> usize {
    if one < other {
        one
    } else {
        other
    }
}

/// A difference that is known not to be negative.
pub fn less(one: usize, other: usize) -> usize {
    narrow(exact(one) - exact(other))
}

/// The difference, or zero.
pub fn beyond(one: usize, other: usize) -> usize {
    if one > other {
        less(one, other)
    } else {
        0
    }
}

/// A position that was computed from `len`. The library has no overflow check there, and the user's `len` may be wrong.
pub fn position_in<I: Iterator>(position: i128) -> usize {
    if I::TRUSTED_LEN || I::PURE {
        narrow(position)
    } else {
        wrap(position)
    }
}

pub fn counted<I: Iterator>(count: usize, more: usize) -> usize {
    if I::COUNTABLE {
        narrow(exact(count) + exact(more))
    } else {
        count + more
    }
}

pub fn finished<B>(flow: ControlFlow<Infallible, B>) -> B {
    match flow {
        Continue(total) => total,
        Break(never) => match never {},
    }
}

pub fn stop_at<X>(found: Option<X>) -> ControlFlow<X> {
    if let Some(found) = found {
        Break(found)
    } else {
        Continue(())
    }
}

/// An adapter may end the walk of the iterator inside it and yet finish its own, with `Break(Continue(total))`.
pub type Nested<X, B> = ControlFlow<ControlFlow<X, B>, B>;

pub fn nested<X, B>(flow: ControlFlow<X, B>) -> Nested<X, B> {
    match flow {
        Continue(total) => Continue(total),
        Break(stop) => Break(Break(stop)),
    }
}

pub fn unnested<X, B>(flow: Nested<X, B>) -> ControlFlow<X, B> {
    match flow {
        Continue(total) => Continue(total),
        Break(flow) => flow,
    }
}

/// A step that ends the walk after `left` items.
pub fn count_down(left: usize) -> ControlFlow<(), usize> {
    if left <= 1 {
        Break(())
    } else {
        Continue(less(left, 1))
    }
}

pub fn missing(flow: ControlFlow<(), usize>) -> usize {
    if let Continue(left) = flow {
        left
    } else {
        0
    }
}

/// Asks an iterator that is given up once it has answered `None`.
pub fn ask_or_clear<I, T, F: FnOnce(&mut I) -> Option<T>>(slot: &mut Option<I>, ask: F) -> Option<T> {
    let answer = ask(some!(slot));
    if let None = answer {
        *slot = None
    }
    answer
}

/// Compares two sequences until `differ` stops it. If it never does, the result is how their lengths compare.
pub fn in_step<A: Iterator, B: Iterator, X, F>(mut one: A, mut other: B, mut differ: F) -> ControlFlow<X, Ordering>
where
    F: FnMut(A::Item, B::Item) -> Option<X>,
{
    let ended = one.walk((), |(), item| {
        let Some(partner) = other.next() else { return Break(Continue(Greater)) };
        if let Some(difference) = differ(item, partner) {
            Break(Break(difference))
        } else {
            Continue(())
        }
    });
    match ended {
        Break(result) => result,
        Continue(()) => Continue(if other.next().is_some() { Less } else { Equal }),
    }
}
