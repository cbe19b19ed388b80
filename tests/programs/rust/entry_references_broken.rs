// expect: unsafe
struct Holder<'a> { target: &'a mut i32 }
fn check(holder: Holder, amount: &&u8) {
    let before = *holder.target;
    *holder.target += **amount as i32;
    assert!(*holder.target > before);
}
