// expect: unsafe
fn check(mut cells: [i32; 3], i: usize) {
    let total = cells[0] + cells[1] + cells[2];
    if i <= cells.len() {
        let cell = &mut cells[i];
        *cell += 1;
        let [a, b, c] = cells;
        assert!(a + b + c == total + 1);
    }
}
