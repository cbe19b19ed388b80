"""The results of a whole run are used again only for the same run on the same build."""

from dataclasses import replace

import pytest
from cor2x.translator.entries import Built, Request
from cor2x.verifier.portfolio import verdicts
from cor2x.verifier.portfolio.cache import Cache
from cor2x.verifier.portfolio.results import Result
from cor2x.verifier.portfolio.settings import Settings

MATTERING = [name for name in Settings._fields if name not in ("jobs", "scheduler", "cache")]


@pytest.mark.parametrize(
    ("change", "is_used"),
    [
        ({}, True),
        ({"settings": Settings(jobs=1, scheduler="elsewhere")}, True),
        *(({"settings": Settings(**{name: "other"})}, False) for name in MATTERING),
        *(({"request": Request(**{name: "other"})}, False) for name in Request._fields),
        ({"folder": ".."}, False),  # positions are relative to it
        ({"settings": Settings(cache=False)}, False),
        ({"target": "other"}, False),
        ({"build": "edited"}, False),
    ],
)
def test_the_key_of_a_run(change, is_used, tmp_path, monkeypatch):
    def read(build, folder=".", **asked):
        monkeypatch.chdir(tmp_path / folder)
        monkeypatch.setattr(verdicts, "build", lambda *_: Built(lambda: ["an entry"], (tmp_path, build)))
        return verdicts._read(**asked)

    asked = {"build": "first", "target": "crate", "request": Request(), "settings": Settings()}
    (older := tmp_path / "verdicts" / "older").mkdir(parents=True)
    cache, key, entries = read(**asked)
    assert isinstance(cache, Cache) and entries == ["an entry"] and not older.exists()
    cache.write(key, ["a result"])
    assert read(**asked | change)[2] == (("a result",) if is_used else ["an entry"])


@pytest.mark.parametrize(
    ("verdict", "fields", "is_kept"),
    [
        ("unsafe", {"documented": True}, True),
        ("error", {"refused": True}, True),
        ("error", {}, False),
        ("unknown", {"cut_short": True}, False),
    ],
)
def test_a_run_is_kept_only_if_nothing_got_in_its_way(verdict, fields, is_kept, tmp_path, monkeypatch):
    results = [Result("file", "f", "safe", "z3", 1.0), Result("file", "g", verdict, "z3", 1.0, **fields)]
    monkeypatch.setattr(verdicts, "build", lambda *_: Built(lambda: ["f", "g"], (tmp_path, "build")))
    monkeypatch.setattr(verdicts, "_in_order", lambda *_: ((index, results[index]) for index in (1, 0)))
    assert verdicts.all_results(tmp_path, Request(), Settings()) == results
    again = verdicts.all_results(tmp_path, Request(), Settings())
    assert again == [replace(result, cached=is_kept) for result in results]
