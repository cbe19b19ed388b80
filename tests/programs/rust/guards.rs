// expect: safe
// A guard sees a mutable binding, and may then give it up.
fn check(start: Option<i32>) {
    let mut slot = start;
    match slot {
        Some(ref mut n) if *n > 5 => *n = 5,
        Some(ref mut n) if *n < 0 => *n = 0,
        _ => {}
    }
    assert!(slot.is_none_or(|n| (0..=5).contains(&n)));
}
