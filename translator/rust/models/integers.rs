//! The integers' arithmetic. Some methods exist only for signed types or only for unsigned ones, which rustc checks.

use crate::hint::required;
use crate::num::{fits, strictly, Signed, Unsigned};
use crate::ops::{Div, Rem};
use crate::prelude::*;

fn magnitude(number: i128) -> i128 {
    if number < 0 {
        -number
    } else {
        number
    }
}

macro_rules! families {
    ($(
        $checked:ident $wrapping:ident $saturating:ident $overflowing:ident $strict:ident $($unchecked:ident)?,
        $arguments:tt $operator:tt $message:literal;
    )*) => {$(
        families!(@ $checked $wrapping $saturating $overflowing $strict $arguments $operator $message);
        $(families!(@ $unchecked $checked $arguments);)?
    )*};
    (
        @ $checked:ident $wrapping:ident $saturating:ident $overflowing:ident $strict:ident
        ($($other:ident: $type:ty)?) $operator:tt $message:literal
    ) => {
        pub fn $checked(self $(, $other: $type)?) -> Option<Self> {
            fitting(families!(= self $($other)? $operator))
        }
        pub fn $wrapping(self $(, $other: $type)?) -> Self {
            wrap(families!(= self $($other)? $operator))
        }
        pub fn $saturating(self $(, $other: $type)?) -> Self {
            saturate(families!(= self $($other)? $operator))
        }
        pub fn $overflowing(self $(, $other: $type)?) -> (Self, bool) {
            let result = families!(= self $($other)? $operator);
            (wrap(result), !fits::<T>(result))
        }
        pub fn $strict(self $(, $other: $type)?) -> Self {
            strictly!(self.$checked($($other)?), $message)
        }
    };
    (@ $unchecked:ident $checked:ident ($($other:ident: $type:ty)?)) => {
        pub fn $unchecked(self $(, $other: $type)?) -> Self {
            required(self.$checked($($other)?))
        }
    };
    (= $one:ident $other:ident $operator:tt) => {
        exact($one) $operator exact($other)
    };
    (= $one:ident $operator:tt) => {
        $operator(exact($one))
    };
}

/// `$wrapped` is the result of `MIN` and -1.
macro_rules! divisions {
    (
        $($plain:path, $checked:ident $wrapping:ident $overflowing:ident $strict:ident, |$one:ident| $wrapped:expr;)*
    ) => {$(
        pub fn $checked(self, other: Self) -> Option<Self> {
            if exact(other) == 0 || self.is_lowest_by_minus_one(other) { None } else { Some($plain(self, other)) }
        }
        pub fn $wrapping(self, other: Self) -> Self {
            let $one = self;
            if self.is_lowest_by_minus_one(other) { $wrapped } else { $plain(self, other) }
        }
        pub fn $overflowing(self, other: Self) -> (Self, bool) {
            (self.$wrapping(other), self.is_lowest_by_minus_one(other))
        }
        pub fn $strict(self, other: Self) -> Self {
            $plain(self, other)
        }
    )*};
}

impl<T> Int<T> {
    families! {
        checked_add wrapping_add saturating_add overflowing_add strict_add unchecked_add,
            (other: Self) + "attempt to add with overflow";
        checked_sub wrapping_sub saturating_sub overflowing_sub strict_sub unchecked_sub,
            (other: Self) - "attempt to subtract with overflow";
        checked_mul wrapping_mul saturating_mul overflowing_mul strict_mul unchecked_mul,
            (other: Self) * "attempt to multiply with overflow";
        checked_neg wrapping_neg saturating_neg overflowing_neg strict_neg unchecked_neg,
            () - "attempt to negate with overflow";
        checked_abs wrapping_abs saturating_abs overflowing_abs strict_abs,
            () magnitude "attempt to negate with overflow";
        checked_add_signed wrapping_add_signed saturating_add_signed overflowing_add_signed strict_add_signed,
            (other: Signed<T>) + "attempt to add with overflow";
        checked_sub_signed wrapping_sub_signed saturating_sub_signed overflowing_sub_signed strict_sub_signed,
            (other: Signed<T>) - "attempt to subtract with overflow";
        checked_add_unsigned wrapping_add_unsigned saturating_add_unsigned overflowing_add_unsigned strict_add_unsigned,
            (other: Unsigned<T>) + "attempt to add with overflow";
        checked_sub_unsigned wrapping_sub_unsigned saturating_sub_unsigned overflowing_sub_unsigned strict_sub_unsigned,
            (other: Unsigned<T>) - "attempt to subtract with overflow";
    }

