// expect: safe
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Level { #[default] Low, At(i32), High { boost: Option<u8> } }
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Job { level: Level, id: u8 }
fn check(a: Job, b: Job) {
    assert_eq!(a.clone(), a);
    assert!(Job::default() <= a);
    assert_eq!(a.cmp(&b).reverse(), b.cmp(&a));
}
