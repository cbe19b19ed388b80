// expect: error
// 4:1: error[R0113]: a type is nested past the limit of 200 levels
type Ten<T> = Box<Box<Box<Box<Box<Box<Box<Box<Box<Box<T>>>>>>>>>>; type Fifty<T> = Ten<Ten<Ten<Ten<Ten<T>>>>>;
fn check(_: &Fifty<Fifty<Fifty<Fifty<Ten<u8>>>>>) {}
