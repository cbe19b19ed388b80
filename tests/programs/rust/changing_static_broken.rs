// expect: unsafe
use std::sync::atomic::{AtomicU32, Ordering::SeqCst};
static CALLS: AtomicU32 = AtomicU32::new(0);
fn check(depth: u8) {
    let before = CALLS.fetch_add(1, SeqCst);
    if before < 4 && depth > 0 { check(depth - 1) }
    assert!(CALLS.load(SeqCst) <= 4);
}
