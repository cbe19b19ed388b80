// expect: unsafe
trait Account { fn pay(&mut self, amount: u8); fn balance(&self) -> u32; }
struct Plain(u32);
struct Doubled(u32);
impl Account for Plain { fn pay(&mut self, amount: u8) { self.0 += amount as u32 } fn balance(&self) -> u32 { self.0 } }
impl Account for Doubled { fn pay(&mut self, amount: u8) { self.0 += 2 * amount as u32 } fn balance(&self) -> u32 { self.0 } }
fn check(first: bool, amount: u8) {
    let (mut plain, mut doubled) = (Plain(0), Doubled(0));
    let account: &mut dyn Account = if first { &mut plain } else { &mut doubled };
    account.pay(amount);
    let seen = account.balance();
    assert!(seen <= amount as u32 && seen == plain.0 + doubled.0);
}
