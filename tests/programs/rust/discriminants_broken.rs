// expect: unsafe
#[derive(Clone, Copy)]
#[repr(i8)]
enum Code { Negative = -2, Next, Far = 1 << 5 }
fn check(code: Code) {
    match code {
        Code::Negative => assert!(code as u8 == 254),
        Code::Next => assert!(code as i32 == 1),
        Code::Far => assert!(code as i64 == 32),
    }
}
