// expect: unsafe
struct Refund<'a>(&'a mut u32, u32);
impl Drop for Refund<'_> { fn drop(&mut self) { *self.0 += self.1 } }
fn check(mut balance: u32, price: u32, commit: bool) {
    let before = balance;
    if price > balance { return }
    {
        let guard = Refund(&mut balance, price);
        *guard.0 -= price;
        if commit { drop(guard) }
    }
    assert!(balance == if commit { before - price } else { before });
}
