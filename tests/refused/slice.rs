// expect: error
// 5:5: error[R0105]: the slice `[i32]` is not supported
fn first(items: &[i32]) -> i32 { items[0] }
fn main() {
    first(&[1]);
}
