"""What rustc prints for the crates that cargo builds."""

import os
import re
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from cargo_workspace import write
from cor2x.translator.diagnostics import InputError, Span
from cor2x.translator.entries import Request
from cor2x.translator.rust import refusal
from cor2x.translator.rust.driver.cargo import compile_crate
from cor2x.translator.rust.driver.text import Edit, Extent
from support import needs, run

pytestmark = needs("cargo")

MANIFEST = 'package = { name = "small", version = "0.1.0", edition = "2021" }'
START = '#[unsafe(export_name = "main")] extern "C" fn start() -> i32 {{ crate::cor2x_kani::replay::start({}) }}'


@pytest.fixture(scope="module")
def workspace(tmp_path_factory):
    return write(tmp_path_factory.mktemp("a folder") / "workspace")


def compiled(folder, **request):
    return compile_crate(folder / "Cargo.toml", Request(**request))


def small(folder, text, **files):
    return write(folder, {"Cargo.toml": MANIFEST, "src/lib.rs": text, **files})


def files_in(dump):
    return set(re.findall(r"(?:scope \d+ at|span:) (.*?):\d+:\d+: ", dump))


def defined(crate):
    return set(re.findall(r"^define .*?@(\w+)", crate.llvm_ir(), re.M))


def appended(crate, file, text):
    end = len(crate.text(file).text)
    return {file: [Edit(end, end, text)]}


def test_a_workspace(workspace, monkeypatch):
    monkeypatch.chdir(workspace / "app")
    before = set(workspace.rglob("*"))
    library, binary = compiled(Path(".."))
    assert [(one.name, one.kind, one.tested) for one in (library, binary)] == [
        ("the_app", "lib", False),
        ("the_app", "bin", False),
    ]
    written = {path for path in set(workspace.rglob("*")) - before if path.is_file()}
    assert {path for path in written if not path.is_relative_to(workspace / "target/cor2x")} <= {
        workspace / "Cargo.lock",
        workspace / "target/CACHEDIR.TAG",
    }
    assert binary.externs()["the_app"] is library and set(library.externs()) == {"bounds", "old", "new"}

    for definition in ("made", "counted_4", "{impl#0}::answer", "moved::five", "table::read"):
        assert library.built(definition) and f"]::{definition})" in library.declarations()
    assert library.built("extra") is None and library.built("tests::passes") is None
    assert "cor2x_call_site" in library.built("built") and "0x00): bool" not in library.built("built")

    [file] = files_in(library.built("moved::five"))
    assert file in files_in(library.declarations()) and library.text(file).text.startswith("pub fn five() -> u8 {\n ")
    assert library.span(Extent(2, 5, 2, 6, file=file)) == Span(2, 5, 1, "other/place.rs")
    outside = [name for name in files_in(library.built("built")) if name != library.root]
    assert outside and not any(library.span(Extent(1, 1, 1, 2, file=name)) for name in outside)


def test_dependencies_are_dumped_on_demand_under_the_same_symbols(workspace):
    library = compiled(workspace)[0]
    old, new = (library.externs()[name] for name in ("old", "new"))
    assert "0x01" in old.built("step") and "0x02" in new.built("step")
    [file] = files_in(old.built("step"))
    assert file == old.root == str(workspace.parent / "outside/step 1/src/lib.rs") and file in files_in(
        old.declarations()
    )
    assert library.text(file) is old.text(file) and old.span(Extent(1, 1, 1, 2, file=file)).file == file
    assert defined(old) != defined(new) and defined(old) | defined(new) <= defined(library)
    assert "cor2x_call_site" in library.externs()["bounds"].built("inner::get") and old.revealed("same")


