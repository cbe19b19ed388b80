"""What an audit leaves behind: the cache, SARIF and the page."""

import json
import re
import shutil
import subprocess
import sys
from html import unescape
from pathlib import Path

import jsonschema
import pytest
from support import PATH, browse, needs, run

pytestmark = needs("cargo")

SCHEMA = Path(sys.prefix, "sarif-schema.json")  # `.ci/run` puts it there
LIBRARY = """pub fn half(x: u8) -> u8 { x / 2 }
fn inner(x: u8) -> u8 { x / 2 }
pub fn outer(x: u8) -> u8 { inner(x) + 1 }
pub fn loud(x: u8) {
    assert!(x != 7, "</pre><script>document.title = 'taken'</script> {{0}} [a](1)");
}
pub fn count(n: u8) -> u8 { let mut i = 0; while i < n { i += 1 } i }
"""


@pytest.fixture
def crate(tmp_path):
    (tmp_path / "src").mkdir()
    (tmp_path / "Cargo.toml").write_text('[package]\nname = "a"\nversion = "0.1.0"\nedition = "2021"\n')
    (tmp_path / "src/lib.rs").write_text(LIBRARY)
    return tmp_path


def lines(printed):
    return {line["entry"]: line for line in map(json.loads, printed.splitlines())}


def verify(crate, *options):
    return lines(run("cor", "verify", ".", "--json", *options, cwd=crate).stdout)


def fresh(results):
    return sorted(entry for entry, line in results.items() if not line.get("cached"))


def verdicts(results):
    return [results[entry]["verdict"] for entry in ("half", "outer", "loud", "count")]


def test_the_cache_spares_what_an_edit_does_not_reach_and_survives_damage(crate):
    command = [shutil.which("cor", path=PATH), "verify", ".", "--json"]
    both = [
        subprocess.Popen(command, cwd=crate, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) for _ in "ab"
    ]
    assert [verdicts(lines(one.communicate()[0])) for one in both] == [["safe", "safe", "unsafe", "safe"]] * 2
    assert fresh(verify(crate)) == []

    (crate / "src/lib.rs").write_text(
        "// Every line moves.\n" + LIBRARY.replace("inner(x: u8) -> u8 { x / 2", "inner(x: u8) -> u8 { x")
    )
    edited = verify(crate)
    assert (fresh(edited), verdicts(edited)) == (["outer"], ["safe", "unsafe", "unsafe", "safe"])
    assert edited["loud"]["position"] == "src/lib.rs:6:5"
    assert verify(crate, "--no-overflow", "--entry", "outer")["outer"]["verdict"] == "safe"
    assert fresh(verify(crate, "--no-cache", "--entry", "half")) == ["half"]

    stored = list(crate.glob("target/cor2x/*/verdicts/*/*"))
    for path in stored:
        path.write_bytes(
            path.read_bytes().replace(b'"unsafe"', b'"safe"') if b'"unsafe"' in path.read_bytes() else b"\xff"
        )
    damaged = verify(crate)
    assert stored and (len(fresh(damaged)), verdicts(damaged)) == (4, verdicts(edited))


def test_playback_replaces_only_its_own_file(crate):
    assert run("cor", "verify", ".", "--playback", "src/lib.rs", cwd=crate).returncode == 2
    assert (crate / "src/lib.rs").read_text() == LIBRARY
    for _ in range(2):
        assert run("cor", "verify", ".", "--entry", "loud", "--playback", "found.rs", cwd=crate).returncode == 1
    assert "a::loud(7);" in (crate / "found.rs").read_text()


@pytest.mark.skipif(not SCHEMA.exists(), reason="SARIF's schema is not at hand")
def test_sarif_fits_its_schema(crate):
    (crate / "src/a é.rs").write_text("/// # Panics\npub fn f() { panic!() }\npub fn g(_: *const u8) {}")
    (crate / "src/lib.rs").write_text('#[path = "a é.rs"] pub mod a; pub fn h(x: u8) -> u8 { x + 1 }')
    run("cor", "verify", ".", "absent.rs", "--sarif", "out.sarif", cwd=crate)
    log = json.loads((crate / "out.sarif").read_text())
    jsonschema.validate(log, json.loads(SCHEMA.read_text(encoding="utf-8-sig")))
    assert sorted(one["ruleId"] for one in log["runs"][0]["results"]) == ["documented-panic", "panic", "refused"]
    assert "src/a%20%C3%A9.rs" in json.dumps(log) and not log["runs"][0]["invocations"][0]["executionSuccessful"]


@needs("chromium")
def test_sarif_and_the_page_show_the_findings_and_keep_text_as_text(crate):
    assert run("cor", "verify", ".", "--sarif", "out.sarif", "--report", "out.html", cwd=crate).returncode == 1
    log = json.loads((crate / "out.sarif").read_text())
    [finding] = log["runs"][0]["results"]
    place = {"artifactLocation": {"uri": "src/lib.rs"}, "region": {"startLine": 5, "startColumn": 5}}
    assert (log["version"], finding["ruleId"], finding["locations"][0]["physicalLocation"]) == ("2.1.0", "panic", place)
    assert finding["message"]["text"].endswith("\\[a\\](1)\nloud(7);")

    (crate / "probe.html").write_text("""<iframe src="out.html" width="900" height="700" onload="
      const page = this.contentDocument, rows = [...page.querySelectorAll('details')];
      const shown = () => rows.map((row) => row.querySelector('.source').checkVisibility());
      const before = shown();
      rows[3].querySelector('summary').click();
      document.querySelector('output').textContent = JSON.stringify({
        before, after: shown(), title: page.title, marked: page.querySelector('.fails').textContent,
        counts: [...page.querySelectorAll('.counts b')].map((count) => count.textContent), last: rows[3].innerText,
        overflows: page.documentElement.scrollWidth > page.documentElement.clientWidth,
      })"></iframe><output></output>""")
    seen = json.loads(unescape(re.search("<output>(.*)</output>", browse(crate / "probe.html"), re.S)[1]))
    assert (seen["before"], seen["after"]) == ([True, False, False, False], [True, False, False, True])
    assert (seen["counts"], seen["overflows"], seen["marked"]) == (["1", "3"], False, LIBRARY.split("\n")[4])
    assert seen["title"].startswith("cor2x") and "while i < n" in seen["last"]
