//! `Duration`, and `SystemTime` as it is on Unix. Nothing here reads a clock.

use crate::hash::{Hash, Hasher};
use crate::iter::Sum;
use crate::kani::assume;
use crate::ops::*;
use crate::prelude::*;

const SECOND: i128 = 1_000_000_000;

/// In nanoseconds.
pub struct Duration(i128);
/// In nanoseconds since the epoch.
pub struct SystemTime(i128);
pub struct SystemTimeError(Duration);

pub const UNIX_EPOCH: SystemTime = SystemTime(0);

const fn duration(nanos: i128) -> Option<Duration> {
    if 0 <= nanos && nanos < (highest::<u64>() + 1) * SECOND { Some(Duration(nanos)) } else { None }
}

fn moment(nanos: i128) -> Option<SystemTime> {
    let possible = lowest::<i64>() * SECOND <= nanos && nanos < (highest::<i64>() + 1) * SECOND;
    if possible { Some(SystemTime(nanos)) } else { None }
}

macro_rules! units {
    ($($from:ident $whole:ident $type:ty, $($part:ident)?, $nanos:expr;)*) => {$(
        pub fn $from(count: u64) -> Self {
            Duration(exact(count) * $nanos)
        }
        pub fn $whole(&self) -> $type {
            narrow(self.0 / $nanos)
        }
        $(pub fn $part(&self) -> u32 {
            narrow(self.0 % SECOND / $nanos)
        })?
    )*};
}

impl Duration {
    pub const ZERO: Duration = Duration(0);
    pub const MAX: Duration = Duration((highest::<u64>() + 1) * SECOND - 1);

    pub fn new(seconds: u64, nanos: u32) -> Self {
        crate::num::strictly!(duration(exact(seconds) * SECOND + exact(nanos)), "overflow in Duration::new")
    }
    units! {
        from_secs as_secs u64, , SECOND;
        from_millis as_millis u128, subsec_millis, 1_000_000;
        from_micros as_micros u128, subsec_micros, 1_000;
        from_nanos as_nanos u128, subsec_nanos, 1;
    }
    pub fn from_mins(count: u64) -> Self {
        crate::num::strictly!(duration(exact(count) * 60 * SECOND), "overflow in Duration::from_mins")
    }
    pub fn from_hours(count: u64) -> Self {
        crate::num::strictly!(duration(exact(count) * 3600 * SECOND), "overflow in Duration::from_hours")
    }
    pub fn is_zero(&self) -> bool {
        self.0 == 0
    }
    pub fn abs_diff(self, other: Self) -> Self {
        Duration(if self.0 < other.0 { other.0 - self.0 } else { self.0 - other.0 })
    }
    pub fn checked_add(self, other: Self) -> Option<Self> {
        duration(self.0 + other.0)
    }
    pub fn checked_sub(self, other: Self) -> Option<Self> {
        duration(self.0 - other.0)
    }
    pub fn checked_mul(self, factor: u32) -> Option<Self> {
        duration(self.0 * exact(factor))
    }
    pub fn checked_div(self, divisor: u32) -> Option<Self> {
        if divisor == 0 { None } else { Some(Duration(self.0 / exact(divisor))) }
    }
    pub fn saturating_add(self, other: Self) -> Self {
        self.checked_add(other).unwrap_or(Self::MAX)
    }
    pub fn saturating_sub(self, other: Self) -> Self {
        self.checked_sub(other).unwrap_or(Self::ZERO)
    }
    pub fn saturating_mul(self, factor: u32) -> Self {
        self.checked_mul(factor).unwrap_or(Self::MAX)
    }
}

impl SystemTime {
    pub const UNIX_EPOCH: SystemTime = UNIX_EPOCH;

