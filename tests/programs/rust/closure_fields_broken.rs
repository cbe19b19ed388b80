// expect: unsafe
// A closure that captures several fields of one variable, which MIR prints only in part.
struct Point { x: Box<i32>, y: i32, z: (i32, i32) }
fn check(mut p: Point) {
    let (x, y, z) = (*p.x, p.y, p.z);
    let mut by_reference = || { *p.x += 1; p.y += p.z.1; };
    by_reference();
    let by_value = move || *p.x + p.y + p.z.1;
    assert!(by_value() == x + 1 + y + z.1 + z.0);
}
