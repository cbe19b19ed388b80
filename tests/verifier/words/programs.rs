// Each function is safe, and its twin `_broken` is not.

pub fn xor_swap(first: u32, second: u32) { swap_by(first, second, |a, b| a ^ b) }
pub fn xor_swap_broken(first: u32, second: u32) { swap_by(first, second, |a, b| a | b) }
fn swap_by(first: u32, second: u32, last: impl Fn(u32, u32) -> u32) {
    let (mut one, mut other) = (first, second);
    let (a, b) = if first % 3 == 0 { (&mut one, &mut other) } else { (&mut other, &mut one) };
    *a ^= *b;
    *b ^= *a;
    *a = last(*a, *b);
    assert!(one == second && other == first);
}

pub fn remainders(a: u64, b: u64) { assert!((a % 8 | b % 8) < 8) }
pub fn remainders_broken(a: u64, b: u64) { assert!((a % 8 | b % 9) < 8) }

pub fn count(x: u32) { assert_eq!(count_by_fields(x, 0x3F), x.count_ones()) }
pub fn count_broken(x: u32) { assert_eq!(count_by_fields(x, 0x1F), x.count_ones()) }
fn count_by_fields(mut x: u32, mask: u32) -> u32 {
    x = (x & 0x5555_5555) + ((x >> 1) & 0x5555_5555);
    x = (x & 0x3333_3333) + ((x >> 2) & 0x3333_3333);
    x = (x & 0x0F0F_0F0F) + ((x >> 4) & 0x0F0F_0F0F);
    x = (x & 0x00FF_00FF) + ((x >> 8) & 0x00FF_00FF);
    (x + (x >> 16)) & mask
}

pub fn shifts(value: u32, amount: i32) { if amount > -32 && amount < 32 { there_and_back(value, amount) } }
pub fn shifts_broken(value: u32, amount: i32) { if amount >= -32 && amount < 32 { there_and_back(value, amount) } }
fn there_and_back(value: u32, amount: i32) {
    let shift = |value: u32, amount: i32| if amount >= 0 { value << amount } else { value >> -amount };
    assert!(shift(shift(value, amount), -amount) <= value);
}

pub fn rotation(x: u32, n: u32) { assert_eq!(x.rotate_left(n).rotate_right(n), x) }
pub fn rotation_broken(x: u32, n: u32) { assert_eq!(x.rotate_left(n).rotate_right(n & 15), x) }

pub fn preimage(x: u32) { assert!(x == 0 || scramble(x) != 0) }
pub fn preimage_broken(x: u32) { assert!(scramble(x) != 0xDEAD_BEEF) }
fn scramble(x: u32) -> u32 {
    let x = (x ^ x >> 16).wrapping_mul(0x045D_9F3B);
    (x ^ x >> 13).rotate_left(7)
}

pub fn reversal(x: u16) { assert_eq!(reversed(x, 16), x.reverse_bits()) }
pub fn reversal_broken(x: u16) { assert_eq!(reversed(x, 15) << 1, x.reverse_bits()) }
fn reversed(x: u16, count: u32) -> u16 { (0..count).fold(0, |done, at| done << 1 | x >> at & 1) }

pub fn clearing(x: u8) { assert_eq!(cleared(x, 0), x.count_ones()) }
pub fn clearing_broken(x: u8) { assert_eq!(cleared(x, 1), x.count_ones()) }
fn cleared(mut x: u8, rest: u8) -> u32 {
    let mut count = 0;
    while x > rest {
        x &= x - 1;
        count += 1;
    }
    count
}

pub fn shares(keys: &[u32], secret: u32) { reshare(keys, secret, u32::MAX) }
pub fn shares_broken(keys: &[u32], secret: u32) { reshare(keys, secret, u32::MAX >> 1) }
fn reshare(keys: &[u32], secret: u32, mask: u32) {
    let (mut one, mut other) = (secret, 0);
    for key in keys {
        one ^= key;
        other ^= key & mask;
    }
    assert_eq!(one ^ other, secret);
}

pub fn flags(bytes: &[u8]) { gather(bytes, 0x6E) }
pub fn flags_broken(bytes: &[u8]) { gather(bytes, 0x7E) }
fn gather(bytes: &[u8], mask: u8) {
    let (mut flags, mut cursor) = (1u8, 1u16);
    for &byte in bytes {
        flags ^= byte & mask;
        cursor = cursor.rotate_left(byte as u32);
    }
    assert!(flags & 0x11 == 1 && cursor.is_power_of_two());
}

pub fn checksum(one: u8, other: u8) { assert!(one == other || crc(&[one]) != crc(&[other])) }
pub fn checksum_broken(bytes: [u8; 4]) { assert!(crc(&bytes) != 0x1234_5678) }
fn crc(bytes: &[u8]) -> u32 {
    let mut crc = !0u32;
    for &byte in bytes {
        crc ^= byte as u32;
        for _ in 0..8 {
            crc = if crc & 1 == 1 { crc >> 1 ^ 0xEDB8_8320 } else { crc >> 1 };
        }
    }
    !crc
}

pub fn round_trip(n: i32) { assert!(n as f64 as i32 == n) }
pub fn round_trip_broken(n: i32) { assert!(n as f32 as i32 == n) }

pub fn square(x: f32) { assert!(!(x * x < 0.0)) }
pub fn square_broken(x: f32) { assert!(x * 3.0 != 1234.5) }

pub fn bucket(x: f32, counts: [u8; 10]) -> u8 { if x >= 0.0 && x < 1.0 { counts[(x * 10.0) as usize] } else { 0 } }
pub fn bucket_broken(x: f32, counts: [u8; 10]) -> u8 { if x >= 0.0 && x <= 1.0 { counts[(x * 10.0) as usize] } else { 0 } }
