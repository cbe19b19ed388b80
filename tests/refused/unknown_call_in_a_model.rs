// expect: error
// 4:13: error[R0106]: `std::process::id` is not supported
fn main() {
    Some(1).map_or_else(std::process::id, |n| n);
}
