// expect: safe
fn check(index: u16, other: u16) {
    let mut cells = [0u8; 100_000];
    cells[index as usize] = 1;
    assert!(cells[other as usize] == (index == other) as u8);
}
