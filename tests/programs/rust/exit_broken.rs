// expect: unsafe
fn check(n: i32) {
    if n < 0 { std::process::exit(0); }
    debug_assert_ne!(n, 0, "n is {n}");
    if n < 0 { unreachable!() }
}
