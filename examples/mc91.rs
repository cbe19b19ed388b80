// expect: safe
// McCarthy's 91 function: nested recursion, and no reference at all.

fn mc91(n: i32) -> i32 {
    if n > 100 { n - 10 } else { mc91(mc91(n + 11)) }
}

fn check(n: i32) {
    if n <= 101 {
        assert!(mc91(n) == 91);
    }
}
