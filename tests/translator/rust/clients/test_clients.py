"""Public functions against the most general client, with `cargo test` as the judge of each counterexample."""

import json
import re
import shutil
from pathlib import Path

import cor2x
import pytest
from support import EXAMPLES, needs, run

pytestmark = needs("cargo")

MANIFEST = '[package]\nname = "my-lib"\nversion = "0.1.0"\nedition = "{}"\n'


def crate(folder, text):
    for part in ("src", "tests"):
        (folder / part).mkdir()
    (folder / "Cargo.toml").write_text(MANIFEST.format(2021))
    (folder / "src/lib.rs").write_text(text, encoding="utf-8")
    return folder


def audit(folder, *options):
    done = run("cor", "verify", ".", "--json", "--playback", "tests/found.rs", "--timeout", "120", *options, cwd=folder)
    return {line["entry"]: line for line in map(json.loads, done.stdout.splitlines())}


def failing_tests(folder):
    done = run("cargo", "test", "--offline", "--test", "found", cwd=folder)
    counts = re.search(r"(\d+) passed; (\d+) failed", done.stdout)
    assert counts and counts[1] == "0", done.stdout + done.stderr
    return int(counts[2])


def expected(entry):
    return "unsafe" if "bad" in entry else "error" if "gap" in entry else "safe"


def test_each_function_gets_its_verdict_and_each_failure_a_test(tmp_path):
    results = audit(crate(tmp_path, Path(__file__).with_name("library.rs").read_text(encoding="utf-8")))
    assert {entry: line["verdict"] for entry, line in results.items()} == {entry: expected(entry) for entry in results}
    assert len(results) > 50
    assert failing_tests(tmp_path) == sum(len(line.get("failures", ())) for line in results.values())
    assert [one["call"] for one in results["bad_places"]["failures"]] == [
        'bad_places("", 1, 0);',
        'bad_places("", 0, 0);',
    ]
    assert results["bad_largest"]["instance"] == "bad_largest::<i32>"
    assert results["Word::bad_initial"]["call"].startswith('let Some(word) = Word::parse("é")')
    assert results["Lent::bad_one"]["call"].splitlines() == ["let lent = Lent::one();", "Lent::bad_one(&lent);"]
    assert "`visit` may pass one" in results["Visited::gap_check"]["cause"]
    assert results["ring::Ring::bad_new"]["documented"]

    for entry, message in (("ring::Ring::bad_third", "self.head != 2"), ("bad_empty_text", "on an `Err` value")):
        (tmp_path / "w.json").write_text(json.dumps(results[entry]["witness"]))
        native = run("cor", "run", ".", "--witness", "w.json", "--native", cwd=tmp_path)
        assert native.returncode == 1 and message in native.stdout, native.stdout + native.stderr


def test_no_proof_is_claimed_where_a_caller_has_a_way_to_panic(tmp_path):
    here = Path(__file__).parent
    results = audit(crate(tmp_path, (here / "escapes.rs").read_text(encoding="utf-8")))
    verdicts = {entry: line["verdict"] for entry, line in results.items() if entry.endswith("::check")}
    assert [entry for entry, verdict in verdicts.items() if verdict == "safe"] == []
    assert all("rustc rejects" not in results[entry].get("cause", "") for entry in verdicts)
    assert failing_tests(tmp_path) == 30
    shutil.copy(here / "escapes_taken.rs", tmp_path / "tests")
    done = run("cargo", "test", "--offline", "--test", "escapes_taken", cwd=tmp_path)
    assert f"{len(verdicts)} passed; 0 failed" in done.stdout, done.stdout + done.stderr


def test_a_downcast_to_a_type_of_the_callers_is_a_way_to_get_a_value(tmp_path):
    text = """pub struct Token(u8);
    impl Token { pub const NEW: Token = Token(0); pub fn check(&self) { assert!(self.0 == 0) } }
    pub fn get<T: 'static>() -> Option<Box<T>> { (Box::new(Token(1)) as Box<dyn std::any::Any>).downcast().ok() }"""
    assert "downcast" in audit(crate(tmp_path, text), "--entry", "Token::check")["Token::check"]["cause"]


