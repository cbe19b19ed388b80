// expect: safe
// rustc prints only the first of the fields that each closure captures, and `p` names three variables.
struct Point { x: i32, y: i32 }
const WIDTH: usize = 2;
fn both(p: Point) -> [i32; WIDTH] { [p.x, p.y] }
fn check(x: i32, y: i32) {
    let mut p = Point { x, y };
    p.y += 1;
    let Some(p) = Some(Point { x: 0, y: 0 }).map(move |q| Point { x: p.x + q.x, y: p.y }) else { return };
    let p = (move || Point { x: p.y, y: p.x })();
    assert!(both(p) == [y + 1, x]);
}
