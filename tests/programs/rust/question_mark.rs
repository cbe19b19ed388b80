// expect: safe
#[derive(Debug, PartialEq)]
enum Error { Odd, Text(&'static str) }
impl From<&'static str> for Error { fn from(text: &'static str) -> Error { Error::Text(text) } }
fn positive(n: i32) -> Result<i32, &'static str> { if n > 0 { Ok(n) } else { Err("not positive") } }
fn half(n: i32) -> Result<i32, Error> { (positive(n)? % 2 == 0).then_some(n / 2).ok_or(Error::Odd) }
fn check(n: i32) {
    match half(n) {
        Ok(h) => assert!(2 * h == n),
        Err(Error::Odd) => assert!(n > 0),
        Err(error) => assert_eq!(error, Error::Text("not positive")),
    }
}
