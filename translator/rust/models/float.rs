//! The methods and traits of `f32` and `f64`. Their operators are in `ops`, and their text is in `float_text`.

use crate::fmt::{formats, piece};
use crate::ieee::{self, abs, add, cast, div, eq, le, lt, mul, neg, rem, sub};
use crate::iter::{Product, Sum};
use crate::num::{Float, FpCategory};
use crate::prelude::*;

macro_rules! renamed {
    ($($method:ident $(($other:ident))? = $function:ident),*) => {$(
        pub fn $method(self $(, $other: Self)?) -> Self {
            ieee::$function(self $(, $other)?)
        }
    )*};
}

impl<T> Float<T> {
    renamed!(sqrt = sqrt, floor = floor, ceil = ceil, trunc = trunc, round = round, cbrt = cbrt);
    renamed!(round_ties_even = round_ties_even, exp = exp, exp2 = exp2, exp_m1 = expm1, powf(power) = pow);
    renamed!(ln = log, log2 = log2, log10 = log10, ln_1p = log1p, hypot(other) = hypot, atan2(other) = atan2);
    renamed!(sin = sin, cos = cos, tan = tan, asin = asin, acos = acos, atan = atan);
    renamed!(sinh = sinh, cosh = cosh, tanh = tanh, asinh = asinh, acosh = acosh);

    pub fn mul_add(self, factor: Self, addend: Self) -> Self {
        ieee::mul_add(self, factor, addend)
    }
    pub fn powi(self, power: i32) -> Self {
        ieee::powi(self, power)
    }
    pub fn log(self, base: Self) -> Self {
        div(ieee::log(self), ieee::log(base))
    }
    pub fn sin_cos(self) -> (Self, Self) {
        (ieee::sin(self), ieee::cos(self))
    }
    pub fn atanh(self) -> Self {
        mul(cast(0.5), ieee::log1p(div(add(self, self), sub(cast(1.0), self))))
    }
    pub fn fract(self) -> Self {
        sub(self, ieee::trunc(self))
    }
    pub fn recip(self) -> Self {
        div(cast(1.0), self)
    }
    pub fn to_radians(self) -> Self {
        mul(self, div(cast(crate::f64::PI), cast(180.0)))
    }
    pub fn to_degrees(self) -> Self {
        mul(self, cast(180.0 / crate::f64::PI))
    }
    pub fn rem_euclid(self, divisor: Self) -> Self {
        let rest = rem(self, divisor);
        if lt(rest, cast(0.0)) { add(rest, abs(divisor)) } else { rest }
    }
    pub fn div_euclid(self, divisor: Self) -> Self {
        let whole = ieee::trunc(div(self, divisor));
        if !lt(rem(self, divisor), cast(0.0)) {
            whole
        } else if lt(cast(0.0), divisor) {
            sub(whole, cast(1.0))
        } else {
            add(whole, cast(1.0))
        }
    }
    pub fn midpoint(self, other: Self) -> Self {
        let (x, y): (f64, f64) = (cast(self), cast(other));
        let half = crate::f64::MAX / 2.0;
        cast(if abs(x) <= half && abs(y) <= half { (x + y) / 2.0 } else { x / 2.0 + y / 2.0 })
    }

    pub fn is_nan(self) -> bool {
        !eq(self, self)
    }
    pub fn is_infinite(self) -> bool {
        eq(abs(self), cast(crate::f64::INFINITY))
    }
    pub fn is_finite(self) -> bool {
        lt(abs(self), cast(crate::f64::INFINITY))
    }
    pub fn is_normal(self) -> bool {
        self.is_finite() && exact(abs(self)) >= Self::least_normal()
    }
    pub fn is_subnormal(self) -> bool {
        0 < exact(abs(self)) && exact(abs(self)) < Self::least_normal()
    }
    pub fn classify(self) -> FpCategory {
        if self.is_nan() {
            FpCategory::Nan
        } else if self.is_infinite() {
            FpCategory::Infinite
        } else if self.is_normal() {
            FpCategory::Normal
        } else if self.is_subnormal() {
            FpCategory::Subnormal
        } else {
            FpCategory::Zero
        }
    }

