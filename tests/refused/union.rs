// expect: error
// 5:16: error[R0105]: the union `Bits` is not supported
union Bits { signed: i8, unsigned: u8 }
fn main() {
    let bits = Bits { signed: -1 };
    assert!(unsafe { bits.unsigned } == 255);
}
