"""The guards of the lowering that few programs meet. Without one, a case loses a result or gets a wrong one."""

import os
import re
from pathlib import Path

import pytest
from cor2x.translator.core.interpreter import Interpreter
from cor2x.translator.entries import Request
from cor2x.translator.load import find_entries, lower
from cor2x.translator.source import Source
from open_choices import all_results, among
from support import needs, run

pytestmark = needs("rustc")

TEXT = Path(__file__).with_name("rare_cases.rs").read_text(encoding="utf-8")
CASES = {name: comment for comment, name in re.findall(r"^(?:// (.*)\n)?fn (case_\w+)", TEXT, re.M)}
# As harnesses, which start with fresh statics.
SOURCE = Source("a.rs", TEXT.replace("\nfn case_", "\n#[kani::proof] fn case_"), "rust")
MAIN = """
fn main() {
    std::panic::set_hook(Box::new(|info| println!("{}", info.payload_as_str().unwrap())));
    for case in [CASES] { let _ = std::panic::catch_unwind(|| println!("{}", case())); }
}
"""


@pytest.fixture(scope="module")
def native(tmp_path_factory):
    folder = tmp_path_factory.mktemp("native")
    (folder / "cases.rs").write_text(TEXT + MAIN.replace("CASES", ", ".join(CASES)), encoding="utf-8")
    built = run(
        os.environ.get("RUSTC", "rustc"), "cases.rs", "--edition=2021", "--cap-lints=allow", "--cfg=native", cwd=folder
    )
    assert built.returncode == 0, built.stderr
    return dict(zip(CASES, run(folder / "cases", check=True).stdout.splitlines(), strict=True))


@pytest.fixture(scope="module")
def entries():
    return {entry.name: entry for entry in find_entries(SOURCE, Request())}


@pytest.mark.parametrize("case", CASES)
def test_a_case_has_its_native_result_or_is_refused(case, entries, native):
    results, comment = set(all_results(Interpreter(lower(SOURCE, entries[case], True)), [])), CASES[case]
    if comment.startswith("refused: "):
        [result] = results
        assert result.startswith("refused: ") and comment.removeprefix("refused: ") in result
    else:
        assert among(native[case], results) and len(results) == int(comment.partition(" ")[0] or 1), results