@pytest.mark.parametrize(("bound", "cause"), [("'static", "downcast"), ("Iterator", "only by its trait"), ("Copy", "")])
def test_a_generic_method_of_the_callers_can_use_a_value_within_its_bounds(bound, cause, tmp_path):
    text = f"""#[derive(Clone, Copy)] pub struct Token(u8);
    pub const NEW: Token = Token(0);
    impl Iterator for Token {{ type Item = (); fn next(&mut self) -> Option<()> {{ assert!(self.0 == 0); None }} }}
    pub trait Taker {{ fn take<T: {bound}>(value: T); }}
    pub fn give<S: Taker>() {{ S::take(Token(1)) }}"""
    [result] = audit(crate(tmp_path, text), "--entry", "<Token as Iterator>::next").values()
    assert result["verdict"] == ("error" if cause else "safe") and cause in (result.get("cause") or "")


def test_a_collection_of_the_callers_is_handed_the_iterator_and_a_public_main_can_be_called_again(tmp_path):
    text = """use std::sync::atomic::{AtomicU8, Ordering};
    pub struct Token(u8);
    pub const NEW: Token = Token(0);
    impl Iterator for Token { type Item = u8; fn next(&mut self) -> Option<u8> { assert!(self.0 == 0); None } }
    pub fn give<C: FromIterator<u8>>() -> C { Token(1).collect() }
    static CALLS: AtomicU8 = AtomicU8::new(0);
    pub fn main() { assert!(CALLS.fetch_add(1, Ordering::SeqCst) == 0) }"""
    results = audit(crate(tmp_path, text), "--entries", "public")
    assert "only by its trait" in results["<Token as Iterator>::next"]["cause"]
    assert "earlier calls" in results["main"]["cause"]


def test_no_proof_is_claimed_where_a_dropped_object_may_have_a_destructor_of_the_crates(tmp_path):
    text = """use std::fmt;
    #[derive(Debug)] pub struct Unhandled;
    impl Drop for Unhandled { fn drop(&mut self) { panic!() } }
    impl fmt::Display for Unhandled { fn fmt(&self, _: &mut fmt::Formatter) -> fmt::Result { Ok(()) } }
    impl std::error::Error for Unhandled {}
    pub trait Shown {}
    impl<T: fmt::Debug> Shown for T {}
    pub trait Packed {}
    impl<T> Packed for Vec<T> {}
    pub trait Passed {}
    impl Passed for () {}
    impl<T: Passed> Passed for Box<T> {}
    pub fn gap_packed(_: Box<dyn Packed>) {}
    pub fn passed(_: Box<dyn Passed>) {}
    pub fn gap_error(_: std::io::Error) {}
    pub fn gap_any(_: Box<dyn std::any::Any>) {}
    pub fn gap_derived(_: Box<dyn fmt::Debug>) {}
    pub fn gap_blanket(_: Box<dyn Shown>) {}
    pub struct Wrapper<T>(pub T);
    impl<T> fmt::Binary for Wrapper<T> { fn fmt(&self, _: &mut fmt::Formatter) -> fmt::Result { Ok(()) } }
    pub fn gap_wrapped(_: Box<dyn fmt::Binary>) {}
    pub fn writer(_: Box<dyn fmt::Write>) {}"""
    results = audit(crate(tmp_path, text))
    assert {entry: line["verdict"] for entry, line in results.items()} == {entry: expected(entry) for entry in results}
    assert sum("run a destructor" in (line.get("cause") or "") for line in results.values()) == 6


