// expect: safe
// Items inside functions, two of them under one name.
mod outer { pub struct S; impl S { pub fn get(&self) -> i32 { struct Inner(i32); fn read(i: Inner) -> i32 { i.0 } read(Inner(4)) } } }
fn main() {
    let one = { struct Local; impl Local { fn get() -> i32 { 1 } } Local::get() };
    let two = { struct Local; impl Local { fn get() -> i32 { 2 } } Local::get() };
    assert!(one + two + outer::S.get() == 7);
}
