"""Measure the translators on programs ten times apart in size, and on start-up."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

BIN = Path(sys.executable).parent
TRANSLATORS = ("cor2ml", "cor2py", "cor2chc")


def cor_borrows(count: int) -> str:
    add = "fn add<'a>(m: mut<'a> int) -> own unit {\n"
    add += "  entry: let *n = *m + 1; swap(*m, *n); drop n, m; let *u = (); return u }\n"
    step = "    intro 'a; let m = mutbor<'a> x; let u = add<'a>(m); drop u; now 'a;\n"
    check = "    let *ok = *x > *old; drop x, old; return ok }\n"
    return f"{add}fn main(x: own int) -> own bool {{\n  entry: let *old = copy *x;\n{step * count}{check}"


def cor_branches(count: int) -> str:
    step = """  b{0}: let *c = rand<bool>(); match *c {{ inj1 *u -> goto t{0}, inj0 *u -> goto f{0} }}
  t{0}: let *y = *x + 1; drop u, x; let *x = copy *y; drop y; goto b{1}
  f{0}: let *y = *x + 2; drop u, x; let *x = copy *y; drop y; goto b{1}
"""
    steps = "".join(step.format(index, index + 1) for index in range(count))
    check = f"  b{count}: let *ok = *x > *old; drop x, old; return ok }}\n"
    return f"fn main(x: own int) -> own bool {{\n  entry: let *old = copy *x;\n{steps}{check}"


def _rust(step: str, count: int) -> str:
    head = "fn rand<T>() -> T { unimplemented!() }\nfn add(m: &mut i32) { *m += 1; }\n"
    return f"{head}fn check(mut x: i32) {{\n    let old = x;\n{step * count}    assert!(x > old);\n}}\n"


FAMILIES: dict[str, tuple[Callable[[int], str], int]] = {
    "borrows.cor": (cor_borrows, 400),
    "branches.cor": (cor_branches, 100),
    "borrows.rs": (lambda count: _rust("    add(&mut x);\n", count), 400),
    "branches.rs": (lambda count: _rust("    if rand() { x += 1; } else { x += 2; }\n", count), 100),
}


def measure(command: list[str | Path], repeats: int) -> tuple[float, int, int]:
    """The least wall time, the peak memory in KiB, and the bytes printed."""
    runs: list[tuple[float, int, int]] = []
    for _ in range(repeats):
        with tempfile.TemporaryFile() as output:
            began = time.perf_counter()
            _, status, usage = os.wait4(subprocess.Popen(command, stdout=output).pid, 0)
            runs.append((time.perf_counter() - began, usage.ru_maxrss, output.tell()))
        if status:
            sys.exit(f"failed: {command}")
    return min(runs)


def main() -> None:
    print("| Program | Translator | Time (s) | Memory (MB) | Text (kB) |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for name, (write, count) in FAMILIES.items():
            files = [Path(folder) / f"{size}-{name}" for size in (count, 10 * count)]
            for file, size in zip(files, (count, 10 * count), strict=True):
                file.write_text(write(size))
            for translator in TRANSLATORS:
                small, large = (measure([BIN / translator, file], 3) for file in files)
                columns = zip(small, large, (1, 1024, 1000), (2, 0, 0), strict=True)
                cells = (
                    f"{a / unit:.{digits}f} → {b / unit:.{digits}f} ({b / a:.1f}×)" for a, b, unit, digits in columns
                )
                print(f"| {count:,} → {10 * count:,} {name} | {translator} | {' | '.join(cells)} |", flush=True)
    ours = measure([BIN / "cor2py", Path(__file__).parent.parent / "examples" / "inc_max.cor"], 20)[0]
    floor = measure([sys.executable, "-c", "import lark, jinja2"], 20)[0]
    print(
        f"\ncor2py inc_max.cor: {ours * 1000:.0f} ms; import lark, jinja2: {floor * 1000:.0f} ms; {ours / floor:.1f}×"
    )


if __name__ == "__main__":
    main()
