// expect: unsafe
// An evaluator is a fold over more than two constructors.
enum Expr {
    Num(i32),
    Neg(Box<Expr>),
    Add(Box<Expr>, Box<Expr>),
}
use Expr::*;
fn eval(e: &Expr) -> i32 {
    match e {
        Num(n) => *n,
        Neg(a) => -eval(a),
        Add(a, b) => eval(a) + eval(b),
    }
}
fn negate(e: &mut Expr) {
    match e {
        Num(n) => *n = -*n,
        Neg(a) => negate(a),
        Add(a, b) => {
            negate(a);
        }
    }
}
fn check(mut e: Expr) {
    let v = eval(&e);
    negate(&mut e);
    assert!(eval(&e) == -v);
}
