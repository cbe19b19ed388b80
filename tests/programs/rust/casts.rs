// expect: safe
fn check(n: i32, flag: bool) {
    if n == 300 { assert!(n as u8 == 44 && (n * 2 / 3) as i8 == -56); }
    assert!(n as i64 == i64::from(n) && (flag as u8) < 2 && (n as u8) as char <= '\u{ff}');
    if n >= 0 { assert!(n as u32 as i64 == n as i64); }
}
