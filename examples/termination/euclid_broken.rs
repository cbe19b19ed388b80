// The remainder goes to the wrong variable, so `b` never changes: `cor verify --termination`.

fn gcd(mut a: u32, mut b: u32) -> u32 {
    while b != 0 {
        (a, b) = (a % b, b);
    }
    a
}
