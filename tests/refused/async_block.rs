// expect: error
// 4:19: error[R0107]: `async` code and coroutines are not supported
fn main() {
    let _future = async { 1 };
}