def test_features_packages_and_tests(workspace):
    library = compiled(workspace / "app", features=("extra",), no_default_features=True)[0]
    assert library.built("extra") and library.built("featured") != compiled(workspace)[0].built("featured")
    assert [one.name for one in compiled(workspace, package="limits")] == ["limits"]
    tests = compiled(workspace, kind="tests")
    assert [(one.name, one.kind, one.tested) for one in tests] == [
        ("the_app", "lib", True),
        ("the_app", "bin", True),
        ("outside", "bin", True),
    ]
    assert tests[0].built("tests::passes") and not tests[2].externs()["the_app"].tested


def test_kani_only_where_harnesses_may_be_wanted(workspace, tmp_path):
    [proofs] = compiled(workspace, package="proofs")
    assert "::harnesses::halves::cor2x_proof)" in proofs.declarations() and set(proofs.externs()) == {"even"}
    assert proofs.externs()["even"].built("arbitrary::{impl#0}::any")
    edits = appended(proofs, "proofs/src/harnesses.rs", START.format("halves_broken"))
    program, _ = proofs.executable(edits, tmp_path)
    assert [run(program, stdin=number).returncode for number in "23"] == [0, 101]
    [plain] = compiled(workspace, package="proofs", kind="public")
    assert plain.built("harnesses::halves") is None and set(plain.externs()) == {"kani"}
    [without] = compiled(small(tmp_path, "#[cfg(not(kani))] pub fn f() {}"))
    assert without.built("f")


def test_an_edited_copy_and_a_native_run(workspace, tmp_path):
    library = compiled(workspace)[0]
    copy = library.edited({"app/src/table.rs": [Edit(0, 0, "fn added() {} ")]})
    assert copy.built("table::added") and library.built("table::added") is None
    assert copy.span(Extent(1, 22, 1, 26, file="app/src/table.rs"))[:3] == (1, 8, 4)
    assert library.edited({library.root: [Edit(0, 0, "?")]}) is None
    [generated] = files_in(library.built("made"))
    assert library.edited({generated: [Edit(0, 0, " ")]}) is None

    call = "|| { built(); table::read_broken([0; 4], crate::cor2x_kani::replay::input()); }"
    edits = appended(library, library.root, START.format(call)) | {"limits/src/inner/mod.rs": [Edit(0, 0, " ")]}
    program, _ = library.executable(edits, tmp_path)
    assert run(program, stdin="3").returncode == 0
    assert "limits/src/inner/mod.rs:3:5:\npast the end" in run(program, stdin="4").stderr


def test_stale_outputs_are_never_used(tmp_path):
    manifest = MANIFEST + '\ndependencies.below.path = "below"'
    files = {"below/Cargo.toml": MANIFEST.replace("small", "below"), "below/src/lib.rs": "pub fn g() -> u8 { 1 }"}
    small(tmp_path, "pub fn f() -> u8 { below::g() }", **files, **{"Cargo.toml": manifest})
    with ThreadPoolExecutor() as pool:
        [first], [second] = pool.map(compiled, [tmp_path] * 2)
    assert "ret i8 1" in first.llvm_ir() and first.built("f") == second.built("f")
    source = tmp_path / "below/src/lib.rs"
    source.write_text("pub fn g() -> u8 { 2 }")
    os.utime(source, (1, 1))
    with pytest.raises(InputError, match="has changed since"):
        first.externs()["below"].built("g")
    [third] = compiled(tmp_path)
    assert "ret i8 2" in third.llvm_ir() and "0x02" in third.externs()["below"].built("g")


def test_another_crates_macros_keep_their_meaning(tmp_path):
    files = {
        "Cargo.toml": MANIFEST + '\ndependencies.own.path = "own"',
        "own/Cargo.toml": MANIFEST.replace("small", "own"),
        "own/src/lib.rs": "#[macro_export] macro_rules! assert_eq { () => { fn inner() {} } }",
    }
    [crate] = compiled(small(tmp_path, "#[macro_use] extern crate own; pub fn f() { assert_eq!(); }", **files))
    assert crate.built("f::inner") and "::f::inner)" in crate.declarations()
    text = "#![no_std]\n#[cfg(all())]\n#[macro_use] extern crate own;\npub fn f() { assert_eq!(); assert!(false) }"
    [crate] = compiled(small(tmp_path, text, **files))
    assert crate.built("f::inner") and "::f::inner)" in crate.declarations() and "cor2x_call_site" in crate.built("f")


