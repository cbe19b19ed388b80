// expect: unsafe
use std::cmp::{Ordering, max, min};
fn check(a: i32, b: i32, c: char) {
    assert!(min(a, b) <= max(&a, &b).clone() && a.clamp(-1, 1).abs() <= 1);
    match (a, c).cmp(&(b, 'm')) {
        Ordering::Less => assert!((a, c) < (b, 'm') && a < b),
        Ordering::Equal => assert!(c == 'm'),
        Ordering::Greater => assert!(Some(a) >= Some(b)),
    }
}
