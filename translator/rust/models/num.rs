use crate::bits;
use crate::prelude::*;

macro_rules! placeholders {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        pub struct $name<T>(*const T);
        impl<T> Copy for $name<T> {}
        impl<T> ::std::clone::Clone for $name<T> {
            fn clone(&self) -> Self {
                *self
            }
        }
    )*};
}

placeholders! {
    /// `T`, if it is an integer.
    Int,
    /// The same under a second name, for impls that would overlap.
    OtherInt,
    /// `T`, if it is an integer, `bool` or `char`.
    Scalar,
    /// The unsigned type that is as wide as `T`.
    Unsigned,
    /// And the signed one.
    Signed,
}

pub struct Wrapping<T>(pub T);

pub struct Saturating<T>(pub T);

pub struct NonZero<T>(pub T);

pub struct TryFromIntError(pub ());

fn fits<T>(number: i128) -> bool {
    lowest::<T>() <= number && number <= highest::<T>()
}

pub fn fitting<T>(number: i128) -> Option<T> {
    if fits::<T>(number) { Some(narrow(number)) } else { None }
}

fn saturate<T>(number: i128) -> T {
    let (low, high) = (lowest::<T>(), highest::<T>());
    narrow(if number < low { low } else if number > high { high } else { number })
}

fn magnitude(number: i128) -> i128 {
    if number < 0 { -number } else { number }
}

/// Stops at the first power that does not fit, and gives it the sign of the full one.
fn power<T>(base: i128, exponent: i128) -> i128 {
    if exponent == 2 {
        return base * base;
    }
    let (mut result, mut left) = (1, exponent);
    while left > 0 && fits::<T>(result) {
        result *= base;
        left -= 1;
    }
    if left > 0 { result * if base < 0 && left & 1 == 1 { -2 } else { 2 } } else { result }
}

fn logarithm(number: i128, base: i128) -> i128 {
    if number < base { 0 } else { 1 + logarithm(number / base, base) }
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
    if odd * odd <= number { odd } else { odd - 1 }
}

macro_rules! families {
    ($($checked:ident $wrapping:ident $saturating:ident $overflowing:ident ($($other:ident)?) $operator:tt;)*) => {$(
        pub fn $checked(self $(, $other: Self)?) -> Option<Self> {
            fitting(families!(@ self $($other)? $operator))
        }
        pub fn $wrapping(self $(, $other: Self)?) -> Self {
            wrap(families!(@ self $($other)? $operator))
        }
        pub fn $saturating(self $(, $other: Self)?) -> Self {
            saturate(families!(@ self $($other)? $operator))
        }
        pub fn $overflowing(self $(, $other: Self)?) -> (Self, bool) {
            let result = families!(@ self $($other)? $operator);
            (wrap(result), !fits::<T>(result))
        }
    )*};
    (@ $one:ident $other:ident $operator:tt) => {
        exact($one) $operator exact($other)
    };
    (@ $one:ident $operator:tt) => {
        $operator(exact($one))
    };
}

