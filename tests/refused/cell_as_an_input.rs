// expect: error
// 3:1: error[R0111]: an arbitrary value of type `Cell<i32>` is not supported
fn check(one: &std::cell::Cell<i32>, maybe_the_same: &std::cell::Cell<i32>) { one.swap(maybe_the_same) }
