"""Whatever a build reads changes its stamp, and so the key of its verdicts, even if the file keeps its date."""

import os
from types import SimpleNamespace

import pytest
from cargo_workspace import write
from cor2x.translator.diagnostics import InputError
from cor2x.translator.entries import Request
from cor2x.translator.rust import build_rust
from cor2x.translator.rust.driver import cargo, recorder, scripts
from support import needs

pytestmark = needs("cargo")

PACKAGE = 'package = {{ name = "{}", version = "0.1.0", edition = "2021" }}\n'.format
FILES = {
    "Cargo.toml": PACKAGE("top") + 'dependencies = { below.path = "below", made.path = "made" }',
    "build.rs": """
        fn main() {
            let text = std::fs::read_to_string("data/input").unwrap();
            std::fs::write(std::env::var("OUT_DIR").unwrap() + "/sum", text + "+ 100").unwrap();
            println!("cargo::rerun-if-changed=data\\ncargo::rustc-env=SET=by the script");
        }
    """,
    "data/input": "100",
    "src/lib.rs": """
        pub fn f() -> [u16; 4] {
            [include!(concat!(env!("OUT_DIR"), "/sum")), made::it!(), include!("part"), below::g()]
        }
        pub fn variables() -> [Option<&'static str>; 2] { [option_env!("WORD"), option_env!("SET")] }
    """,
    "src/part": "100",
    "src/main.rs": "fn main() { std::hint::black_box(100u16); }",
    "below/Cargo.toml": PACKAGE("below"),
    "below/src/lib.rs": "#[inline] pub fn g() -> u16 { 100 }",
    "made/Cargo.toml": PACKAGE("made") + "lib.proc-macro = true",
    "made/src/lib.rs": """
        use proc_macro::TokenStream;
        #[proc_macro] pub fn it(_: TokenStream) -> TokenStream { "100".parse().unwrap() }
    """,
}


def edit_keeping_the_date(path, old, new):
    before = path.stat()
    path.write_text(path.read_text().replace(old, new))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def test_each_input_of_a_build_counts(tmp_path, monkeypatch):
    crates, compile_crate = [], cargo.compile_crate
    monkeypatch.setattr(cargo, "compile_crate", lambda *asked: crates.extend(compile_crate(*asked)) or crates[-2:])
    monkeypatch.setenv("SET", "by the script")
    monkeypatch.delenv("WORD", raising=False)

    def built():
        stamp = build_rust(tmp_path / "Cargo.toml", Request()).stamp
        return stamp, "".join(crate.llvm_ir() for crate in crates[-2:])

    write(tmp_path, FILES)
    stamps = {built()[0]}
    assert built()[0] in stamps
    edits = [("build.rs", 300, 400), ("data/input", 201, 501), ("made/src/lib.rs", 602, 602)]
    edits += [("src/part", 603, 603), ("below/src/lib.rs", 604, 604), ("src/main.rs", 605, 605)]
    for name, new, shown in edits:
        edit_keeping_the_date(tmp_path / name, "100", str(new))
        stamp, code = built()
        assert stamp not in stamps and f"i16 {shown}" in code, name
        stamps.add(stamp)
    monkeypatch.setenv("WORD", "by the user")
    stamp, code = built()
    assert stamp not in stamps and "by the user" in code
    monkeypatch.setenv("SET", "by another")
    assert built()[0] == stamp and "by the script" in crates[-2].extended("fn more() {}").llvm_ir()


