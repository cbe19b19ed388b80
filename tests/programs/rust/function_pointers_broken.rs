// expect: unsafe
fn up(x: &mut i32) { *x += 1 }
fn down(x: &mut i32) { *x -= 1 }
fn choose(way: u8) -> fn(&mut i32) {
    match way { 0 => up, 1 => up, _ => |x| *x = 0 }
}
fn check(way: u8, start: i32) {
    let mut n = start;
    choose(way)(&mut n);
    assert!(n == if way == 0 { start + 1 } else if way == 1 { start - 1 } else { 0 });
}
