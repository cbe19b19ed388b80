
// Whatever the library calls writes to a log. With a `tick` that counts, the logs show the order of all calls.
const MODULUS: i64 = 1_000_003;
struct Log<'a>(Option<&'a mut i64>);
impl Log<'_> {
    fn note(&mut self, event: i64) -> i64 {
        let now = tick();
        if let Some(log) = &mut self.0 { **log = (**log * 31 + now * 7 + event) % MODULUS }
        event
    }
}
impl Clone for Log<'_> {
    fn clone(&self) -> Self { tick(); Log(None) }
}

trait Code { fn code(&self) -> i64; }
macro_rules! codes { ($($t:ty)*) => { $(impl Code for $t { fn code(&self) -> i64 { *self as i64 % MODULUS } })* } }
codes!(i32 i64 usize bool);
impl<A: Code> Code for [A] { fn code(&self) -> i64 { self.iter().fold(3, |total, item| (total, item).code()) } }
impl<A: Code> Code for Vec<A> { fn code(&self) -> i64 { self[..].code() } }
impl<A: Code + ?Sized> Code for &A { fn code(&self) -> i64 { A::code(self) } }
impl<A: Code> Code for Option<A> { fn code(&self) -> i64 { match self { Some(a) => 2 * a.code() % MODULUS, None => 1 } } }
impl<A: Code, B: Code> Code for (A, B) { fn code(&self) -> i64 { (1009 * self.0.code() + self.1.code()) % MODULUS } }
impl Code for std::cmp::Ordering { fn code(&self) -> i64 { *self as i64 } }
fn small(number: i32, below: i32) -> usize { (number + 10 * below) as usize % below as usize }

struct Loud(i64);
impl Clone for Loud { fn clone(&self) -> Loud { Loud(self.0 + tick()) } }
impl Code for Loud { fn code(&self) -> i64 { self.0 } }

struct Bag(i64);
impl Default for Bag { fn default() -> Bag { Bag(tick()) } }
impl Code for Bag { fn code(&self) -> i64 { self.0 } }
impl<A: Code> Extend<A> for Bag {
    fn extend<I: IntoIterator<Item = A>>(&mut self, items: I) {
        let items = items.into_iter();
        self.0 = (self.0, items.size_hint()).code();
        for item in items { self.0 = (self.0 + tick(), item).code() }
    }
}
impl<A: Code> FromIterator<A> for Bag {
    fn from_iter<I: IntoIterator<Item = A>>(items: I) -> Bag {
        let mut bag = Bag(0);
        bag.extend(items);
        bag
    }
}

// Counts from `front` to `back`, but answers `None` in the place of `hole`. Its length is off by `lie`.
macro_rules! probe {
    ($name:ident { $($forwards:tt)* } { $($backwards:tt)* } { $($exact:tt)* }) => {
        #[derive(Clone)]
        struct $name<'a> { front: i64, back: i64, hole: i64, lie: i64, log: Log<'a> }
        impl Iterator for $name<'_> {
            type Item = i64;
            fn next(&mut self) -> Option<i64> {
                self.log.note(1);
                if self.front >= self.back { return None }
                self.front += 1;
                if self.front == self.hole { None } else { Some(self.front) }
            }
            fn size_hint(&self) -> (usize, Option<usize>) {
                tick();
                let length = (self.back - self.front + self.lie).max(0) as usize;
                (length, Some(length))
            }
            $($forwards)*
        }
        impl DoubleEndedIterator for $name<'_> {
            fn next_back(&mut self) -> Option<i64> {
                self.log.note(2);
                if self.front >= self.back { return None }
                self.back -= 1;
                if self.back + 1 == self.hole { None } else { Some(self.back + 1) }
            }
            $($backwards)*
        }
        impl ExactSizeIterator for $name<'_> { $($exact)* }
    };
}

probe!(Plain {} {} {});
probe!(Fused {} {} {});
impl std::iter::FusedIterator for Fused<'_> {}
probe!(Keen {
    fn nth(&mut self, n: usize) -> Option<i64> { self.front += n.min(9) as i64; self.log.note(3 + n.code()); self.next() }
    fn count(mut self) -> usize { self.log.note(4) as usize }
    fn last(mut self) -> Option<i64> { Some(self.log.note(5)) }
    fn fold<B, F: FnMut(B, i64) -> B>(mut self, start: B, mut step: F) -> B { step(start, self.log.note(6)) }
    fn for_each<F: FnMut(i64)>(mut self, mut action: F) { action(self.log.note(7)) }
    fn find<P: FnMut(&i64) -> bool>(&mut self, wanted: P) -> Option<i64> { self.log.note(8); self.next().filter(wanted) }
    fn find_map<B, F: FnMut(i64) -> Option<B>>(&mut self, f: F) -> Option<B> { self.log.note(9); self.next().and_then(f) }
    fn all<F: FnMut(i64) -> bool>(&mut self, mut wanted: F) -> bool { wanted(self.log.note(10)) }
    fn any<F: FnMut(i64) -> bool>(&mut self, mut wanted: F) -> bool { wanted(self.log.note(11)) }
    fn position<P: FnMut(i64) -> bool>(&mut self, _: P) -> Option<usize> { Some(self.log.note(12) as usize) }
    fn reduce<F: FnMut(i64, i64) -> i64>(mut self, mut step: F) -> Option<i64> { Some(step(self.log.note(13), 0)) }
} {
    fn nth_back(&mut self, n: usize) -> Option<i64> { self.back -= n.min(9) as i64; self.log.note(14 + n.code()); self.next_back() }
    fn rfold<B, F: FnMut(B, i64) -> B>(mut self, start: B, mut step: F) -> B { step(start, self.log.note(15)) }
    fn rfind<P: FnMut(&i64) -> bool>(&mut self, wanted: P) -> Option<i64> { self.log.note(16); self.next_back().filter(wanted) }
} {
    fn len(&self) -> usize { tick(); tick(); (self.back - self.front).max(0) as usize }
});
