"""The README and the docs: their commands run, their output and code are real, and their links lead somewhere."""

import doctest
import re
import shutil

import pytest
from cor2x.verifier.engines.tools import TOOLS
from support import EXAMPLES, ROOT, needs, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# Installing and the cluster have tests of their own, and the rest need what a clone does not have.
NOT_RUN = re.compile(r"^(pip|dask|RUSTC=)|--scheduler|FOLDER")
FAILS = re.compile(r"broken|ring && cargo cor$|--native")
pages = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page, *languages):
    found = re.findall(r"^```(\w*)\n(.*?)^```$", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)
    return [(language, text) for language, text in found if language in languages]


def commands(page):
    """Each command in order, with the output shown for it, if any."""
    for language, text in blocks(page, "sh", "console"):
        if language == "sh":
            yield from ((line, None) for line in text.splitlines())
        else:
            yield from (part.split("\n", 1) for part in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:])


def with_tools(page):
    used = (tool for tool in ("boogie", "coqc") if f"$ {tool} " in page.read_text(encoding="utf-8"))
    return pytest.param(page, id=page.name, marks=list(map(needs, used)))


@pytest.fixture
def clone(tmp_path, monkeypatch):
    """Enough of one, with few examples, since some commands take the whole folder."""
    named = {name for page in PAGES for name in re.findall(r"examples/(\w+\.\w+)", page.read_text(encoding="utf-8"))}
    (tmp_path / "examples").mkdir()
    for name in named:
        shutil.copy(EXAMPLES / name, tmp_path / "examples")
    for name in ("ring", "ring_buffer", "ring_buffer_broken", "termination"):
        shutil.copytree(EXAMPLES / name, tmp_path / "examples" / name, ignore=shutil.ignore_patterns("target"))
    for name in ("tests", "benchmarks", "Makefile", "pyproject.toml"):
        (tmp_path / name).symlink_to(ROOT / name)
    monkeypatch.chdir(tmp_path)


@needs("rustc")
@pytest.mark.parametrize("page", [with_tools(page) for page in PAGES])
def test_the_commands_work_as_shown(page, clone):
    for command, shown in commands(page):
        absent = [name for name, tool in TOOLS.items() if f"--engine {name}" in command and not tool.find()]
        if NOT_RUN.search(command) or absent:
            continue
        command = re.sub(r"^make ", "make --dry-run ", command)
        command = command.replace("compare examples ", "compare examples/mc91_broken.cor ")  # for speed
        done = run("bash", "-o", "pipefail", "-c", command)
        assert done.returncode in ((0, 1) if FAILS.search(command) and shown else (0,)), f"{command}\n{done.stderr}"
        if shown is not None:
            pattern = re.escape(shown).replace("…\\\n", ".*").replace("…", ".*")
            assert re.fullmatch(pattern, done.stdout, re.DOTALL), f"{command}\n{done.stdout}"


def test_the_python_sessions_work_as_shown(clone):
    sessions = [text for page in PAGES for _, text in blocks(page, "pycon")]
    results = [
        doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, "", "", 0)) for text in sessions
    ]
    assert results and all(result.attempted and not result.failed for result in results)


@pages
def test_the_code_is_an_examples_or_is_accepted(page):
    files = (path for path in EXAMPLES.rglob("*.*") if "target" not in path.relative_to(EXAMPLES).parts)
    real = "\0".join(path.read_text(encoding="utf-8") for path in files)
    for language, text in blocks(page, "cor", "rust", "ocaml", "python", "smt2", "coq"):
        assert text in real or (language == "cor" and run("cor", "check", "-", stdin=text).returncode == 0), text


@pages
def test_the_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", page.read_text(encoding="utf-8")):
        target = page.parent / file if file else page
        assert target.is_file(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in headings], anchor
