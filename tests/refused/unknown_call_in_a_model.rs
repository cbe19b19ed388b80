// expect: error
// 4:13: error[R0106]: `<str as PartialOrd<str>>::partial_cmp` is not supported
fn main() {
    assert!(Some("a") < Some("b"));
}
