"""The guards of the lowering that concern an entry's inputs, its result, or the state in which it starts."""

import pytest
from cor2x.translator.core.inputs import ScalarInputs
from cor2x.translator.core.interpreter import run
from cor2x.translator.diagnostics import InputError
from cor2x.translator.entries import Request
from cor2x.translator.load import find_entries, load_one, lower_whole
from cor2x.translator.source import Source
from support import needs
from support import run as command

pytestmark = needs("rustc")

INPUTS = Source(
    "a.rs",
    """
struct Even(u8);
impl kani::Arbitrary for Even { fn any() -> Even { Even(kani::any::<u8>() & !1) } }
#[derive(kani::Arbitrary)] enum Three { Nothing, One(Even), Two(u8, Even) }
#[derive(kani::Arbitrary)] enum List { End, Link(Even, Box<List>) }
#[derive(kani::Arbitrary)] enum Never {}
struct Fixed(u8);
impl kani::Arbitrary for Fixed {
    fn any() -> Fixed { Fixed(1) }
    fn any_array<const N: usize>() -> [Fixed; N] { std::array::from_fn(|_| Fixed(2)) }
}
#[kani::proof] fn in_a_box() -> u8 { kani::any::<Box<Even>>().0 }
#[kani::proof] fn in_an_array() -> u8 { let [x, y]: [Even; 2] = kani::any(); 10 * x.0 + y.0 }
#[kani::proof] fn in_a_variant() -> u8 {
    match kani::any() { Three::Nothing => 99, Three::One(x) => x.0, Three::Two(x, y) => 10 * x + y.0 }
}
#[kani::proof] fn own_array() -> u8 { kani::any_array::<Fixed, 2>()[1].0 }
#[kani::proof] fn own_inner_array() -> u8 { kani::any::<([Fixed; 2],)>().0[1].0 }
#[kani::proof] fn own_vector() { kani::vec::any_vec::<Fixed, 2>(); }
#[kani::proof] fn usual_array() -> u8 { kani::any_array::<Even, 2>()[1].0 }
#[kani::proof] fn in_a_list() { kani::any::<List>(); }
#[kani::proof] fn of_no_values() { kani::any::<Never>(); panic!() }
#[kani::requires(x > 0)] fn less(x: u8) -> u8 { x - 1 }
#[kani::proof] fn with_a_contract() { less(0); }
""",
    "rust",
)


@pytest.fixture(scope="module")
def entries():
    return {entry.name: entry for entry in find_entries(INPUTS, Request())}


@pytest.mark.parametrize(
    ("name", "results"),
    [
        ("in_a_box", {(5,): 4}),
        ("in_an_array", {(3, 7): 26}),
        ("in_a_variant", {(0,): 99, (1, 3): 2, (2, 3, 5): 34, (3,): "stopped"}),
        ("own_array", {(): 2}),
        ("own_inner_array", {(): 2}),
        ("usual_array", {(3, 7): 6}),
    ],
)
def test_an_impl_of_arbitrary_is_called_also_inside_another_type(name, results, entries):
    program = lower_whole(INPUTS, entries[name], True)
    outcomes = {inputs: run(program, ScalarInputs(inputs)) for inputs in results}
    assert {key: one.result if one.status == "returned" else one.status for key, one in outcomes.items()} == results


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("in_a_list", "around an `impl Arbitrary`"),
        ("own_vector", "around an `any_array`"),
        ("of_no_values", "no values"),
        ("with_a_contract", "kani::requires"),
    ],
)
def test_what_would_leave_out_runs_is_refused(name, reason, entries):
    with pytest.raises(InputError, match=reason):
        lower_whole(INPUTS, entries[name], True)


def test_a_lazy_static_is_fresh_for_a_function_only_if_it_cannot_change():
    text = """
        use std::sync::{LazyLock, Mutex};
        static FIXED: LazyLock<u8> = LazyLock::new(|| 7);
        static COUNT: LazyLock<Mutex<u8>> = LazyLock::new(|| Mutex::new(0));
        pub fn fixed() -> u8 { *FIXED }
        pub fn count() -> u8 { *COUNT.lock().unwrap() }
    """
    source = Source("a.rs", text, "rust")
    entries = find_entries(source, Request(kind="public"))
    fixed, count = (run(entry.lower(True), ScalarInputs([])) for entry in entries)
    assert (fixed.result, count.status) == (7, "refused") and "earlier calls may have changed it" in count.message


def test_the_error_that_main_returns_is_printed_by_the_users_code():
    text = """
        struct Loud;
        impl std::fmt::Debug for Loud {
            fn fmt(&self, _: &mut std::fmt::Formatter) -> std::fmt::Result { panic!("loud") }
        }
        fn main() -> Result<(), Loud> { Err(Loud) }
    """
    outcome = run(load_one(Source("a.rs", text, "rust")), ScalarInputs([]))
    assert (outcome.status, outcome.message) == ("failed", "loud")


def test_a_termination_of_the_users_is_refused():
    text = """
        struct Done;
        impl std::process::Termination for Done { fn report(self) -> std::process::ExitCode { panic!() } }
        fn main() -> Done { Done }
    """
    with pytest.raises(InputError, match="as the result of `main`"):
        load_one(Source("a.rs", text, "rust"))


def test_a_native_run_makes_an_array_by_its_elements_impl_too(tmp_path):
    (tmp_path / "a.rs").write_text("""#[derive(Clone, Copy)] struct Cell(u8);
        impl kani::Arbitrary for Cell {
            fn any() -> Cell { Cell(1) }
            fn any_array<const N: usize>() -> [Cell; N] { [Cell(2); N] }
        }
        #[derive(kani::Arbitrary)] struct Row([Cell; 2], u8);
        #[kani::proof] fn row() { let row: Row = kani::any(); assert!(row.0[1].0 == 1) }""")
    assert command("cor", "verify", "a.rs", "--witness", "w.json", cwd=tmp_path).returncode == 1
    native = command("cor", "run", "a.rs", "--witness", "w.json", "--native", cwd=tmp_path)
    assert "assertion failed: row.0[1].0 == 1" in native.stdout, native.stdout + native.stderr
