// expect: error
// 5:14: error[R0107]: a `static mut` or an external static is not supported
static mut COUNT: u32 = 0;
fn main() {
    unsafe { COUNT += 1 }
}
