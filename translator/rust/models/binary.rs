//! The integers' shifts, bit counts and byte order.

use crate::bits;
use crate::hint::required;
use crate::num::{strictly, Unsigned};
use crate::prelude::*;

macro_rules! shifts {
    ($($wrapping:ident $checked:ident $overflowing:ident $strict:ident $unchecked:ident $message:literal;)*) => {$(
        pub fn $checked(self, amount: u32) -> Option<Self> {
            if exact(amount) < width::<T>() { Some(self.$wrapping(amount)) } else { None }
        }
        pub fn $overflowing(self, amount: u32) -> (Self, bool) {
            (self.$wrapping(amount), exact(amount) >= width::<T>())
        }
        pub fn $strict(self, amount: u32) -> Self {
            strictly!(self.$checked(amount), $message)
        }
        pub fn $unchecked(self, amount: u32) -> Self {
            required(self.$checked(amount))
        }
    )*};
}

macro_rules! byte_orders {
    ($($method:ident $endian:literal)*) => {$(
        pub fn $method(self) -> Self {
            if ::std::cfg!(target_endian = $endian) { self } else { self.swap_bytes() }
        }
    )*};
}

impl<T> Int<T> {
    pub fn wrapping_shl(self, amount: u32) -> Self {
        wrap(exact(self) << (exact(amount) % width::<T>()))
    }
    pub fn wrapping_shr(self, amount: u32) -> Self {
        narrow(exact(self) >> (exact(amount) % width::<T>()))
    }
    shifts! {
        wrapping_shl checked_shl overflowing_shl strict_shl unchecked_shl "attempt to shift left with overflow";
        wrapping_shr checked_shr overflowing_shr strict_shr unchecked_shr "attempt to shift right with overflow";
    }
    pub fn unbounded_shl(self, amount: u32) -> Self {
        self.checked_shl(amount).unwrap_or(narrow(0))
    }
    pub fn unbounded_shr(self, amount: u32) -> Self {
        self.checked_shr(amount).unwrap_or(narrow(if exact(self) < 0 { -1 } else { 0 }))
    }

    pub fn rotate_left(self, amount: u32) -> Self {
        let amount = exact(amount) % width::<T>();
        wrap((self.pattern() << amount) + (self.pattern() >> (width::<T>() - amount)))
    }
    pub fn rotate_right(self, amount: u32) -> Self {
        let amount = exact(amount) % width::<T>();
        wrap((self.pattern() >> amount) + (self.pattern() << (width::<T>() - amount)))
    }

    pub fn swap_bytes(self) -> Self {
        macro_rules! bytes {
            ($($shift:literal)*) => {{
                let mut swapped = 0;
                $(if $shift < width::<T>() {
                    swapped = 256 * swapped + (exact(self) >> $shift & 255)
                })*
                swapped
            }};
        }
        wrap(bytes!(0 8 16 24 32 40 48 56 64 72 80 88 96 104 112 120))
    }
    byte_orders!(to_le "little" from_le "little" to_be "big" from_be "big");

    fn pattern(self) -> i128 {
        exact(wrap::<Unsigned<T>>(exact(self)))
    }
    pub fn count_ones(self) -> u32 {
        narrow(bits::ones(self.pattern()))
    }
    pub fn count_zeros(self) -> u32 {
        narrow(width::<T>() - bits::ones(self.pattern()))
    }
    pub fn leading_zeros(self) -> u32 {
        narrow(width::<T>() - bits::length(self.pattern()))
    }
    pub fn trailing_zeros(self) -> u32 {
        narrow(if exact(self) == 0 { width::<T>() } else { bits::zeros_at_end(self.pattern()) })
    }
    pub fn leading_ones(self) -> u32 {
        crate::ops::Not::not(self).leading_zeros()
    }
    pub fn trailing_ones(self) -> u32 {
        crate::ops::Not::not(self).trailing_zeros()
    }
    pub fn reverse_bits(self) -> Self {
        wrap(bits::reversed(self.pattern(), width::<T>(), 0))
    }
}
