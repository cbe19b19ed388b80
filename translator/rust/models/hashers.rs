//! The library's hashers, and the one that turns a key into its code.

use crate::facts::recall;
use crate::hash::{BuildHasher, DefaultHasher, Hash, Hasher, RandomState};
use crate::num::Signed;
use crate::prelude::*;
use crate::sequence::*;

/// Keeps all that it is told, as one number. Each write ends with a digit for its kind, so no two series are alike.
pub struct Coder(i128);

const KINDS: i128 = 16;

pub fn code_of<Q: Hash + ?Sized>(key: &Q) -> i128 {
    let mut coder = Coder(0);
    Q::hash(key, &mut coder);
    coder.0
}

macro_rules! writes {
    ($($method:ident $type:ty, $kind:literal, $values:expr;)*) => {$(
        fn $method(&mut self, number: $type) {
            self.0 = (self.0 * $values + exact(number) - lowest::<$type>()) * KINDS + $kind
        }
    )*};
}

impl Hasher for Coder {
    fn finish(&self) -> u64 {
        unsupported("a `Hash` that asks its hasher for the result")
    }
    fn write(&mut self, bytes: &[u8]) {
        let mut code = self.0;
        each!(index in 0, length(bytes) => { code = (code * 0x100 + exact(*element(bytes, index))) * KINDS + 1 });
        self.0 = code
    }
    writes! {
        write_u8 u8, 1, 0x100;
        write_i8 i8, 2, 0x100;
        write_u16 u16, 3, 0x1_0000;
        write_i16 i16, 4, 0x1_0000;
        write_u32 u32, 5, 0x1_0000_0000;
        write_i32 i32, 6, 0x1_0000_0000;
        write_u64 u64, 7, 0x1_0000_0000_0000_0000;
        write_usize usize, 7, 0x1_0000_0000_0000_0000;
        write_i64 i64, 8, 0x1_0000_0000_0000_0000;
        write_isize isize, 8, 0x1_0000_0000_0000_0000;
        write_u128 u128, 9, highest::<u128>() + 1;
        write_i128 Signed<u128>, 10, highest::<u128>() + 1;
    }
}

/// `S::default()`, but for a map that has no use for random keys.
pub fn default_hasher<S: Default>() -> S {
    if is_same::<S, RandomState>() { reinterpret(RandomState(None)) } else { S::default() }
}

impl RandomState {
    pub fn new() -> Self {
        RandomState(Some(leak(empty())))
    }
}

impl Default for RandomState {
    fn default() -> Self {
        Self::new()
    }
}

impl BuildHasher for RandomState {
    type Hasher = DefaultHasher;
    fn build_hasher(&self) -> DefaultHasher {
        let Some(owner) = &self.0 else { unsupported("using the hasher that a hash map has made for itself") };
        let key = |step| narrow(exact(recall(owner, step, narrow(highest::<usize>()), "the keys of a `RandomState`")));
        DefaultHasher((key(0), key(1)), empty())
    }
}

impl Clone for RandomState {
    fn clone(&self) -> Self {
        duplicate(self)
    }
}

impl Clone for DefaultHasher {
    fn clone(&self) -> Self {
        duplicate(self)
    }
}

impl DefaultHasher {
    pub fn new() -> Self {
        DefaultHasher((0, 0), empty())
    }
}

impl Default for DefaultHasher {
    fn default() -> Self {
        Self::new()
    }
}

/// The state of SipHash, by Aumasson and Bernstein.
struct Sip(u64, u64, u64, u64);

impl Sip {
    fn round(&mut self) {
        macro_rules! mix {
            ($sum:tt, $other:tt, $turn:literal) => {
                self.$sum = wrap(exact(self.$sum) + exact(self.$other));
                self.$other = turned(self.$other, $turn) ^ self.$sum
            };
        }
        mix!(0, 1, 0x2000);
        mix!(2, 3, 0x1_0000);
        self.0 = turned(self.0, 0x1_0000_0000);
        mix!(2, 1, 0x2_0000);
        mix!(0, 3, 0x20_0000);
        self.2 = turned(self.2, 0x1_0000_0000)
    }
    fn absorb(&mut self, word: i128) {
        self.3 ^= narrow::<u64>(word);
        self.round();
        self.0 ^= narrow::<u64>(word)
    }
}

/// Rotated to the left, by the bits of a power of two.
fn turned(word: u64, factor: i128) -> u64 {
    let product = exact(word) * factor;
    narrow(product % 0x1_0000_0000_0000_0000 + product / 0x1_0000_0000_0000_0000)
}

/// SipHash-1-3, which the library has used since 2016 but does not promise.
impl Hasher for DefaultHasher {
    fn write(&mut self, bytes: &[u8]) {
        append_copies(&mut self.1, bytes)
    }
    fn finish(&self) -> u64 {
        let ((one, other), bytes) = (self.0, whole(&self.1));
        let mut sip = Sip(
            one ^ 0x736F_6D65_7073_6575,
            other ^ 0x646F_7261_6E64_6F6D,
            one ^ 0x6C79_6765_6E65_7261,
            other ^ 0x7465_6462_7974_6573,
        );
        let (mut word, mut weight) = (0, 1);
        each!(index in 0, length(bytes) => {
            word += exact(*element(bytes, index)) * weight;
            weight *= 0x100;
            if weight == 0x1_0000_0000_0000_0000 {
                sip.absorb(word);
                (word, weight) = (0, 1)
            }
        });
        sip.absorb(word + exact(length(bytes)) % 0x100 * 0x100_0000_0000_0000);
        sip.2 ^= 0xFF;
        each!(_round in 0, 3 => { sip.round() });
        sip.0 ^ sip.1 ^ sip.2 ^ sip.3
    }
}
