//! Integers as arrays of bytes.

use crate::num::Signed;
use crate::prelude::*;

macro_rules! bytes {
    ($count:literal [$($up:literal)*] [$($down:literal)*]: $type:ty $(, $others:ty)*) => {
        impl Int<$type> {
            pub fn to_le_bytes(self) -> [u8; $count] {
                [$(wrap(exact(self) >> 8 * $up)),*]
            }
            pub fn to_be_bytes(self) -> [u8; $count] {
                [$(wrap(exact(self) >> 8 * $down)),*]
            }
            pub fn to_ne_bytes(self) -> [u8; $count] {
                if ::std::cfg!(target_endian = "little") { self.to_le_bytes() } else { self.to_be_bytes() }
            }
            pub fn from_le_bytes(bytes: [u8; $count]) -> Self {
                wrap(0 $(+ (exact(bytes[$up]) << 8 * $up))*)
            }
            pub fn from_be_bytes(bytes: [u8; $count]) -> Self {
                wrap(0 $(+ (exact(bytes[$down]) << 8 * $up))*)
            }
            pub fn from_ne_bytes(bytes: [u8; $count]) -> Self {
                let little = ::std::cfg!(target_endian = "little");
                if little { Self::from_le_bytes(bytes) } else { Self::from_be_bytes(bytes) }
            }
        }
        bytes!($count [$($up)*] [$($down)*]: $($others),*);
    };
    ($count:literal $up:tt $down:tt:) => {};
}

bytes!(1 [0] [0]: u8, i8);
bytes!(2 [0 1] [1 0]: u16, i16);
bytes!(4 [0 1 2 3] [3 2 1 0]: u32, i32);
bytes!(8 [0 1 2 3 4 5 6 7] [7 6 5 4 3 2 1 0]: u64, i64, usize, isize);
bytes!(16 [0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15] [15 14 13 12 11 10 9 8 7 6 5 4 3 2 1 0]: u128, Signed<u128>);