def test_no_proof_rests_on_what_only_a_dependency_could_tell(tmp_path):
    (tmp_path / "below").mkdir()
    below = """pub struct Token(u8);
    impl Token { pub fn new(number: u8) -> Token { Token(number) } pub fn check(&self) { assert!(self.0 == 0) } }
    pub trait Dial { fn turn(&self) -> u8; }
    impl Dial for () { fn turn(&self) -> u8 { 0 } }
    pub fn is_alone(shared: &std::rc::Rc<u8>) -> bool { std::rc::Rc::strong_count(shared) == 1 }
    pub fn room<T>(items: &Vec<T>) -> usize { items.capacity() - items.len() }
    pub fn wraps(items: &std::collections::VecDeque<u8>) -> bool { !items.as_slices().1.is_empty() }"""
    (crate(tmp_path / "below", below) / "Cargo.toml").write_text(MANIFEST.format(2021).replace("my-lib", "below"))
    text = """pub fn foreign(token: below::Token) { token.check() }
    pub fn counted(shared: std::rc::Rc<u8>) { assert!(below::is_alone(&shared)) }
    pub struct Own(u8);
    pub fn read(dial: impl below::Dial) -> Own { Own(dial.turn()) }
    pub fn answered(own: Own) { assert!(own.0 == 0) }
    #[derive(Clone)] pub struct Buffer(Vec<u8>);
    pub fn buffer() -> Buffer { Buffer(Vec::with_capacity(8)) }
    pub fn cloned(buffer: Buffer) { assert!(below::room(&buffer.0) > 0) }
    #[derive(Clone)] pub struct Queue(std::collections::VecDeque<u8>);
    pub fn queue() -> Option<Queue> { Some(Queue([1, 2].into())).filter(|queue| below::wraps(&queue.0)) }
    pub fn wrapped(queue: Queue) { assert!(below::wraps(&queue.0)) }
    pub struct Never(u8);
    pub fn roomy(items: Vec<Never>) { assert!(below::room(&items) == 0) }"""
    manifest = MANIFEST.format(2021) + '[dependencies]\nbelow = { path = "below" }\n'
    (crate(tmp_path, text) / "Cargo.toml").write_text(manifest)
    results = audit(tmp_path)
    causes = {"foreign": "another crate", "counted": "is shared", "answered": "may differ", "roomy": "capacity"}
    causes["cloned"] = causes["wrapped"] = "the clone"
    assert [entry for entry, cause in causes.items() if cause not in results[entry].get("cause", "")] == []


def test_a_ring_buffer_is_safe_by_its_invariant_and_its_twin_fails_after_several_calls(tmp_path):
    for name in ("ring_buffer", "ring_buffer_broken"):
        shutil.copytree(EXAMPLES / name, tmp_path / name, ignore=shutil.ignore_patterns("target"))
    results = cor2x.verify(tmp_path / "ring_buffer")
    assert [one.verdict for one in results] == ["safe"] * 3
    assert results[1].notes == ("for every `Ring` that public calls can make",)
    [broken] = cor2x.verify(tmp_path / "ring_buffer_broken", entry="Ring::take")
    assert (broken.verdict, broken.call.count("Ring::put("), broken.call.count("Ring::take(")) == ("unsafe", 5, 5)


@pytest.mark.parametrize("edition", [2015, 2024])
def test_a_client_compiles_in_any_crate(edition, tmp_path):
    text = """#![no_std]
    #![forbid(unsafe_code)]
    #![deny(warnings)]
    pub mod r#type { pub struct Loop(u8); impl Loop {
        pub fn r#fn(input: u8) -> Loop { Loop(input) }
        pub fn bad(&self, stop: bool) { assert!(stop || self.0 != 3) }
    } }
    use ::core::fmt;
    pub fn bad_show(to: &mut dyn fmt::Write, x: &dyn fmt::Debug) { write!(to, "{:?}", x).unwrap() }
    pub fn bad_send<T: Send + Copy + ::core::ops::Neg<Output = T>>(x: T) -> T { -x } // no newline"""
    # The crate's name is a keyword in the later edition.
    (crate(tmp_path, text) / "Cargo.toml").write_text(MANIFEST.format(edition).replace("my-lib", "gen"))
    results = audit(tmp_path)
    assert [line["verdict"] for line in results.values()] == ["safe", "unsafe", "unsafe", "unsafe"]
    assert failing_tests(tmp_path) == 3
