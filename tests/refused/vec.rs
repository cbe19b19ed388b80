// expect: error
// 4:9: error[R0105]: the type `std::vec::Vec<i32>` is not supported
fn main() {
    let items = vec![1, 2];
    assert!(items.len() == 2);
}
