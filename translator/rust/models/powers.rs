//! The integers' powers, logarithms and roots.

use crate::bits;
use crate::num::{fits, strictly};
use crate::prelude::*;

/// Stops at the first power that does not fit, and gives it the sign of the full one.
fn power<T>(base: i128, exponent: i128) -> i128 {
    if exponent == 2 {
        return base * base;
    }
    if -1 <= base && base <= 1 {
        return if exponent == 0 {
            1
        } else if base < 0 && exponent % 2 == 0 {
            1
        } else {
            base
        };
    }
    let (mut result, mut left) = (1, exponent);
    while left > 0 && fits::<T>(result) {
        result *= base;
        left -= 1;
    }
    if left > 0 {
        result * if base < 0 && left & 1 == 1 { -2 } else { 2 }
    } else {
        result
    }
}

fn logarithm(number: i128, base: i128) -> i128 {
    if number < base {
        0
    } else {
        1 + logarithm(number / base, base)
    }
}

fn defined(logarithm: Option<u32>) -> u32 {
    let Some(logarithm) = logarithm else { panic!("argument of integer logarithm must be positive") };
    logarithm
}

fn square_root(number: i128) -> i128 {
    if number < 2 {
        return number;
    }
    let odd = 2 * square_root(number / 4) + 1;
    if odd * odd <= number {
        odd
    } else {
        odd - 1
    }
}

impl<T> Int<T> {
    pub fn pow(self, exponent: u32) -> Self {
        checked(power::<T>(exact(self), exact(exponent)), "multiply")
    }
    pub fn checked_pow(self, exponent: u32) -> Option<Self> {
        fitting(power::<T>(exact(self), exact(exponent)))
    }
    pub fn saturating_pow(self, exponent: u32) -> Self {
        saturate(power::<T>(exact(self), exact(exponent)))
    }
    pub fn strict_pow(self, exponent: u32) -> Self {
        strictly!(self.checked_pow(exponent), "attempt to multiply with overflow")
    }
    pub fn wrapping_pow(self, exponent: u32) -> Self {
        if exponent == 0 {
            return narrow(1);
        }
        let even = self.wrapping_mul(self).wrapping_pow(exponent / 2);
        if exponent % 2 == 0 {
            even
        } else {
            even.wrapping_mul(self)
        }
    }
    pub fn overflowing_pow(self, exponent: u32) -> (Self, bool) {
        (self.wrapping_pow(exponent), self.checked_pow(exponent).is_none())
    }

    pub fn is_power_of_two(self) -> bool {
        bits::ones(exact(self)) == 1
    }
    pub fn checked_next_power_of_two(self) -> Option<Self> {
        fitting(1 << bits::length(exact(self) - 1))
    }
    pub fn next_power_of_two(self) -> Self {
        checked(1 << bits::length(exact(self) - 1), "add")
    }

    pub fn checked_ilog(self, base: Self) -> Option<u32> {
        if exact(self) > 0 && exact(base) > 1 {
            Some(narrow(logarithm(exact(self), exact(base))))
        } else {
            None
        }
    }
    pub fn checked_ilog2(self) -> Option<u32> {
        if exact(self) > 0 {
            Some(narrow(bits::length(exact(self)) - 1))
        } else {
            None
        }
    }
    pub fn checked_ilog10(self) -> Option<u32> {
        self.checked_ilog(narrow(10))
    }
    pub fn ilog(self, base: Self) -> u32 {
        if exact(base) < 2 {
            panic!("base of integer logarithm must be at least 2")
        }
        defined(self.checked_ilog(base))
    }
    pub fn ilog2(self) -> u32 {
        defined(self.checked_ilog2())
    }
    pub fn ilog10(self) -> u32 {
        defined(self.checked_ilog10())
    }
    pub fn isqrt(self) -> Self {
        if exact(self) < 0 {
            panic!("argument of integer square root cannot be negative")
        }
        narrow(square_root(exact(self)))
    }
    pub fn checked_isqrt(self) -> Option<Self> {
        if exact(self) < 0 {
            None
        } else {
            Some(self.isqrt())
        }
    }
}
