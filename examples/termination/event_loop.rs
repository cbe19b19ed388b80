// The loop never ends, but it never stops responding: `cor verify --progress respond`.

fn rand<T>() -> T { unimplemented!() }

fn respond(last: &mut u8, event: u8) {
    *last = event;
}

fn main() {
    let (mut last, mut skipped) = (0, 0);
    loop {
        let event: u8 = rand();
        if event == last && skipped < 3 {
            skipped += 1;
            continue;
        }
        assert!(skipped <= 3);
        respond(&mut last, event);
        skipped = 0;
    }
}
