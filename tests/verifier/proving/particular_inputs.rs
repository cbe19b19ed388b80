// Bugs that short random inputs miss. Only `every_order` has none.
use std::collections::HashSet;

pub fn equal_bytes(bytes: &[u8]) -> u8 {
    let mut run = 1u8;
    for pair in bytes.windows(2) {
        run = if pair[0] == pair[1] { run + 1 } else { 1 };
    }
    run
}

pub fn three_of_one_length(a: &[i32], b: &[i32], c: &mut [i32]) {
    if a.len() == b.len() && b.len() == c.len() {
        for i in 0..a.len().min(64) {
            c[i] = a[i].max(b[i]);
        }
        assert!(c.iter().zip(a).all(|(c, a)| c >= a));
    }
}

pub fn line_ends(bytes: &[u8]) -> u8 {
    let mut lines = 0;
    for pair in bytes.chunks_exact(2) {
        lines += u8::from(pair[0] == 13 && pair[1] == 10);
    }
    lines
}

pub fn long_and_sorted(items: &[i32]) {
    assert!(items.len() < 250 || !items.windows(2).all(|pair| pair[0] < pair[1]));
}

pub fn magic_words(words: &[u32]) {
    let mut state = 0;
    for &word in words {
        state = match (state, word) {
            (0, 1234567) => 1,
            (1, word) if word / 3 == 1000001 => 2,
            (2, 99) => panic!(),
            _ => 0,
        };
    }
}

pub fn equal_after_a_copy(mut a: Vec<u8>, b: &[u8]) {
    if b.len() > 5 && b[4] == 77 && a.len() > 2 {
        a.extend_from_slice(&b[..4]);
        assert!(a != b);
    }
}

pub fn length_beyond_u16(bytes: &[u8]) -> u8 {
    if bytes.is_empty() { 0 } else { bytes[usize::from(bytes.len() as u16) - 1] }
}

fn digits() -> u32 {
    let mut number = 0;
    for digit in HashSet::from([1, 2, 3, 4]) {
        number = 10 * number + digit;
    }
    number
}

pub fn every_order() {
    assert_eq!(digits() % 9, 1);
}

pub fn one_order_in_24() {
    assert_ne!(digits(), 3142);
}
