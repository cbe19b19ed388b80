// expect: error
// 4:35: error[R0105]: the slice `[i32]` is not supported
fn check(long: bool) {
    let items: &[i32] = if long { &[1, 2] } else { &[1] };
    assert!(items.len() == 1);
}
