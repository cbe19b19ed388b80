// expect: unsafe
fn check(n: u8) {
    if n > 5 { n.checked_add(1).expect("room for one more"); }
    Ok::<u8, ()>(n).unwrap();
}