    pub fn max(self, other: Self) -> Self {
        if lt(self, other) { other } else if lt(other, self) { self } else { self.either(other) }
    }
    pub fn min(self, other: Self) -> Self {
        if lt(self, other) { self } else if lt(other, self) { other } else { self.either(other) }
    }
    /// Of two that are equal or unordered.
    fn either(self, other: Self) -> Self {
        if self.is_nan() {
            if other.is_nan() { narrow(-1) } else { other }
        } else if other.is_nan() || exact(self) == exact(other) || choose(2, "which of 0.0 and -0.0 is the greater") == 0 {
            self
        } else {
            other
        }
    }
    pub fn clamp(self, min: Self, max: Self) -> Self {
        if !le(min, max) {
            panic!("min > max, or either was NaN")
        }
        if lt(self, min) { min } else if lt(max, self) { max } else { self }
    }

    pub fn is_sign_negative(self) -> bool {
        if exact(self) < 0 { choose(2, "the sign of a NaN") == 1 } else { exact(self) >= Self::sign() }
    }
    pub fn is_sign_positive(self) -> bool {
        !self.is_sign_negative()
    }
    /// This and `copysign` settle the sign of a NaN too.
    pub fn abs(self) -> Self {
        if exact(self) < 0 { narrow(Self::any_nan()) } else { abs(self) }
    }
    pub fn copysign(self, sign: Self) -> Self {
        if sign.is_sign_negative() { neg(self.abs()) } else { self.abs() }
    }
    pub fn signum(self) -> Self {
        if self.is_nan() { narrow(Self::quiet_nan()) } else if exact(self) >= Self::sign() { cast(-1.0) } else { cast(1.0) }
    }
    pub fn total_cmp(&self, other: &Self) -> Ordering {
        let (one, other) = (self.rank(), other.rank());
        if one < other { Less } else if one == other { Equal } else { Greater }
    }
    fn rank(self) -> i128 {
        let bits = self.pattern();
        if bits < Self::sign() { bits } else { Self::sign() - 1 - bits }
    }
    pub fn next_up(self) -> Self {
        if !lt(self, cast(crate::f64::INFINITY)) {
            self
        } else if eq(self, cast(0.0)) {
            narrow(1)
        } else {
            narrow(if exact(self) < Self::sign() { exact(self) + 1 } else { exact(self) - 1 })
        }
    }
    pub fn next_down(self) -> Self {
        neg(neg(self).next_up())
    }

    fn sign() -> i128 {
        exact::<Self>(cast(-0.0))
    }
    fn least_normal() -> i128 {
        exact::<Self>(cast(2.0)) - exact::<Self>(cast(1.0))
    }
    fn quiet_nan() -> i128 {
        exact::<Self>(cast(crate::f64::INFINITY)) + Self::least_normal() / 2
    }
    /// A NaN that an operation gave has either sign, and the usual payload or that of an operand.
    fn pattern(self) -> i128 {
        if exact(self) >= 0 {
            return exact(self);
        }
        let sign = if self.is_sign_negative() { Self::sign() } else { 0 };
        sign + Self::any_nan()
    }
    fn any_nan() -> i128 {
        if choose(2, "the payload of a NaN") == 0 {
            return Self::quiet_nan();
        }
        let payload = choose(narrow(Self::least_normal() - 1), "the payload of a NaN");
        exact::<Self>(cast(crate::f64::INFINITY)) + 1 + exact(payload)
    }
}

macro_rules! of_width {
    ($($type:ident $bits:ident $count:literal),*) => {$(
        impl Float<$type> {
            pub fn to_bits(self) -> $bits {
                narrow(self.pattern())
            }
            pub fn from_bits(bits: $bits) -> Self {
                narrow(exact(bits))
            }
            of_width!(@ $bits $count: to_le_bytes from_le_bytes, to_be_bytes from_be_bytes, to_ne_bytes from_ne_bytes);
        }
        impl On<$type> {
            of_width!(@ $type, $type: EPSILON MIN MAX MIN_POSITIVE NAN INFINITY NEG_INFINITY);
            of_width!(@ $type, u32: RADIX MANTISSA_DIGITS DIGITS);
            of_width!(@ $type, i32: MIN_EXP MAX_EXP MIN_10_EXP MAX_10_EXP);
        }
    )*};
    (@ $bits:ident $count:literal: $($to:ident $from:ident),*) => {$(
        pub fn $to(self) -> [u8; $count] {
            self.to_bits().$to()
        }
        pub fn $from(bytes: [u8; $count]) -> Self {
            Self::from_bits($bits::$from(bytes))
        }
    )*};
    (@ $module:ident, $type:ty: $($name:ident)*) => { $(pub const $name: $type = crate::$module::$name;)* };
}

of_width!(f32 u32 4, f64 u64 8);

