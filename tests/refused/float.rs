// expect: error
// 4:13: error[R0105]: the floating-point type `f64` is not supported
fn check(n: i32) {
    assert!(n as f64 >= 0.0);
}
