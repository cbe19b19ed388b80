"""`cargo cor` in a workspace that uses what cargo offers, with a bug in a dependency."""

import json

import pytest
from cargo_workspace import write
from support import needs, run

pytestmark = needs("cargo")


@pytest.fixture(scope="module")
def workspace(tmp_path_factory):
    return write(tmp_path_factory.mktemp("a folder") / "workspace")


def verdicts(workspace, *options):
    done = run("cargo", "cor", "--json", *options, cwd=workspace)
    return done.returncode, {row["entry"]: row["verdict"] for row in map(json.loads, done.stdout.splitlines())}


def test_a_bug_in_a_dependency_is_found_and_panics_natively(workspace, tmp_path):
    before = set(workspace.parent.rglob("*"))
    assert verdicts(workspace, "--witness", tmp_path / "w.json") == (
        1,
        dict.fromkeys(["table::read", "made", "built", "featured", "versions", "main"], "safe")
        | {"table::read_broken": "unsafe"},
    )
    assert json.loads((tmp_path / "w.json").read_text())["arguments"]["n"] == 4
    for options in ([], ["--native"]):
        done = run("cor", "run", ".", "--witness", tmp_path / "w.json", *options, cwd=workspace)
        assert done.returncode == 1 and "limits/src/inner/mod.rs:3:5" in done.stdout and "past the end" in done.stdout
    written = {path.relative_to(workspace).parts[:2] for path in set(workspace.parent.rglob("*")) - before}
    assert written <= {("Cargo.lock",), ("target",), ("target", "cor2x"), ("target", "CACHEDIR.TAG")}


def test_features(workspace):
    status, found = verdicts(workspace, "--no-default-features", "--features", "extra")
    assert (status, found["featured"], found["extra"]) == (1, "unsafe", "safe")


def test_unit_and_integration_tests(workspace):
    wanted = {"tests::passes": "safe", "tests::fails": "unsafe", "from_outside": "safe"}
    assert verdicts(workspace, "--entries", "tests") == (1, wanted)


def test_harnesses_with_an_arbitrary_type_of_a_dependency(workspace, tmp_path):
    wanted = {"harnesses::halves": "safe", "harnesses::halves_broken": "unsafe"}
    assert verdicts(workspace, "-p", "proofs", "--witness", tmp_path / "w.json") == (1, wanted)
    assert run("cargo", "cor", "-p", "proofs", "--entry", "halves", cwd=workspace).stdout.startswith("proofs/src/harn")
    done = run("cor", "run", ".", "-p", "proofs", "--native", "--witness", tmp_path / "w.json", cwd=workspace)
    assert done.returncode == 1 and "panicked at proofs/src/harnesses.rs:10:5" in done.stdout, done.stderr
