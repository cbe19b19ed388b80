// expect: error
// 5:27: error[R0111]: an arbitrary value of type `(u8, &u8)` is not supported, since it holds a reference
#[kani::proof]
fn harness() {
    let pair: (u8, &u8) = kani::any();
}
