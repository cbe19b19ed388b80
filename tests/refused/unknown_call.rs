// expect: error
// 4:5: error[R0106]: `std::thread::yield_now` is not supported
fn main() {
    std::thread::yield_now()
}
