// expect: safe
// Mutually recursive types, with mutually recursive folds.
struct Rose(i32, Forest);
enum Forest {
    More(Box<Rose>, Box<Forest>),
    Done,
}
use Forest::*;
fn rose(r: &Rose) -> i32 {
    r.0 + forest(&r.1)
}
fn forest(f: &Forest) -> i32 {
    match f {
        More(r, rest) => rose(r) + forest(rest),
        Done => 0,
    }
}
fn double_rose(r: &mut Rose) {
    r.0 *= 2;
    double_forest(&mut r.1);
}
fn double_forest(f: &mut Forest) {
    if let More(r, rest) = f {
        double_rose(r);
        double_forest(rest);
    }
}
fn check(mut r: Rose) {
    let s = rose(&r);
    double_rose(&mut r);
    assert!(rose(&r) == 2 * s);
}
