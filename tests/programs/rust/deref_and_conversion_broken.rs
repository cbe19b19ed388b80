// expect: unsafe
use std::ops::{Deref, DerefMut};
struct Tracked { value: i64, writes: u8 }
impl Deref for Tracked { type Target = i64; fn deref(&self) -> &i64 { &self.value } }
impl DerefMut for Tracked { fn deref_mut(&mut self) -> &mut i64 { self.writes += 1; &mut self.value } }
impl From<u8> for Tracked { fn from(byte: u8) -> Self { Tracked { value: byte.into(), writes: 0 } } }
fn check(byte: u8) {
    let mut tracked: Tracked = byte.into();
    *tracked += 1;
    assert!(*tracked > 0 && tracked.writes == 1 && u8::try_from(*tracked).is_ok());
}