    pub fn min_value() -> Self {
        narrow(lowest::<T>())
    }
    pub fn max_value() -> Self {
        narrow(highest::<T>())
    }

    pub fn abs(self) -> Self {
        checked(magnitude(exact(self)), "negate")
    }
    pub fn unsigned_abs(self) -> Unsigned<T> {
        narrow(magnitude(exact(self)))
    }
    pub fn cast_unsigned(self) -> Unsigned<T> {
        wrap(exact(self))
    }
    pub fn cast_signed(self) -> Signed<T> {
        wrap(exact(self))
    }
    pub fn checked_signed_diff(self, other: Self) -> Option<Signed<T>> {
        fitting(exact(self) - exact(other))
    }
    pub fn abs_diff(self, other: Self) -> Unsigned<T> {
        narrow(magnitude(exact(self) - exact(other)))
    }
    pub fn signum(self) -> Self {
        narrow(if self.is_positive() {
            1
        } else if self.is_negative() {
            -1
        } else {
            0
        })
    }
    pub fn is_positive(self) -> bool {
        exact(self) > 0
    }
    pub fn is_negative(self) -> bool {
        exact(self) < 0
    }
    pub fn midpoint(self, other: Self) -> Self {
        narrow((exact(self) + exact(other)) / 2)
    }

    pub fn carrying_add(self, other: Self, carry: bool) -> (Self, bool) {
        let sum = exact(self) + exact(other) + exact(carry);
        (wrap(sum), !fits::<T>(sum))
    }
    pub fn borrowing_sub(self, other: Self, borrow: bool) -> (Self, bool) {
        let difference = exact(self) - exact(other) - exact(borrow);
        (wrap(difference), !fits::<T>(difference))
    }
    pub fn carrying_mul(self, other: Self, carry: Self) -> (Self, Self) {
        self.carrying_mul_add(other, carry, narrow(0))
    }
    pub fn carrying_mul_add(self, other: Self, carry: Self, more: Self) -> (Self, Self) {
        let whole = exact(self) * exact(other) + exact(carry) + exact(more);
        (wrap(whole), narrow(whole / (highest::<T>() + 1)))
    }

    /// This division panics with or without overflow checks.
    pub fn is_lowest_by_minus_one(self, other: Self) -> bool {
        lowest::<T>() < 0 && exact(other) == -1 && exact(self) == lowest::<T>()
    }
    divisions! {
        Div::div, checked_div wrapping_div overflowing_div strict_div, |lowest| lowest;
        Rem::rem, checked_rem wrapping_rem overflowing_rem strict_rem, |_lowest| narrow(0);
        Self::div_euclid, checked_div_euclid wrapping_div_euclid overflowing_div_euclid strict_div_euclid,
            |lowest| lowest;
        Self::rem_euclid, checked_rem_euclid wrapping_rem_euclid overflowing_rem_euclid strict_rem_euclid,
            |_lowest| narrow(0);
    }
    pub fn saturating_div(self, other: Self) -> Self {
        saturate(exact(self) / exact(other))
    }
    pub fn div_euclid(self, other: Self) -> Self {
        let (quotient, one, other) = (exact(Div::div(self, other)), exact(self), exact(other));
        narrow(if one % other >= 0 {
            quotient
        } else if other > 0 {
            quotient - 1
        } else {
            quotient + 1
        })
    }
    pub fn rem_euclid(self, other: Self) -> Self {
        let remainder = exact(Rem::rem(self, other));
        narrow(if remainder < 0 { remainder + magnitude(exact(other)) } else { remainder })
    }
    pub fn div_ceil(self, other: Self) -> Self {
        narrow(exact(self) / exact(other) + if exact(self) % exact(other) > 0 { 1 } else { 0 })
    }
    pub fn is_multiple_of(self, other: Self) -> bool {
        if exact(other) == 0 {
            exact(self) == 0
        } else {
            exact(self) % exact(other) == 0
        }
    }
    pub fn next_multiple_of(self, other: Self) -> Self {
        let remainder = exact(self) % exact(other);
        if remainder == 0 {
            self
        } else {
            checked(exact(self) + exact(other) - remainder, "add")
        }
    }
    pub fn checked_next_multiple_of(self, other: Self) -> Option<Self> {
        let remainder = exact(some!(self.checked_rem(other)));
        if remainder == 0 {
            Some(self)
        } else {
            fitting(exact(self) + exact(other) - remainder)
        }
    }
}