@pytest.mark.parametrize(
    ("text", "files", "wanted"),
    [
        ("pub fn f() -> u8 { true }", {}, "--> src/lib.rs:1:20"),
        ("#[kani::proof] fn f() -> u8 { true }", {}, "--> src/lib.rs:1:31"),
        ("", {"Cargo.toml": "[package"}, "Cargo.toml"),
        ("", {"build.rs": 'fn main() { panic!("no luck") }'}, "no luck"),
        ("fn f<const N: u8>() { const { assert!(N > 0) } } pub fn g() { f::<0>() }", {}, "N > 0"),
    ],
)
def test_a_crate_that_does_not_build(text, files, wanted, tmp_path):
    with pytest.raises(InputError) as caught:
        compiled(small(tmp_path, text, **files))
    assert caught.value.code == refusal.DOES_NOT_COMPILE and wanted in caught.value.details


def test_a_platform_with_other_integers_is_refused(tmp_path, monkeypatch):
    settings = {".cargo/config.toml": 'build.target = "thumbv7m-none-eabi"'}
    with pytest.raises(InputError, match="whose integers are not those of this machine"):
        compiled(small(tmp_path, "#![feature(no_core)] #![no_core]", **settings))
    monkeypatch.setenv("CARGO_BUILD_TARGET", "host-tuple")
    [crate] = compiled(small(tmp_path, "#[kani::proof] fn f() { assert!(kani::any::<bool>()) }"))
    assert "cor2x_call_site" in crate.built("f")


def test_the_toolchain_file_counts(tmp_path, monkeypatch):
    """With a toolchain of our own, whose compiler is a script around the usual one."""
    if Path(run("sh", "-c", "command -v cargo").stdout.strip()).resolve().name != "rustup":
        pytest.skip("cargo is not rustup's")
    usual = Path(run("rustc", "--print=sysroot").stdout.strip(), "bin")
    script = tmp_path / "toolchain/bin/rustc"
    write(
        tmp_path, {"toolchain/lib/empty": "", "toolchain/bin/rustc": f'#!/bin/sh\nexec "{usual}/rustc" --cfg own "$@"'}
    )
    script.chmod(0o755)
    script.with_name("cargo").symlink_to(usual / "cargo")
    for name in ("RUSTUP_TOOLCHAIN", "RUSTC", "CARGO"):
        monkeypatch.delenv(name, raising=False)
    settings = {"rust-toolchain.toml": f'toolchain.path = "{tmp_path}/toolchain"'}
    [crate] = compiled(small(tmp_path / "crate", "#[cfg(own)] pub fn f() {}", **settings))
    assert crate.built("f")


@pytest.mark.parametrize("number", [2, 9])
def test_a_build_script_ends_with_us(number, tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    script = f'fn main() {{ let _open = std::fs::File::create("{pipe}"); loop {{ std::thread::park() }} }}'
    small(tmp_path, "", **{"build.rs": script})
    code = f"import {compile_crate.__module__} as c; c.compile_crate(c.Path('Cargo.toml'), c.Request())"
    with subprocess.Popen([sys.executable, "-c", code], cwd=tmp_path, stderr=subprocess.DEVNULL) as process:
        descriptor = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
        assert waited(lambda: reading(descriptor) is None), "the script never began"
        process.send_signal(number)
    assert waited(lambda: reading(descriptor) == b"")


def reading(descriptor):
    """None while the pipe has a writer."""
    try:
        return os.read(descriptor, 1)
    except BlockingIOError:
        return None


def waited(condition):
    deadline = time.monotonic() + 60
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.02)
    return condition()
