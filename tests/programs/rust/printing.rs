// expect: safe
// Printing decides nothing, but its arguments run, and so does a `Display` impl.
use std::fmt;
struct Ratio(i32);
impl fmt::Display for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result { write!(f, "\"{}\"; // }}", 100 / self.0) }
}
fn check(mut n: i32) {
    println!("{:>4} {:?}", { n = n.max(0) + 1; n }, ('"', "bb0: {"));
    eprintln!("{}", Ratio(n));
}
