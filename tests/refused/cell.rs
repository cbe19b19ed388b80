// expect: error
// 3:1: error[R0105]: the type `std::cell::Cell<i32>` is not supported
fn check(cell: &std::cell::Cell<i32>) {
    cell.set(1);
}
