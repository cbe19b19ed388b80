import shutil
import sys
import zipfile

from support import EXAMPLES, ROOT, run

FOLDERS = ["translator", "templates", "backends", "verifier", "cli"]


def test_the_wheel_holds_all_of_the_product_under_one_name(tmp_path):
    left_out = shutil.ignore_patterns(".*", "build", "*.egg-info", "__pycache__", "programs", "rejected")
    copy = shutil.copytree(ROOT, tmp_path / "copy", ignore=left_out)
    build = f"import setuptools.build_meta as b; b.build_wheel({str(tmp_path)!r})"
    done = run(sys.executable, "-c", build, cwd=copy)
    assert done.returncode == 0, done.stderr
    wheel = zipfile.ZipFile(next(tmp_path.glob("*.whl")))
    packed = {name for name in wheel.namelist() if ".dist-info/" not in name}
    files = (path for folder in FOLDERS for path in (copy / folder).rglob("*") if path.is_file())
    wanted = {f"cor2x/{path.relative_to(copy)}" for path in files if "__pycache__" not in path.parts}
    assert packed == wanted | {"cor2x/__init__.py", "cor2x/py.typed"}

    wheel.extractall(tmp_path / "site")
    script = "import cor2x, sys; print(cor2x.__file__, cor2x.verify(sys.argv[1])[0].verdict)"
    done = run(sys.executable, "-c", script, EXAMPLES / "inc_max.cor", cwd=tmp_path / "site")
    assert done.stdout == f"{tmp_path}/site/cor2x/__init__.py safe\n"
