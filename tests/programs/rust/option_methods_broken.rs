// expect: unsafe
fn check(mut slot: Option<i32>) {
    let old = slot.unwrap_or(0);
    *slot.get_or_insert(0) += 1;
    let taken = slot.clone();
    assert!(slot.is_none() && taken.filter(|n| *n > old).map_or(false, |n| n == old + 1));
}