@pytest.mark.parametrize(
    ("printed", "watched"),
    [
        ("", {"one", "inner/two"}),
        ("cargo:rerun-if-changed=one\r\ncargo::rerun-if-changed=../outside", {"one", "../outside"}),
        ("cargo::rerun-if-changed=inner", {"inner/two", "inner/.hidden/three", "inner/other/Cargo.toml"}),
        ("cargo::rerun-if-env-changed=one", set()),
    ],
)
def test_the_inputs_of_a_build_script_are_those_that_cargo_watches(printed, watched, tmp_path):
    names = ["one", "inner/two", "inner/.hidden/three", "inner/other/Cargo.toml", "../outside", "target/output"]
    package = write(tmp_path / "package", dict.fromkeys(names, "") | {"../run/output": printed})
    messages = [{"manifest_path": str(package / "Cargo.toml")}, {"out_dir": str(tmp_path / "run/out")}]
    messages, later = [one | {"package_id": "path+file"} for one in messages], 1 << 63
    assert scripts.outdated(messages, later) == [tmp_path / "run/output"]  # nothing is known of its last run
    for name in names:
        assert not scripts.outdated(messages, 0) and not scripts.outdated(messages, later)
        edit_keeping_the_date(package / name, "", "new")
        assert bool(scripts.outdated(messages, later)) == (name in watched), name


def test_a_script_is_built_again_after_a_library_whose_outputs_have_no_suffix(tmp_path):
    files = {
        "Cargo.toml": PACKAGE("top") + 'build-dependencies.tool.path = "tool"',
        "build.rs": 'fn main() { println!("cargo::rustc-env=WORD={}\\ncargo::rerun-if-changed=build.rs", tool::WORD) }',
        "src/lib.rs": 'pub fn f() -> &\'static str { env!("WORD") }',
        "tool/Cargo.toml": PACKAGE("tool") + 'lib.crate-type = ["lib", "cdylib"]',
        "tool/src/lib.rs": 'pub const WORD: &str = "earlier";',
    }
    manifest = write(tmp_path, files) / "Cargo.toml"
    assert "earlier" in cargo.compile_crate(manifest, Request())[0].llvm_ir()
    edit_keeping_the_date(tmp_path / "tool/src/lib.rs", "earlier", "altered")
    assert "altered" in cargo.compile_crate(manifest, Request())[0].llvm_ir()


@pytest.mark.parametrize("name", ["RUSTC_BOOTSTRAP", "CARGO_TARGET_DIR"])
def test_a_dependency_that_reads_a_variable_of_ours_is_refused(name, tmp_path, monkeypatch):
    monkeypatch.delenv(name, raising=False)
    files = {
        "Cargo.toml": PACKAGE("top") + 'dependencies.below.path = "below"',
        "src/lib.rs": "pub fn f() { assert!(below::IS_SET) }",
        "below/Cargo.toml": PACKAGE("below"),
        "below/src/lib.rs": f'pub const IS_SET: bool = option_env!("{name}").is_some();',
    }
    with pytest.raises(InputError, match=f"`below` reads the variable `{name}`"):
        cargo.compile_crate(write(tmp_path, files) / "Cargo.toml", Request())


def test_a_file_is_known_by_more_than_its_date(monkeypatch):
    fields, found = ("st_size", "st_mtime_ns", "st_ctime_ns", "st_ino"), set()
    for changed in (None, *fields):
        status = SimpleNamespace(**{name: 1 + (name == changed) for name in fields})
        monkeypatch.setattr(recorder, "os", SimpleNamespace(stat=lambda _, status=status: status))
        found.add(tuple(recorder.stamp_of("file")))
    assert len(found) == 1 + len(fields)


@pytest.mark.parametrize("name", ["core", "alloc", "std"])
def test_a_dependency_is_never_taken_for_the_standard_library(name, tmp_path):
    """The model of `max` would prove this."""
    files = {
        "Cargo.toml": PACKAGE("top") + f'dependencies.own = {{ path = "own", package = "{name}" }}',
        "src/lib.rs": "pub fn f() { assert!(own::cmp::max(1, 2) == 2) }",
        "own/Cargo.toml": PACKAGE(name),
        "own/src/lib.rs": "pub mod cmp { pub fn max<T>(first: T, _: T) -> T { first } }",
    }
    with pytest.raises(InputError, match=f"depends on a crate called `{name}`"):
        cargo.compile_crate(write(tmp_path, files) / "Cargo.toml", Request())
