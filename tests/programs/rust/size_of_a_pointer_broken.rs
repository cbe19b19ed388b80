// expect: unsafe
use std::mem::size_of;
use std::ptr::NonNull;

const WORDS: usize = (size_of::<NonNull<u8>>() + size_of::<*const u8>()) / size_of::<usize>();

fn main() {
    assert!([0u8; WORDS].len() == 3);
}
