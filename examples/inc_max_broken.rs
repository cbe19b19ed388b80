// expect: unsafe
// Increment the larger of two numbers, through a reference chosen at run time. They differ afterwards.

fn take_max<'a>(ma: &'a mut i32, mb: &'a mut i32) -> &'a mut i32 {
    if *ma >= *mb { ma } else { mb }
}

fn inc_max(mut a: i32, mut b: i32) {
    let mc = take_max(&mut a, &mut b);
    *mc -= 1;
    assert!(a != b);
}
