// expect: error
// 4:17: error[R0113]: `[u8; 1000000]` is longer than the limit of 256 elements
fn main() {
    let cells = [0u8; 1_000_000];
    assert!(cells[1] == 0);
}
