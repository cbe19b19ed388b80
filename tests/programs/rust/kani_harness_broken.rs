// expect: unsafe
#[derive(kani::Arbitrary)]
struct Order { count: Even, express: bool }
struct Even(u8);
impl kani::Arbitrary for Even {
    fn any() -> Self { Even(kani::any_where(|n: &u8| n % 2 == 0)) }
}
#[cfg(kani)]
mod verification {
    use super::*;
    use kani::unwind;
    #[kani::proof]
    #[unwind(2)]
    fn count_is_never_one() {
        let order: Order = kani::any();
        let extra = kani::any::<u8>();
        kani::assume(order.express || extra == 2);
        kani::cover!(order.express);
        kani::assert(order.count.0 + extra != 1, "never one");
    }
}
