"""A stored verdict is used only for the same question, and only while it is whole."""

import pytest
from cor2x.translator.core import interpreter
from cor2x.translator.core.inputs import ScalarInputs
from cor2x.translator.diagnostics import Span
from cor2x.verifier.evidence.claims import Finding
from cor2x.verifier.portfolio import cache
from cor2x.verifier.portfolio.cache import Cache, program_key
from cor2x.verifier.portfolio.race import Decision
from cor2x.verifier.portfolio.recall import recalled
from core_generator.twins import program_of


def program(tree=("assert", ("!=", "x", 1), 0)):
    return program_of({"f": tree}, [("call", "f", *"nxy")])


def test_the_key_has_all_of_a_program_but_its_positions():
    first = program()
    others = [
        *(program(("assert", (sign, "x", bound), 0)) for sign, bound in (("!=", 2), ("!=", True), ("==", 1))),
        program(("assume", ("!=", "x", 1), 0)),
        *(first._replace(**{field: new}) for field, new in (("overflow", True), ("false_fails", True), ("entry", "f"))),
        first._replace(functions=first.functions | {"f": first.functions["f"]._replace(meaning="vague")}),
    ]
    assert len(set(map(program_key, [first, *others]))) == 1 + len(others)
    moved = {name: function._replace(span=Span(99, 9)) for name, function in first.functions.items()}
    assert program_key(first._replace(functions=moved, file="other")) == program_key(program())


@pytest.mark.parametrize(
    "name", ["__init__.py", "translator/a/b.rs", "backends/a.py", "templates/a.j2", "verifier/a.py"]
)
def test_any_change_of_our_own_code_starts_a_new_cache(name, tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "_PACKAGE", tmp_path)
    (tmp_path / "__init__.py").touch()
    (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
    found = set()
    for text in "ab":
        (tmp_path / name).write_text(text)
        found.add(cache.fingerprint.__wrapped__())
    assert len(found) == 2


def test_a_file_that_is_changed_or_in_the_wrong_place_is_not_read(tmp_path):
    stored = Cache(tmp_path)
    for key in "ab":
        stored.write(key, [key])
    stored.forget_other_versions()
    assert [stored.read(key) for key in "abc"] == [["a"], ["b"], None]
    stored._path("b").write_bytes(stored._path("a").read_bytes())
    stored._path("a").write_bytes(stored._path("a").read_bytes().replace(b'"a"', b'"b"'))
    assert [stored.read(key) for key in "ab"] == [None, None]


def decisions():
    failing, passing = (interpreter.run(program(), ScalarInputs([0, x, 0])) for x in (1, 2))
    return {
        "safe": Decision(Finding("safe", "invariants", method="by a measure"), "z3"),
        "unsafe": Decision(Finding("unsafe", "replay", outcome=failing), "z3"),
        "stale": Decision(Finding("unsafe", "replay", outcome=passing), "z3"),
        "unknown": Decision(Finding("unknown", reason="hard")),
        "lost": Decision(Finding("unknown"), is_lost=True),
    }


@pytest.mark.parametrize(
    ("first", "change", "is_used"),
    [
        *((name, {"seconds": 9}, True) for name in ("safe", "unsafe")),
        *(("unknown", {"seconds": seconds}, seconds <= 5) for seconds in (4, 5, 6)),
        *((name, {}, False) for name in ("stale", "lost")),
        *(("safe", change, False) for change in ({"engine": "z3"}, {"explain": True}, {"program": program(0)})),
    ],
)
def test_a_race_is_spared_only_by_an_answer_to_the_same_question(first, change, is_used, tmp_path):
    asked = {"cache": Cache(tmp_path), "program": program(), "engine": "auto", "explain": False, "seconds": 5}
    stored, fresh = decisions()[first], Decision(Finding("unknown", reason="raced again"))
    assert recalled(**asked, race=lambda: stored) is stored
    found = recalled(**asked | change, race=lambda: fresh)
    assert (found.cached, found.finding[:3]) == (is_used, (stored if is_used else fresh).finding[:3])
    assert found.finding.method == (stored if is_used else fresh).finding.method
