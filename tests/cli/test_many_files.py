"""Files are verified side by side, and reported as if one after another."""

import json
import os
import signal

from cor2x.translator.entries import Request
from cor2x.verifier.portfolio import batch
from cor2x.verifier.portfolio.settings import Settings
from support import EXAMPLES, needs, run

SAFE, BROKEN = EXAMPLES / "inc_max.cor", EXAMPLES / "inc_max_broken.cor"
HARNESS = "#[kani::proof] fn $name() { let x: u32 = kani::any(); assert!(x / 2 <= $most); }"


@needs("rustc")
def test_each_kind_of_file_keeps_its_place(tmp_path):
    two = f"macro_rules! h {{ ($name:ident, $most:expr) => {{ {HARNESS} }} }}\nh!(a, 1 << 31);\nh!(b, 1 << 30);\n"
    (tmp_path / "two.rs").write_text(two)
    (tmp_path / "bad.rs").write_text("fn main() { 1 + }")
    (tmp_path / "one.rs").write_text("fn check(x: u8) { assert!(x != 77); }")
    files = ["one.rs", SAFE, "two.rs", "missing.rs", "/dev/stdin", "bad.rs", BROKEN, SAFE]
    done = run("cor", "verify", "--json", *files, stdin=BROKEN.read_text(), cwd=tmp_path)
    results = [(one["file"], one["verdict"]) for one in map(json.loads, done.stdout.splitlines())]
    verdicts = ["unsafe", "safe", "safe", "unsafe", "error", "unsafe", "error", "unsafe", "safe"]
    assert results == list(zip(map(str, files[:3] + files[2:]), verdicts, strict=True))
    assert "does not compile" in done.stderr and "Traceback" not in done.stderr


def test_a_process_that_dies_costs_only_its_file(monkeypatch):
    usual = batch.verify_only_entry

    def verify(source, *rest):
        if "mc91" in source.name:
            os.kill(os.getpid(), signal.SIGKILL)
        return usual(source, *rest)

    monkeypatch.setattr(batch, "verify_only_entry", verify)
    names = [str(path) for path in (SAFE, EXAMPLES / "mc91.cor", BROKEN)]
    before, lost, after = batch.verify_files(names, Request(), Settings(jobs=1))
    assert (before.verdict, lost.verdict, after.verdict) == ("safe", "error", "unsafe")
    assert lost.file == names[1] and lost.internal and "died (Killed)" in lost.reason