/// What `std::f32` or `std::f64` has, with its module `consts`.
macro_rules! constants {
    ($type:ty, $nan:literal, $digits:literal $decimal:literal, $exponent:literal $tens:literal,
        $epsilon:literal $least:literal $greatest:literal
    ) => {
        pub const RADIX: u32 = 2;
        pub const MANTISSA_DIGITS: u32 = $digits;
        pub const DIGITS: u32 = $decimal;
        pub const MAX_EXP: i32 = $exponent;
        pub const MIN_EXP: i32 = 3 - $exponent;
        pub const MAX_10_EXP: i32 = $tens;
        pub const MIN_10_EXP: i32 = 1 - $tens;
        crate::float::constants! { $type:
            EPSILON = $epsilon, MIN_POSITIVE = $least, MAX = $greatest, MIN = -$greatest,
            NAN = <$type>::from_bits($nan), INFINITY = 1.0 / 0.0, NEG_INFINITY = -1.0 / 0.0,
            PI = 3.14159265358979323846, TAU = 6.28318530717958647693, E = 2.71828182845904523536,
            FRAC_PI_2 = 1.57079632679489661923, FRAC_PI_3 = 1.04719755119659774615,
            FRAC_PI_4 = 0.78539816339744830962, FRAC_PI_6 = 0.52359877559829887308,
            FRAC_PI_8 = 0.39269908169872415481, FRAC_1_PI = 0.31830988618379067154,
            FRAC_2_PI = 0.63661977236758134308, FRAC_2_SQRT_PI = 1.12837916709551257390,
            SQRT_2 = 1.41421356237309504880, FRAC_1_SQRT_2 = 0.70710678118654752440,
            LOG2_10 = 3.32192809488736234787, LOG2_E = 1.44269504088896340736, LN_2 = 0.69314718055994530942,
            LOG10_2 = 0.30102999566398119521, LOG10_E = 0.43429448190325182765, LN_10 = 2.30258509299404568402,
            GOLDEN_RATIO = 1.61803398874989484820, EULER_GAMMA = 0.57721566490153286061
        }
    };
    ($type:ty: $($name:ident = $value:expr),*) => { $(pub const $name: $type = $value;)* };
}

pub(crate) use constants;

impl<T> Clone for Float<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Default for Float<T> {
    fn default() -> Self {
        narrow(0)
    }
}

impl<T> crate::kani::Invariant for Float<T> {
    fn is_safe(&self) -> bool {
        true
    }
}

impl<T> PartialEq for Float<T> {
    fn eq(&self, other: &Self) -> bool {
        eq(*self, *other)
    }
}

impl<T> PartialOrd for Float<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let (x, y) = (*self, *other);
        if lt(x, y) { Some(Less) } else if lt(y, x) { Some(Greater) } else if eq(x, y) { Some(Equal) } else { None }
    }
    fn lt(&self, other: &Self) -> bool {
        lt(*self, *other)
    }
    fn le(&self, other: &Self) -> bool {
        le(*self, *other)
    }
    fn gt(&self, other: &Self) -> bool {
        lt(*other, *self)
    }
    fn ge(&self, other: &Self) -> bool {
        le(*other, *self)
    }
}

macro_rules! lossless {
    ($([$($parameter:ident),*] $source:ty => $target:ty),*) => {$(
        impl<$($parameter),*> From<$source> for $target {
            fn from(value: $source) -> Self {
                cast(value)
            }
        }
    )*};
}

lossless!([T, U] Int<U> => Float<T>, [T] bool => Float<T>, [] f32 => f64);

macro_rules! totals {
    ($trait:ident $method:ident $operate:ident $start:expr) => {
        impl<T> $trait for Float<T> {
            fn $method<I: Iterator<Item = Self>>(items: I) -> Self {
                items.fold(cast($start), |total, item| $operate(total, item))
            }
        }
        impl<'a, T> $trait<&'a Float<T>> for Float<T> {
            fn $method<I: Iterator<Item = &'a Self>>(items: I) -> Self {
                items.fold(cast($start), |total, item| $operate(total, *item))
            }
        }
    };
}

totals!(Sum sum add -0.0);
totals!(Product product mul 1.0);

impl Clone for FpCategory {
    fn clone(&self) -> Self {
        duplicate(self)
    }
}

impl PartialEq for FpCategory {
    fn eq(&self, other: &Self) -> bool {
        variant_number(self) == variant_number(other)
    }
}

impl Eq for FpCategory {}

formats!(Debug: [] FpCategory, |self, f| piece(f, match self {
    FpCategory::Nan => "Nan",
    FpCategory::Infinite => "Infinite",
    FpCategory::Zero => "Zero",
    FpCategory::Subnormal => "Subnormal",
    FpCategory::Normal => "Normal",
}););
