// expect: unsafe
trait Account {
    const FEE: i32 = 1;
    fn balance(&mut self) -> &mut i32;
    fn charge(&mut self) { *self.balance() -= Self::FEE }
}
trait Monthly: Account { fn month(&mut self) { self.charge(); self.charge() } }
impl<A: Account> Monthly for A {}
struct Basic(i32);
struct Gold(i32);
impl Account for Basic { fn balance(&mut self) -> &mut i32 { &mut self.0 } }
impl Account for Gold {
    const FEE: i32 = 1;
    fn balance(&mut self) -> &mut i32 { &mut self.0 }
}
fn check(n: i32) {
    let (mut basic, mut gold) = (Basic(n), Gold(n));
    basic.month();
    gold.month();
    assert!(basic.0 - gold.0 == 8);
}
