// expect: error
// 4:13: error[R0109]: the parameter `u8` is printed like the type of that name, so the two cannot be told apart
fn size<u8>(_: u8) -> usize { size_of::<std::primitive::u8>() }
fn main() { size(1i32); }
