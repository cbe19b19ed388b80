// expect: error
// 5:13: error[R0107]: taking a raw pointer is not supported
fn main() {
    let n = 1;
    let p = &n as *const i32;
    assert!(unsafe { *p } == 1);
}