impl<T> Int<T> {
    families! {
        checked_add wrapping_add saturating_add overflowing_add (other) +;
        checked_sub wrapping_sub saturating_sub overflowing_sub (other) -;
        checked_mul wrapping_mul saturating_mul overflowing_mul (other) *;
        checked_neg wrapping_neg saturating_neg overflowing_neg () -;
        checked_abs wrapping_abs saturating_abs overflowing_abs () magnitude;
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
    pub fn abs_diff(self, other: Self) -> Unsigned<T> {
        narrow(magnitude(exact(self) - exact(other)))
    }
    pub fn signum(self) -> Self {
        narrow(if self.is_positive() { 1 } else if self.is_negative() { -1 } else { 0 })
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

    fn divides_badly(self, other: Self) -> bool {
        exact(other) == 0 || (exact(other) == -1 && exact(self) == lowest::<T>())
    }
    pub fn checked_div(self, other: Self) -> Option<Self> {
        if self.divides_badly(other) { None } else { Some(self.wrapping_div(other)) }
    }
    pub fn checked_rem(self, other: Self) -> Option<Self> {
        if self.divides_badly(other) { None } else { Some(self.wrapping_rem(other)) }
    }
    pub fn wrapping_div(self, other: Self) -> Self {
        if exact(other) == -1 { self.wrapping_neg() } else { narrow(exact(self) / exact(other)) }
    }
    pub fn wrapping_rem(self, other: Self) -> Self {
        narrow(exact(self) % exact(other))
    }
    pub fn saturating_div(self, other: Self) -> Self {
        saturate(exact(self) / exact(other))
    }
    pub fn div_euclid(self, other: Self) -> Self {
        let (one, other) = (exact(self), exact(other));
        let quotient = one / other;
        checked(if one % other >= 0 { quotient } else if other > 0 { quotient - 1 } else { quotient + 1 }, "divide")
    }
    pub fn rem_euclid(self, other: Self) -> Self {
        let remainder = exact(crate::ops::Rem::rem(self, other));
        narrow(if remainder < 0 { remainder + magnitude(exact(other)) } else { remainder })
    }
    pub fn checked_div_euclid(self, other: Self) -> Option<Self> {
        if self.divides_badly(other) { None } else { Some(self.div_euclid(other)) }
    }
    pub fn checked_rem_euclid(self, other: Self) -> Option<Self> {
        if self.divides_badly(other) { None } else { Some(self.rem_euclid(other)) }
    }
    pub fn overflowing_div(self, other: Self) -> (Self, bool) {
        (self.wrapping_div(other), self.divides_badly(other))
    }
    pub fn overflowing_rem(self, other: Self) -> (Self, bool) {
        (self.wrapping_rem(other), self.divides_badly(other))
    }
    pub fn is_multiple_of(self, other: Self) -> bool {
        if exact(other) == 0 { exact(self) == 0 } else { exact(self) % exact(other) == 0 }
    }

    pub fn pow(self, exponent: u32) -> Self {
        checked(power::<T>(exact(self), exact(exponent)), "multiply")
    }
    pub fn checked_pow(self, exponent: u32) -> Option<Self> {
        fitting(power::<T>(exact(self), exact(exponent)))
    }
    pub fn saturating_pow(self, exponent: u32) -> Self {
        saturate(power::<T>(exact(self), exact(exponent)))
    }
    pub fn wrapping_pow(self, exponent: u32) -> Self {
        if exponent == 0 { narrow(1) } else { self.wrapping_mul(self.wrapping_pow(exponent - 1)) }
    }

    pub fn wrapping_shl(self, amount: u32) -> Self {
        wrap(exact(self) << (exact(amount) % width::<T>()))
    }
    pub fn wrapping_shr(self, amount: u32) -> Self {
        narrow(exact(self) >> (exact(amount) % width::<T>()))
    }
    pub fn checked_shl(self, amount: u32) -> Option<Self> {
        if exact(amount) < width::<T>() { Some(self.wrapping_shl(amount)) } else { None }
    }
    pub fn checked_shr(self, amount: u32) -> Option<Self> {
        if exact(amount) < width::<T>() { Some(self.wrapping_shr(amount)) } else { None }
    }

    pub fn overflowing_shl(self, amount: u32) -> (Self, bool) {
        (self.wrapping_shl(amount), exact(amount) >= width::<T>())
    }
    pub fn overflowing_shr(self, amount: u32) -> (Self, bool) {
        (self.wrapping_shr(amount), exact(amount) >= width::<T>())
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
    pub fn is_power_of_two(self) -> bool {
        bits::ones(exact(self)) == 1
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

    pub fn checked_ilog(self, base: Self) -> Option<u32> {
        if exact(self) > 0 && exact(base) > 1 { Some(narrow(logarithm(exact(self), exact(base)))) } else { None }
    }
    pub fn checked_ilog2(self) -> Option<u32> {
        if exact(self) > 0 { Some(narrow(bits::length(exact(self)) - 1)) } else { None }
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

    /// Only the signed types have the following.
    pub fn checked_add_unsigned(self, other: Unsigned<T>) -> Option<Self> {
        fitting(exact(self) + exact(other))
    }
    pub fn checked_sub_unsigned(self, other: Unsigned<T>) -> Option<Self> {
        fitting(exact(self) - exact(other))
    }
    pub fn wrapping_add_unsigned(self, other: Unsigned<T>) -> Self {
        wrap(exact(self) + exact(other))
    }
    pub fn wrapping_sub_unsigned(self, other: Unsigned<T>) -> Self {
        wrap(exact(self) - exact(other))
    }
    pub fn saturating_add_unsigned(self, other: Unsigned<T>) -> Self {
        saturate(exact(self) + exact(other))
    }
    pub fn saturating_sub_unsigned(self, other: Unsigned<T>) -> Self {
        saturate(exact(self) - exact(other))
    }

    /// Only the unsigned types have the following.
    pub fn checked_next_power_of_two(self) -> Option<Self> {
        fitting(1 << bits::length(exact(self) - 1))
    }
    pub fn next_power_of_two(self) -> Self {
        checked(1 << bits::length(exact(self) - 1), "add")
    }
    pub fn next_multiple_of(self, other: Self) -> Self {
        let remainder = exact(self) % exact(other);
        if remainder == 0 { self } else { checked(exact(self) + exact(other) - remainder, "add") }
    }
    pub fn checked_add_signed(self, other: Signed<T>) -> Option<Self> {
        fitting(exact(self) + exact(other))
    }
    pub fn wrapping_add_signed(self, other: Signed<T>) -> Self {
        wrap(exact(self) + exact(other))
    }
    pub fn saturating_add_signed(self, other: Signed<T>) -> Self {
        saturate(exact(self) + exact(other))
    }
    pub fn cast_signed(self) -> Signed<T> {
        wrap(exact(self))
    }
    pub fn div_ceil(self, other: Self) -> Self {
        let (one, other) = (exact(self), exact(other));
        checked(one / other + if one % other != 0 && (one > 0) == (other > 0) { 1 } else { 0 }, "divide")
    }
}
