"""The results of a whole run are used again only for the same run on the same build."""

import pytest
from cor2x.translator.entries import Built, Request
from cor2x.verifier.portfolio import verdicts
from cor2x.verifier.portfolio.cache import Cache
from cor2x.verifier.portfolio.settings import Settings


@pytest.mark.parametrize(
    ("change", "is_used"),
    [
        ({}, True),
        ({"settings": Settings(jobs=1, scheduler="elsewhere")}, True),
        *(({"settings": Settings(**each)}, False) for each in ({"overflow": False}, {"termination": True})),
        ({"settings": Settings(cache=False)}, False),
        ({"request": Request(kind="tests")}, False),
        ({"target": "other"}, False),
        ({"build": "edited"}, False),
    ],
)
def test_the_key_of_a_run(change, is_used, tmp_path, monkeypatch):
    def read(build, **asked):
        monkeypatch.setattr(verdicts, "build", lambda *_: Built(lambda: ["an entry"], (tmp_path, build)))
        return verdicts._read(**asked)

    asked = {"build": "first", "target": "crate", "request": Request(), "settings": Settings()}
    (older := tmp_path / "verdicts" / "older").mkdir(parents=True)
    cache, key, entries = read(**asked)
    assert isinstance(cache, Cache) and entries == ["an entry"] and not older.exists()
    cache.write(key, ["a result"])
    assert read(**asked | change)[2] == (("a result",) if is_used else ["an entry"])
