"""What the library leaves open about sequences: `safe` holds for every choice, and one is enough for `unsafe`."""

import cor2x
from support import needs

pytestmark = needs("rustc")

# For each setting, what holds whatever the library chooses, and what holds only for the choice that it makes today.
CLAIMS = {
    "ties": (
        "let mut v = [(1, 'a'), (0, 'b'), (1, 'c')]; v.sort_unstable_by_key(|x| x.0);",
        "v[0].1 == 'b' && v[1].1 != v[2].1",
        "v[1].1 == 'a'",
    ),
    "matches": ("let found = [1, 2, 2, 2, 3].binary_search(&2);", "matches!(found, Ok(1..=3))", "found == Ok(3)"),
    "selection": ("let mut v = [1, 2, 3, 4]; v.select_nth_unstable(1);", "v[..2] == [1, 2]", "v[2] == 3"),
    "reserved": ("let mut v = Vec::with_capacity(5); v.push(1u8);", "v.capacity() >= 5", "v.capacity() == 5"),
    "kept": (
        "let mut v = vec![1u8, 2]; let old = v.capacity(); v.clear(); v.push(3);",
        "v.capacity() == old && Vec::<u8>::new().capacity() == 0",
        "v.clone().capacity() <= old",
    ),
    "shrunk": (
        "let mut v = vec![1u8].into_boxed_slice().into_vec(); v.reserve(9); v.shrink_to(4);",
        "v.capacity() >= 4",
        "v.capacity() < 10",
    ),
}
REFUSED = {
    "leaked": ("let mut v = vec![1, 2]; std::mem::forget(v.drain(..1));", "leaking"),
    "lawless": ("Vec::from_iter(0..30).sort_by(|_, _| std::cmp::Ordering::Less);", "not a total order"),
    "counted": ("let mut n = 0; Vec::from_iter(0..30).sort_by_key(|x| { n += 1; *x });", "side effects"),
}


def verified(bodies, folder):
    (folder / "claims.rs").write_text("".join(f"pub fn {name}() {{ {body} }}\n" for name, body in bodies.items()))
    return {result.entry: result for result in cor2x.verify(folder / "claims.rs", entries="public", jobs=1)}


def test_a_claim_must_hold_for_every_choice(tmp_path):
    bodies = {f"{name}_always": f"{setting} assert!({claim})" for name, (setting, claim, _) in CLAIMS.items()}
    bodies |= {f"{name}_today": f"{setting} assert!({claim})" for name, (setting, _, claim) in CLAIMS.items()}
    verdicts = {name: result.verdict for name, result in verified(bodies, tmp_path).items()}
    assert verdicts == {name: "safe" if name.endswith("always") else "unsafe" for name in bodies}


def test_what_a_model_cannot_tell_is_refused(tmp_path):
    results = verified({name: body for name, (body, _) in REFUSED.items()}, tmp_path)
    for name, (_, words) in REFUSED.items():
        assert results[name].verdict == "error" and words in results[name].reason, results[name]


def test_an_input_has_any_capacity(tmp_path):
    inputs = {"Vec<u8>": "v", "String": "v.into_bytes()", "&Vec<String>": "v", "&[Vec<u8>; 2]": "&v[1]"}
    claim = "assert!(!v.is_empty() || v.capacity() == 0)"
    lines = (f"pub fn f{n}(v: {one}) {{ let v = {inputs[one]}; {claim} }}\n" for n, one in enumerate(inputs))
    (tmp_path / "a.rs").write_text("".join(lines))
    results = cor2x.verify(tmp_path / "a.rs", entries="public", jobs=1)
    assert [(one.verdict, "capacity" in one.notes[0]) for one in results] == [("unsafe", True)] * 4


def test_elements_without_size_are_no_input_since_they_may_be_any_number(tmp_path):
    inputs = ("&[()]", "Vec<U>", "Vec<Option<Never>>", "&[Result<U, (u8, Never)>]", "&[u8]", "Vec<Option<U>>")
    lines = (f"#[kani::proof] fn f{n}(v: {one}) -> usize {{ v.len() + 1 }}\n" for n, one in enumerate(inputs))
    (tmp_path / "a.rs").write_text("struct U([u8; 0]);\nenum Never {}\n" + "".join(lines))
    results = cor2x.verify(tmp_path / "a.rs", jobs=1, overflow=True)
    assert [one.verdict for one in results] == ["error"] * 4 + ["safe"] * 2
    assert all("no memory limits it" in one.reason for one in results[:4])
