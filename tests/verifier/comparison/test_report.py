"""The HTML page of `cor compare`, as text and in a browser."""

import json
import re
from html import unescape
from html.parser import HTMLParser

import cor2x
import pytest
from cor2x.verifier.comparison.report import report
from cor2x.verifier.comparison.rows import Row
from fake_engines import Bench
from support import EXAMPLES, browse, needs, run

NAME = '<img src=x onerror="alert(1)">&amp;.cor'
COMMENT = "// </pre><script>document.title = 'taken'</script> {{ 1 + 1 }}\n"
# The page allows no script, so another one frames it, opens a program, and notes what the browser made of it.
PROBE = """<iframe src="report.html" width="1300" height="800" onload="
  const page = this.contentDocument, box = (element) => element.getBoundingClientRect();
  const panes = [...page.querySelector('details').querySelectorAll('pre')];
  const hidden = panes.every((pane) => !pane.checkVisibility());
  page.querySelector('summary').click();
  document.querySelector('output').textContent = JSON.stringify({
    hidden, title: page.title, name: page.querySelector('summary .name').textContent,
    plots: [...page.images].map((image) => image.naturalWidth > 0 && box(image).width > 400),
    panes: panes.map((pane) => [box(pane).top, box(pane).left, pane.checkVisibility()]),
    overflows: page.documentElement.scrollWidth > page.documentElement.clientWidth,
  })"></iframe><output></output>"""


class Tags(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.found = []
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        self.found.append((tag, dict(attributes)))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    bench = Bench(tmp_path_factory.mktemp("report"))
    bench.fake("mochi", "echo 'Safe!'")
    (bench.folder / NAME).write_text(COMMENT + (EXAMPLES / "inc_max_broken.cor").read_text())
    (bench.folder / "bad.cor").write_text("// expect: error\n<b>")
    engines = ("--engine", "z3", "--engine", "mochi", "--timeout", "30")
    done = bench.cor(
        "compare", NAME, "bad.cor", *engines, "--report", "report.html", "--csv", "r.csv", cwd=bench.folder
    )
    assert done.returncode == 1, done.stderr
    return bench.folder


@pytest.fixture(scope="module")
def page(folder):
    return (folder / "report.html").read_text(encoding="utf-8")


def test_the_page_loads_nothing_and_text_stays_text(page):
    tags = Tags(page).found
    assert not {"script", "link", "a", "iframe", "b"} & {tag for tag, _ in tags}
    assert [attributes["src"][:19] for _, attributes in tags if "src" in attributes] == ["data:image/svg+xml;"] * 2
    assert "url(" not in page


def test_the_page_has_scores_versions_and_the_machine(page):
    words = " ".join(re.sub("<[^>]*>", " ", page).split())
    assert "mochi 9.9 0 of 1 0 1 60.00 s" in words
    assert re.search(r"z3 [\d.]+ 1 of 1 1 0 [\d.]+ s", words)
    assert re.search(r"Machine .* GiB, .* Python 3", words)


def test_the_source_stands_beside_its_translations(folder, page, monkeypatch):
    monkeypatch.chdir(folder)
    targets = ("ocaml", "python", "chc", "chc-addresses", "boogie", "coq")
    wanted = [(folder / NAME).read_text(), *(cor2x.translate(NAME, target) for target in targets)]
    listings = [unescape(text) for text in re.findall("<pre[^>]*>(.*?)</pre>", page, re.DOTALL)]
    assert listings == [*(text.rstrip() for text in wanted), "// expect: error\n<b>"]


def test_stored_rows_give_the_same_page(folder, page):
    assert run("cor", "compare", "--from", "r.csv", "--report", "-", cwd=folder).stdout == page


def test_a_page_of_an_interrupted_run_in_which_nothing_was_solved():
    page = report([Row("gone.cor", "main", "$z3^$")], {}, {}, missing=3)
    assert "lacks 3 results" in page and "has changed since" in page and "120.00 s" in page


@needs("chromium")
def test_the_page_in_a_browser(folder):
    (probe := folder / "probe.html").write_text(PROBE)
    dom = browse(probe)
    seen = json.loads(unescape(re.search("<output>(.*)</output>", dom)[1]))
    assert (seen["title"], seen["name"]) == ("cor2x: verifiers compared", NAME)
    assert (seen["plots"], seen["hidden"], seen["overflows"]) == ([True, True], True, False)
    tops, lefts, visible = zip(*seen["panes"], strict=True)
    assert (len(set(tops)), len(set(lefts)), visible) == (3, 3, (True,) * 7)
