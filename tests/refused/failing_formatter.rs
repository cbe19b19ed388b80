// expect: error
// 5:74: error[R0107]: formatting that fails with `fmt::Error` is not supported
struct Mute;
impl std::fmt::Display for Mute {
    fn fmt(&self, _: &mut std::fmt::Formatter) -> std::fmt::Result { Err(std::fmt::Error) }
}
fn main() { println!("{}", Mute) }
