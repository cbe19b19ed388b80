"""Whatever a user's names, messages and strings hold, they stay text in the playback tests."""

import re

from cargo_workspace import write
from cor2x.translator.core.values import quoted
from support import needs, run

pytestmark = needs("cargo")

LIBRARY = r"""
pub mod r#type {
    pub struct r#match { pub r#fn: u8, pub größe: u8 }
    /// */ "# </pre>
    pub fn r#use(r#ref: r#match) { assert!(r#ref.r#fn != 1, "a\n}} fn x() {{ \r */ \u{202e} \\") }
}
pub fn 名前(c: char) { assert!(c != '\u{2066}') } pub fn 名(c: char) { assert!(c != '\'') }
pub fn test(std: &str) { assert!(std != "\"") }
"""


def test_each_playback_test_compiles_and_panics(tmp_path):
    manifest = 'package = { name = "my-match", version = "0.1.0", edition = "2021" }'
    (write(tmp_path, {"Cargo.toml": manifest, "src/lib.rs": LIBRARY}) / "tests").mkdir()
    assert run("cargo", "cor", "--playback", "tests/found.rs", cwd=tmp_path).returncode == 1
    codes = [*range(0x180), 0x301, 0x200B, 0x2028, 0x202E, 0x2066, 0xFEFF, 0xD7FF, 0xE000, 0x10FFFF]
    text = quoted(codes, '"')
    with (tmp_path / "tests/found.rs").open("a", encoding="utf-8") as file:
        file.write(f"#[test] fn any_string() {{ assert!({text}.chars().map(u32::from).eq({codes})) }}")
    done = run("cargo", "test", "--test=found", cwd=tmp_path)
    assert re.findall(r"(\d+) passed; (\d+) failed", done.stdout) == [("1", "4")], done.stderr
    assert "any_string ... ok" in done.stdout
