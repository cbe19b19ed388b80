"""Crates as people have them get the verdicts of a clean one."""

import json
import os
import shutil

import pytest
from cargo_workspace import write
from cor2x.translator.rust.driver.harnesses import mentions_kani
from support import needs, run

pytestmark = needs("cargo")

SAFE, BROKEN = "pub fn f(x: u8) -> u8 { x / 2 }", "pub fn f(x: u8) -> u8 { x + 2 }"
STEP = "pub struct S(pub u8); pub const K: u8 = {0}; impl S {{ pub fn get(&self) -> u8 {{ self.0 / {0} + 1 }} }}"
FILES = {
    "Cargo.toml": 'workspace = { members = ["é pp", "other"], default-members = ["other"], resolver = "2" }',
    ".cargo/config.toml": """
        build.rustflags = ["--cfg=configured"]
        build.rustc-wrapper = "no-such-cache"
        profile.dev.panic = "abort"
        term.verbose = true
        env.WORD = "four"
    """,
    "other/Cargo.toml": 'package = { name = "other", version = "0.1.0" }',
    "other/src/lib.rs": "pub fn not_asked_for() { panic!() }",
    "é pp/Cargo.toml": """
        package = { name = "app", version = "0.1.0", edition = "2021" }
        dependencies.old = { package = "step", path = "../../step 1" }
        dependencies.new = { package = "step", path = "../../step 2" }
    """,
    "é pp/src/lib.rs": """
        /// Größe
        pub mod linked;
        #[path = "maß, b.rs"] pub mod measure;
        pub fn value() -> u8 { 1 }
        pub fn versions(n: u8) { assert!(old::K == 1 && new::K == 2 && new::S(n).get() > old::S(0).get() - 1) }
        pub fn versions_broken(n: u8) -> u8 { new::S(n).get(); old::S(n).get() }
        pub fn settings() { assert!(cfg!(all(flagged, not(configured), debug_assertions)) && env!("WORD").len() == 4) }
        pub fn lines() { assert!("a
        b".len() == 3 && include_str!("data.txt").len() == 6) }
    """,
    "é pp/src/data.txt": "a\n",
    "é pp/src/maß, b.rs": 'pub fn größe(x: u8) {\n    let _ = "é"; assert!(x != 7);\n}\n',
    "é pp/src/main.rs": "fn value() -> u8 { 2 }\nfn main() { assert!(value() == 2 && app::value() == 1) }\n",
    "../elsewhere/mod.rs": """
        pub struct Low(u8);
        impl Low {
            pub fn new() -> Low { Low(3) }
            pub fn next(&self) -> u8 { self.0 + 1 }
        }
    """,
    "../step 1/Cargo.toml": 'package = { name = "step", version = "1.0.0" }',
    "../step 1/src/lib.rs": STEP.format(1),
    "../step 2/Cargo.toml": 'package = { name = "step", version = "2.0.0" }',
    "../step 2/src/lib.rs": STEP.format(2),
}


def crate(folder, text):
    return write(folder, {"Cargo.toml": 'package = { name = "same", version = "0.1.0" }', "src/lib.rs": text})


def rows(*arguments, **options):
    done = run("cargo", "cor", "--json", *arguments, **options)
    assert done.returncode in (0, 1), done.stderr
    return {row["entry"]: row for row in map(json.loads, done.stdout.splitlines())}


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file() and path.name != "Cargo.lock"}


def test_many_oddities_at_once(tmp_path):
    """Windows' line ends and marks, links, odd paths, settings, a member as the current folder, and twin names."""
    top = tmp_path / "Müller, Jörg {x} 'a\" #$%&(1)=[2]"
    workspace = write(top / "workspace", FILES)
    for path, data in contents(top).items():
        path.write_bytes(b"\xef\xbb\xbf" + data.replace(b"\n", b"\r\n"))
    (workspace / "é pp/src/linked").symlink_to(top / "elsewhere")
    (workspace / "é pp/src/circle").symlink_to(workspace)
    (tmp_path / "link").symlink_to(workspace)
    before, here = contents(top), tmp_path / "link/é pp/src"
    flags = "--cfg flagged --codegen opt-level=3 -Cdebug-assertions=off -C target-cpu=native -Dwarnings"
    env = {"CARGO_TARGET_DIR": "../../../built, here", "RUSTFLAGS": flags, "LC_ALL": "C"}

    found = rows("--witness", tmp_path / "w.json", cwd=here, env=env)
    assert {name: row["verdict"] for name, row in found.items()} == {
        **dict.fromkeys(["value", "versions", "settings", "lines", "main"], "safe"),
        **dict.fromkeys(["linked::Low::new", "linked::Low::next"], "safe"),
        **dict.fromkeys(["versions_broken", "measure::größe"], "unsafe"),
    }
    assert found["measure::größe"]["position"] == "maß, b.rs:2:18"
    done = run("cor", "run", "..", "--native", "--witness", tmp_path / "w.json", cwd=here, env=env)
    assert done.returncode == 1 and "attempt to add with overflow" in done.stdout, done.stderr
    assert sorted(os.listdir(top / "built, here")) == ["CACHEDIR.TAG", "cor2x"]
    shutil.rmtree(top / "built, here")
    assert contents(top) == before


def test_crates_of_one_name_are_kept_apart_in_a_shared_or_copied_target_folder(tmp_path):
    """Cargo itself would take the older for the one that it has just built."""
    broken, safe = crate(tmp_path / "broken", BROKEN), crate(tmp_path / "safe", SAFE)
    assert rows(cwd=safe)["f"]["verdict"] == "safe"
    assert rows(cwd=broken, env={"CARGO_TARGET_DIR": str(safe / "target")})["f"]["verdict"] == "unsafe"
    (safe / "target").rename(broken / "target")
    assert rows(cwd=broken)["f"]["verdict"] == "unsafe"
    assert len(list(broken.glob("target/cor2x/plain-*"))) == 1


@pytest.mark.parametrize("linked", ["src/deep", "src/deep/mod.rs"])
def test_a_harness_behind_a_link_is_found(linked, tmp_path):
    folder = crate(tmp_path / "crate", "mod deep;")
    write(tmp_path, {"outside/src/deep/mod.rs": "#[cfg(kani)] #[kani::proof] fn f() {}"})
    assert not mentions_kani(folder)
    (folder / linked).parent.mkdir(exist_ok=True)
    (folder / linked).symlink_to(tmp_path / "outside" / linked)
    assert mentions_kani(folder)