    pub fn duration_since(&self, earlier: SystemTime) -> Result<Duration, SystemTimeError> {
        let nanos = self.0 - earlier.0;
        if nanos >= 0 { Ok(Duration(nanos)) } else { Err(SystemTimeError(Duration(-nanos))) }
    }
    pub fn checked_add(&self, time: Duration) -> Option<Self> {
        moment(self.0 + time.0)
    }
    pub fn checked_sub(&self, time: Duration) -> Option<Self> {
        moment(self.0 - time.0)
    }
}

impl SystemTimeError {
    pub fn duration(&self) -> Duration {
        Duration(self.0.0)
    }
}

macro_rules! operators {
    ($(
        $type:ident: $trait:ident $method:ident $assigning:ident $assign:ident $other:ty, $checked:ident,
        $message:literal;
    )*) => {$(
        impl $trait<$other> for $type {
            type Output = $type;
            fn $method(self, other: $other) -> $type {
                crate::num::strictly!(self.$checked(other), $message)
            }
        }
        impl $assigning<$other> for $type {
            fn $assign(&mut self, other: $other) {
                *self = $trait::$method($type(self.0), other)
            }
        }
    )*};
}

operators! {
    Duration: Add add AddAssign add_assign Duration, checked_add, "overflow when adding durations";
    Duration: Sub sub SubAssign sub_assign Duration, checked_sub, "overflow when subtracting durations";
    Duration: Mul mul MulAssign mul_assign u32, checked_mul, "overflow when multiplying duration by scalar";
    Duration: Div div DivAssign div_assign u32, checked_div, "divide by zero error when dividing duration by scalar";
    SystemTime: Add add AddAssign add_assign Duration, checked_add, "overflow when adding duration to instant";
    SystemTime: Sub sub SubAssign sub_assign Duration, checked_sub, "overflow when subtracting duration from instant";
}

impl Mul<Duration> for u32 {
    type Output = Duration;
    fn mul(self, time: Duration) -> Duration {
        Mul::mul(time, self)
    }
}

macro_rules! totals {
    ($([$($lifetime:lifetime)?] $item:ty),*) => {$(
        impl<$($lifetime)?> Sum<$item> for Duration {
            fn sum<I: Iterator<Item = $item>>(mut items: I) -> Self {
                let (mut seconds, mut nanos) = (0, 0);
                while let Some(item) = items.next() {
                    (seconds, nanos) = (seconds + item.0 / SECOND, nanos + item.0 % SECOND);
                    if seconds > highest::<u64>() {
                        break;
                    }
                }
                crate::num::strictly!(duration(seconds * SECOND + nanos), "overflow in iter::sum over durations")
            }
        }
    )*};
}

totals!([] Duration, ['a] &'a Duration);

macro_rules! ordered {
    ($($type:ident)*) => {$(
        impl Clone for $type {
            fn clone(&self) -> Self {
                $type(self.0)
            }
        }
        impl PartialEq for $type {
            fn eq(&self, other: &Self) -> bool {
                self.0 == other.0
            }
        }
        impl Eq for $type {}
        impl PartialOrd for $type {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                Some(Self::cmp(self, other))
            }
        }
        impl Ord for $type {
            fn cmp(&self, other: &Self) -> Ordering {
                if self.0 < other.0 { Less } else if self.0 == other.0 { Equal } else { Greater }
            }
        }
    )*};
}

ordered!(Duration SystemTime);

impl Default for Duration {
    fn default() -> Self {
        Duration(0)
    }
}

impl Hash for Duration {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.as_secs());
        state.write_u32(self.subsec_nanos())
    }
}

impl crate::input::Input for Duration {
    type Raw = (u64, u32);
    fn cook((seconds, nanos): (u64, u32)) -> Self {
        assume(exact(nanos) < SECOND);
        Duration(exact(seconds) * SECOND + exact(nanos))
    }
}

impl crate::input::Input for SystemTime {
    type Raw = (i64, u32);
    fn cook((seconds, nanos): (i64, u32)) -> Self {
        assume(exact(nanos) < SECOND);
        SystemTime(exact(seconds) * SECOND + exact(nanos))
    }
}
