// expect: unsafe
enum Never {}
enum Shape { Dot, Line(u8), Box { wide: u8, high: u8 } }
fn size(shape: &Shape) -> Result<u8, Never> {
    let (Shape::Line(wide) | Shape::Box { wide, .. }) = shape else { return Ok(0) };
    Ok('size: {
        if matches!(shape, Shape::Box { high: 0, .. }) { break 'size 0; }
        match *wide { small @ 0..=10 => small, _ => 9 }
    })
}
fn check(shape: Shape) {
    match size(&shape) { Ok(n) => assert!(n < 10), Err(never) => match never {} }
}
