// expect: safe
fn check(a: u8, b: u8) {
    match a.checked_sub(b) {
        Some(difference) => assert!(difference == a.abs_diff(b)),
        None => assert!(a.saturating_sub(b) == 0 && a.wrapping_sub(b) > a),
    }
    assert!((a as i32 - 9).rem_euclid(4) >= 0);
}
