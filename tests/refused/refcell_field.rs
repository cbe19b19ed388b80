// expect: error
// 5:28: error[R0105]: the type `std::cell::RefCell<u8>` is not supported
struct Shared(u8, Option<std::cell::RefCell<u8>>);
fn main() {
    let shared = Shared(1, None);
    assert!(shared.0 == 1);
}
