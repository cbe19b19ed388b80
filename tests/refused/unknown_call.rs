// expect: error
// 4:14: error[R0106]: `std::hint::assert_unchecked` is not supported
fn main() {
    unsafe { std::hint::assert_unchecked(false) }
}
