"""Time the verdict on one small entry of a large generated crate, against a cold `cargo check` of it."""

import argparse
import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import time
from pathlib import Path

MANIFEST = '[package]\nname = "large"\nversion = "0.1.0"\nedition = "2021"\n\n[workspace]\n'
ENTRY = """
pub fn small(table: [u8; 4], n: usize) -> u8 {
    table[part0::slot0(n) % 4]
}
"""
ITEMS_IN_A_FILE = 10
# A type with derives, a trait and its impl, and functions with a loop, a closure, a match and a call of another item.
ITEMS = """
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Account{n} {{
    pub balance: u32,
    pub limit: u32,
}}

pub enum Order{n} {{
    Deposit(u32),
    Withdraw(u32),
    Close,
}}

pub trait Measure{n} {{
    fn measure(&self) -> u32;
}}

impl Measure{n} for Account{n} {{
    fn measure(&self) -> u32 {{
        self.balance.saturating_add({n})
    }}
}}

impl Account{n} {{
    pub fn apply(&mut self, order: Order{n}) -> Option<u32> {{
        match order {{
            Order{n}::Deposit(amount) if amount <= self.limit => {{
                self.balance = self.balance.checked_add(amount)?;
            }}
            Order{n}::Withdraw(amount) => {{
                assert!(amount <= self.balance, "overdrawn");
                self.balance -= amount;
            }}
            _ => return None,
        }}
        Some(self.measure())
    }}
}}

pub fn total{n}(accounts: [Account{n}; 4]) -> usize {{
    let mut sum = 0;
    for account in accounts.iter().filter(|one| one.limit > {n}) {{
        sum += crate::part{part}::slot{earlier}(account.balance as usize);
    }}
    sum
}}

pub fn slot{n}(n: usize) -> usize {{
    if n > {n} {{ n - {n} }} else {{ n }}
}}
"""


def write_crate(folder: Path, lines: int) -> int:
    """Of about so many lines. The result is their true number."""
    files = {"lib": ENTRY}
    for n in range(max(1, lines // ITEMS.count("\n"))):
        part = f"part{n // ITEMS_IN_A_FILE}"
        if part not in files:
            files["lib"] += f"pub mod {part};\n"
        files[part] = files.get(part, "") + ITEMS.format(n=n, earlier=n // 2, part=n // 2 // ITEMS_IN_A_FILE)
    (folder / "src").mkdir(parents=True)
    (folder / "Cargo.toml").write_text(MANIFEST)
    for name, text in files.items():
        (folder / "src" / f"{name}.rs").write_text(text)
    return sum(text.count("\n") for text in files.values())


def measure(command: list[str], crate: Path, repeats: int) -> tuple[float, float, int]:
    """Of the quickest cold run: the wall time, the processor time, and the peak of the largest process in MB."""
    runs: list[tuple[float, float, int]] = []
    environment = {**os.environ, "CARGO_TARGET_DIR": str(crate / "target")}
    for _ in range(repeats):
        shutil.rmtree(crate / "target", ignore_errors=True)
        began = time.perf_counter()
        process = subprocess.Popen(command, cwd=crate, env=environment, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        runs.append((time.perf_counter() - began, usage.ru_utime + usage.ru_stime, usage.ru_maxrss // 1024))
        if status:
            sys.exit(f"failed: {' '.join(command)}")
    return min(runs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lines", type=int, default=50_000, help="of the larger crate; the smaller has a tenth")
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    verify = [str(Path(sysconfig.get_path("scripts"), "cor")), "verify", ".", "--entry", "small", "--timeout", "600"]
    print("| Lines | `cargo check` (s) | `cor verify` (s) | Ratio | Ratio of processor time | Memory (MB) |")
    print("|--:|--:|--:|--:|--:|--:|")
    times: list[float] = []
    with tempfile.TemporaryDirectory(prefix="cor2x-scale-") as folder:
        write_crate(warm := Path(folder, "warm"), 1)
        measure(verify, warm, 1)  # fills the cache of library models
        for size in (arguments.lines // 10, arguments.lines):
            lines = write_crate(crate := Path(folder, str(size)), size)
            check, ours = (measure(one, crate, arguments.repeats) for one in (["cargo", "check", "--quiet"], verify))
            ratios = f"{ours[0] / check[0]:.1f}× | {ours[1] / check[1]:.1f}×"
            print(f"| {lines:,} | {check[0]:.2f} | {ours[0]:.2f} | {ratios} | {ours[2]:,} |", flush=True)
            times.append(ours[0])
    print(f"\nTen times the crate costs {times[1] / times[0]:.1f} times the time.")


if __name__ == "__main__":
    main()
