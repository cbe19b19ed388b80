// expect: error
// 4:9: error[R0107]: the attribute `kani::should_panic` is not supported
#[kani::proof]
#[kani::should_panic]
fn harness() { panic!() }
