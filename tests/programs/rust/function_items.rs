// expect: safe
struct Meters(i32);
fn double(x: i32) -> i32 { 2 * x }
fn check(x: Option<i32>) {
    if let Some(Meters(m)) = x.map(i32::abs).map(double).map(Meters) { assert!(m >= 0 && m % 2 == 0); }
}
