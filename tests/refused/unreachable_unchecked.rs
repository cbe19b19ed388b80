// expect: error
// 5:14: error[R0106]: `intrinsics::unreachable` is not supported
#![feature(core_intrinsics)]
fn main() {
    unsafe { std::intrinsics::unreachable() }
}
