// expect: error
// 6:10: error[R0102]: the program does not compile: use of moved value: `boxed`
fn main() {
    let boxed = Box::new(1);
    drop(boxed);
    drop(boxed);
}
