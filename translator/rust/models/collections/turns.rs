//! An order that the library leaves open. It is drawn one item at a time, and is the same until the collection changes.

use crate::facts::{enter, has_cells, has_destructor, look_up, recall, table};
use crate::iteration::less;
use crate::kani::assume;
use crate::prelude::*;
use crate::sequence::{element_mut, length, truncate, whole, whole_mut};
use crate::vec::Vec;

/// A Fisher-Yates shuffle of the positions in a vector, from the back.
pub struct Turns {
    left: usize,
    /// For each position that now stands for another, that one plus 1.
    moved: Vec<usize>,
    /// How often the collection had changed.
    version: i128,
    drawn: bool,
    /// Whether `moved` has an entry. Until then the provers need not look at it.
    mixed: bool,
}

/// Which of the last `left` elements has its turn. The version and the count, of 63 bits, make one number.
pub fn draw<T, const HEAP: bool>(items: &Vec<T>, version: i128, left: usize) -> usize {
    let step = version * 0x1_0000_0000_0000_0000 + exact(left);
    let back = if left <= 1 {
        0
    } else if HEAP {
        recall(items, step, left, "the order in which a binary heap lists its elements")
    } else {
        recall(items, step, left, "the order of a hash map or set")
    };
    before!(less(left, back))
}

/// Whether a program can tell the order in which such values are dropped.
pub const fn drops_tell<T>() -> bool {
    has_cells() && has_destructor::<T>()
}

/// The destructor of an iterator that owns the items in a vector, where those that it gave have left holes.
pub fn drop_rest<T, const HEAP: bool>(items: &mut Vec<T>, turns: &mut Turns) {
    if !drops_tell::<T>() {
        turns.ignore_order()
    }
    while let Some(position) = turns.next::<T, HEAP>(items) {
        drop_in_place(element_mut(whole_mut(items), position))
    }
    truncate(items, 0)
}

impl Turns {
    pub fn over<T>(items: &Vec<T>, version: i128) -> Self {
        Turns { left: items.len(), moved: table(), version, drawn: true, mixed: false }
    }
    pub fn left(&self) -> usize {
        self.left
    }
    pub fn ignore_order(&mut self) {
        self.drawn = false
    }
    fn position(&self, place: usize) -> usize {
        let moved = if self.mixed { look_up(&self.moved, exact(place)) } else { 0 };
        if moved == 0 { place } else { before!(moved) }
    }
    pub fn next<T, const HEAP: bool>(&mut self, items: &Vec<T>) -> Option<usize> {
        let left = self.left();
        if left == 0 {
            return None;
        }
        self.left = before!(left);
        let mut position = self.position(self.left);
        if self.drawn {
            let (place, last) = (draw::<T, HEAP>(items, self.version, left), position);
            position = self.position(place);
            enter(&mut self.moved, exact(place), after!(last));
            self.mixed = true
        }
        assume(position < length(whole(items)));
        Some(position)
    }
}

impl Clone for Turns {
    fn clone(&self) -> Self {
        duplicate(self)
    }
}

/// For a struct of what holds the vector `$items`, and its `Turns`. `$unordered` is false where items are `&mut`.
macro_rules! shuffled {
    ($(
        [$($parameters:tt)*] $type:ty => $output:ty, $heap:literal, $unordered:expr,
        |$self:ident, $position:ident| $items:expr, $item:expr;
    )*) => {$(
        impl<$($parameters)*> Iterator for $type {
            type Item = $output;
            facts!(FUSED, QUIET_HINT, COUNTABLE, PURE);
            // With cells, even a clone or a drop of an item can tell the order.
            const SHUFFLED: bool = !crate::facts::has_cells() || !is_users::<$output>();
            const UNORDERED: bool = Self::SHUFFLED && $unordered;
            fn next(&mut $self) -> Option<$output> {
                let $position = some!($self.1.next::<_, $heap>($items));
                Some($item)
            }
            fn size_hint(&self) -> crate::iteration::Hint {
                crate::iteration::exactly(self.1.left())
            }
            fn ignore_order(&mut self) {
                self.1.ignore_order()
            }
        }
        impl<$($parameters)*> ExactSizeIterator for $type {}
    )*};
}

pub(crate) use shuffled;
