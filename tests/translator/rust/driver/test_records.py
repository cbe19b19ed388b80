"""What keeps the outputs of one build from being used for another. No compiler runs here."""

import os
from pathlib import Path

import pytest
from cor2x.translator.diagnostics import InputError
from cor2x.translator.rust.driver import recorder, target, toolchain
from cor2x.translator.rust.driver.recorder import Plan, Record
from cor2x.translator.rust.driver.target import Target
from cor2x.translator.rust.driver.toolchain import Compiler


def record_of(place, source, meanwhile=lambda: None):
    """As if rustc had read the source, and made a file of it."""
    metadata, dep_info = place.folder / "libsmall-1.rmeta", place.folder / "small-1.d"

    def compile_it():
        metadata.touch()
        dep_info.write_text(f"{source}:\n")
        meanwhile()
        return 0, {}

    blank = Record(os.urandom(4).hex(), "rustc", str(source), ["--crate-name=small"], "/", {}, str(metadata), {})
    recorder._recorded(Plan(str(place.folder), [], {}, {}, False, []), blank, str(dep_info), compile_it)
    return place.record(str(metadata))


@pytest.fixture
def built(tmp_path):
    place, source = Target(tmp_path / "target", tmp_path, kani=False), tmp_path / "lib.rs"
    source.write_text("first")
    with place.building():
        record = record_of(place, source)
    return place, source, record


def replay(place, record, meanwhile=lambda: None):
    with place.replaying([record]):
        meanwhile()


def test_a_changed_file_loses_its_outputs(built):
    place, source, record = built
    with place.building():
        assert Path(record.metadata).exists()
    with pytest.raises(InputError, match="has changed since"):
        replay(place, record, lambda: source.write_text("second"))
    with place.building():
        assert not Path(record.metadata).exists() and place.record(record.metadata) is None


def test_a_crate_that_another_run_has_built_again_is_not_replayed(built):
    place, source, record = built
    replay(place, record)
    replay(place, record_of(place, source))
    with pytest.raises(InputError, match="`small` was built again"):
        replay(place, record)


def test_a_file_that_changes_while_rustc_runs_counts_as_changed(built):
    place, source, record = built

    def edit():
        began = os.stat(recorder.record_path(str(place.folder), record.metadata)).st_ctime_ns
        while source.stat().st_ctime_ns <= began:  # the file system's clock is coarse
            source.write_text("second")

    assert record.changed_file() is None and record_of(place, source, edit).changed_file() == str(source)


def test_cargo_finds_the_wrapper_unchanged(built):
    """Or else it would ask rustc all its questions again."""
    place = built[0]
    os.utime(place.wrapper, (1, 1))
    with place.building():
        assert place.wrapper.stat().st_mtime == 1


def test_each_kind_of_build_has_its_own_folder(tmp_path, monkeypatch):
    asked = [("t", "w", False), ("t", "w", True), ("t", "other", False), ("moved", "w", False)]
    names = {Target(tmp_path / base, tmp_path / workspace, kani).folder.name for base, workspace, kani in asked}
    monkeypatch.setattr(target, "_version", lambda: "newer")
    assert len({*names, Target(tmp_path / "t", tmp_path / "w", False).folder.name}) == len(asked) + 1


def test_what_is_kept_for_a_compiler_goes_with_it_and_with_the_sources(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))

    def kept(identity, text, made):
        (tmp_path / "source").write_text(text)
        return toolchain.cached(Compiler("rustc", identity), "it-{}", [tmp_path / "source"], lambda: made)

    asked = [("1", "a", b"first"), ("1", "a", b"again"), ("2", "a", b"compiler"), ("1", "b", b"source")]
    assert [kept(*each) for each in asked] == [b"first", b"first", b"compiler", b"source"]
