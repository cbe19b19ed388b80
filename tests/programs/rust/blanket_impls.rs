// expect: safe
// Only the bound tells which of two impls that both match is meant.
trait Marked {}
trait Rank { fn rank(&self) -> u8; }
struct Plain;
struct Special;
impl Marked for Special {}
impl<T: Marked> Rank for T { fn rank(&self) -> u8 { 1 } }
impl Rank for Plain { fn rank(&self) -> u8 { 2 } }
fn main() { assert!(Special.rank() < Plain.rank()); }
