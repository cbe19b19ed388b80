// expect: unsafe
const fn square(n: u32) -> u32 { n * n }
const SIZE: u32 = square(4);
const ORIGIN: (u32, Option<&u32>) = (0, Some(&SIZE));
static LIMIT: u32 = 14;
// The borrowed constant outlives the call.
fn one() -> &'static u32 { &1 }
fn check(n: u32) {
    let step = one();
    assert!(n % SIZE <= LIMIT && *one() == *step && ORIGIN.1 == Some(&16) && n <= u32::MAX);
}
