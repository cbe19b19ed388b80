// expect: unsafe
fn share(total: i32, among: i32) -> i32 { if among >= 0 { total / among } else { 0 } }
