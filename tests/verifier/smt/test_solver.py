"""Z3's library is found wherever its own package would find it."""

import sys

import pytest
from cor2x.verifier.smt import solver
from support import run


@pytest.mark.parametrize("variable", ["Z3_LIBRARY_PATH", "LD_LIBRARY_PATH", None])
def test_a_package_without_a_library_of_its_own(variable, tmp_path):
    """As a system's packages have it: the library lies elsewhere, under a name with its version."""
    (tmp_path / "z3").mkdir()
    (tmp_path / "z3/__init__.py").touch()
    (tmp_path / "z3/z3core.py").write_text("_sover = '0.1'\n")
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib/libz3.so.0.1").symlink_to(next(solver._candidates()))
    code = f"import {solver.__name__} as s; print(s._load()._name)"
    done = run(sys.executable, "-c", code, cwd=tmp_path, env={variable: str(tmp_path / "lib")} if variable else {})
    assert done.stdout.endswith("libz3.so.0.1\n") == bool(variable), done.stderr
