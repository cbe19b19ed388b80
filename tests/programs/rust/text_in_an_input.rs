// expect: safe
enum Name<'a> { Owned(String), Borrowed(&'a str), Missing }
fn check(name: Name, limit: std::num::NonZeroUsize) {
    let length = match name { Name::Owned(text) => text.len(), Name::Borrowed(text) => text.len(), Name::Missing => 0 };
    assert!(length % limit.get() < limit.get());
}
