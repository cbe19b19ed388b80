// expect: error
// 7:5: error[R0107]: an iterator with its own `nth` is not supported
struct Ones;
impl Iterator for Ones {
    type Item = u8;
    fn next(&mut self) -> Option<u8> { Some(1) }
    fn nth(&mut self, _: usize) -> Option<u8> { None }
}
fn main() { Ones.skip(1).next(); }
