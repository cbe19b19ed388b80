"""Clone and build MoCHi, with the model checker HorSat2 and the Horn solver HoIce that it calls. For Debian 12.

Libraries come from Debian where it has them, and otherwise from the commits below. Nothing is written outside FOLDER.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

COMMITS = {
    "hopv/MoCHi": "10b9033e389759dd1e603f31f47f7d6d51641f86",
    "hopv/horsat2": "35a20d7b38ab54a85d790fa73191e598f33dd8a6",
    "hopv/hoice": "90d3489b54785f2db91c1e29f82d67a7f777c432",
    "ryosu-sato/fpat": "40b5352a1f7f7cef24e64d09a3efc57f20a9e99d",
    "ryosu-sato/csisat": "2a6b9199545332072d12b9c9c5dde9c9f06f6203",
    "ryosu-sato/atp": "426f135f49e3824e14f198edb4c3ca55a219f513",
    "c-cube/smtlib-utils": "93dfede0b928357b46c33975d0d774c71de93160",
    "dmbaturin/ocaml-tsort": "a709e2a7f45c4296416b3f2ea587c3a9e9da6f3c",
    "Z3Prover/z3": "3a402ca2c14c3891d24658318406f80ce59b719f",
    "AdrienChampion/mylib": "62fecec97b9d8f9088731badcf5e1963e46af43d",
    "AdrienChampion/hashconsing": "70008d0b04c71942129ddf108b7aa5f9d8c38431",
    "kino-mc/rsmt2": "2f1168a3839f7d7a6c5a24e3740a5d5836b8d26c",
}
Z3_VERSION = "4.8.12"  # of that commit, and of Debian's library

_TOOLS = "git make g++ autoconf z3 libz3-dev libglpk-dev libgmp-dev ocaml ocaml-dune ocaml-findlib menhir camlp5"
_OCAML_LIBRARIES = "findlib batteries ppx-deriving ppxlib yojson menhir ocamlgraph dune bos fmt num zarith"
_CRATES = "libc lazy-static clap-3 error-chain ansi-term num either rand rand-xorshift atty"
PACKAGES = [
    *_TOOLS.split(),
    *(f"lib{name}-ocaml-dev" for name in _OCAML_LIBRARIES.split()),
    *(f"librust-{name}-dev" for name in _CRATES.split()),
]
_DEBIAN_CRATES = "/usr/share/cargo/registry"


class Failure(Exception):
    pass


class Build:
    def __init__(self, folder: Path, origin: str) -> None:
        self.folder, self.origin = folder, origin.rstrip("/")
        self.programs, self.libraries = folder / "bin", folder / "lib"
        self.log = folder / "log.txt"
        self._environment = os.environ | {
            "PATH": f"{self.programs}{os.pathsep}{os.environ['PATH']}",
            "OCAMLPATH": str(self.libraries),
            "OCAMLFIND_DESTDIR": str(self.libraries),
            "OCAMLFIND_LDCONF": "ignore",
            "CAML_LD_LIBRARY_PATH": str(self.libraries / "stublibs"),
            "RUSTFLAGS": "--cap-lints allow",
            "GIT_TERMINAL_PROMPT": "0",
            "MAKEFLAGS": "",  # those of the `make` that started us are not for other people's makefiles
        }
        for each in (self.programs, self.libraries / "stublibs", folder / "done"):
            each.mkdir(parents=True, exist_ok=True)

    def run(self, place: Path, *command: str | Path) -> str:
        words = list(map(str, command))
        done = subprocess.run(
            words, cwd=place, env=self._environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False
        )
        output = done.stdout.decode(errors="replace")
        with self.log.open("a", encoding="utf-8") as log:
            log.write(f"$ {' '.join(words)}\n{output}")
        if done.returncode:
            raise Failure(
                f"`{' '.join(words)}` failed. All output is in {self.log}, and this is its end:\n{output[-2000:]}"
            )
        return output

    def clone(self, repository: str, *parts: str) -> Path:
        """A new work tree at the pinned commit, without history; of the given folders only, if any."""
        place = self.folder / "sources" / repository.split("/")[1]
        shutil.rmtree(place, ignore_errors=True)
        place.mkdir(parents=True)
        self.run(place, "git", "init", "--quiet")
        self.run(place, "git", "fetch", "--quiet", "--depth=1", f"{self.origin}/{repository}", COMMITS[repository])
        self.run(place, "git", "checkout", "--quiet", COMMITS[repository], "--", *(parts or ["."]))
        shutil.rmtree(place / ".git")  # or Dune would ask it for a version
        return place


def edit(file: Path, pattern: str, replacement: str) -> None:
    file.write_bytes(re.sub(pattern.encode(), replacement.encode(), file.read_bytes(), flags=re.MULTILINE))


def horsat2(build: Build) -> None:
    place = build.clone("hopv/horsat2")
    build.run(place, "make", "horsat2")
    shutil.copy(place / "horsat2", build.programs)


def hoice(build: Build) -> None:
    """Cargo downloads nothing: three crates are cloned, and the others are Debian's."""
    manifest = build.clone("hopv/hoice") / "Cargo.toml"
    for repository in ("AdrienChampion/mylib", "AdrienChampion/hashconsing", "kino-mc/rsmt2"):
        crate = build.clone(repository)
        edit(crate / "Cargo.toml", r"^\[dev-dependencies\]\n(.+\n?)*", "")
        edit(manifest, rf"^{crate.name} = .*", f'{crate.name} = {{ path = "../{crate.name}" }}')
    edit(manifest, r'^(clap = .*)"\*"', r'\1"3"')
    manifest.with_name("Cargo.lock").unlink(missing_ok=True)
    settings = ['source.crates-io.replace-with="system"', f'source.system.directory="{_DEBIAN_CRATES}"']
    options = ["--release", "--offline", "--bin=hoice", "--target-dir=target", *(f"--config={s}" for s in settings)]
    build.run(manifest.parent, "cargo", "build", *options)
    shutil.copy(manifest.parent / "target" / "release" / "hoice", build.programs)


def z3_binding(build: Build) -> None:
    """Debian's Z3 comes without its OCaml binding, which Z3's own scripts generate."""
    root = build.clone("Z3Prover/z3", "scripts", "src/api")
    place = root / "src" / "api" / "ml"
    parts = ("api", "ast_containers", "algebraic", "polynomial", "rcf", "fixedpoint", "optimization", "fpa", "spacer")
    inputs = [*(place.parent / f"z3_{part}.h" for part in parts), f"--ml-output-dir={place}"]
    build.run(root, sys.executable, "scripts/update_api.py", *inputs, f"--ml-src-dir={place}")
    build.run(root, sys.executable, "scripts/mk_consts_files.py", *inputs)
    build.run(place, "ocamlfind", "ocamlc", "-ccopt", "-I.", "-c", "z3native_stubs.c")
    modules = ("z3native_stubs.o", "z3enums.ml", "z3native.ml", "z3.mli", "z3.ml")
    build.run(place, "ocamlfind", "ocamlmklib", "-package", "zarith", "-o", "z3ml", *modules, "-lz3")
    (place / "META").write_text(
        (place / "META.in").read_text().replace("@VERSION@", Z3_VERSION).replace(" threads", "")
    )
    products = [file for file in place.iterdir() if file.suffix in (".cmi", ".cmx", ".cma", ".cmxa", ".a", ".so")]
    build.run(place, "ocamlfind", "remove", "z3")
    build.run(place, "ocamlfind", "install", "z3", "META", *products)


def libraries(build: Build) -> None:
    for repository in ("ryosu-sato/csisat", "c-cube/smtlib-utils", "dmbaturin/ocaml-tsort"):
        place = build.clone(repository)
        package = place.name.removeprefix("ocaml-")
        build.run(place, "dune", "build", "-p", package)
        build.run(
            place, "dune", "install", "--root=.", f"--prefix={place / 'unused'}", f"--libdir={build.libraries}", package
        )
    build.run(build.clone("ryosu-sato/atp"), "make", "all", "install")


def fpat(build: Build) -> None:
    place = build.clone("ryosu-sato/fpat")
    # Debian has no APRON, and no option that cor2x gives leads to it.
    edit(place / "Makefile.in", r"^.*:= .* apron.*\n", "")
    edit(place / "META", r" apron\.\w+", "")
    # FPAT makes a solver for each query, and Z3's general one takes longer to set up than these take to answer.
    # With the simple one, MoCHi is about four times as fast.
    edit(place / "Z3Interface.ml", r"Solver\.mk_solver ctx None", "Solver.mk_simple_solver ctx")
    for command in ("autoconf", "./configure", "make depend", "make all", "ocamlfind remove fpat", "make install"):
        build.run(place, *command.split())


def mochi(build: Build) -> None:
    """The edits do without what Debian lacks: a newer Dune, a newer Batteries, Re2 and dune-build-info."""
    root = build.clone("hopv/MoCHi")
    source = root / "src"
    edit(root / "dune-project", r"lang dune 3\.\d+", "lang dune 2.9")
    edit(source / "dune", r"^\s+(re2|dune-build-info)$", "")
    edit(source / "cmd.ml", r"let open Build_info.*\n.*!!version", f'Some "{COMMITS["hopv/MoCHi"][:7]}"')
    edit(source / "HFLz.ml", r"Re2\.replace_exn .* s in", r"""Str.global_replace (Str.regexp "'") "_" s in""")
    for file in source.glob("*.ml"):
        edit(file, r"((?:Id|String)Map)\.to_list", r"\1.bindings")
        edit(file, r"((?:Id|String)Map)\.of_list", r"(fun pairs -> pairs |> Stdlib.List.to_seq |> \1.of_seq)")
    build.run(root, "dune", "build", "--root=.", "--profile=release", "src/mochi.exe")
    shutil.copyfile(source / "mochi.exe", build.programs / "mochi")
    (build.programs / "mochi").chmod(0o755)


def trial(build: Build) -> None:
    double = "let rec double n = if n > 0 then 2 + double (n - 1) else 0\n"
    for sign, verdict in ((">=", "Safe!"), (">", "Unsafe!")):
        (build.folder / "trial.ml").write_text(f"{double}let main n = assert (double n {sign} n)\n")
        if verdict not in build.run(build.folder, "mochi", "-only-result", "-limit", "60", "trial.ml").split():
            raise Failure(f"MoCHi was built, but does not say `{verdict}` where it should. See {build.log}.")


STEPS: tuple[Callable[[Build], None], ...] = (horsat2, z3_binding, libraries, fpat, mochi, hoice, trial)


def require_tools() -> None:
    if not shutil.which("dpkg-query"):
        raise Failure("this build is for Debian 12. Elsewhere, follow the README of github.com/hopv/MoCHi.")
    listing = ["dpkg-query", "--show", "--showformat=${db:Status-Status} ${Package}\n"]
    known = subprocess.run(listing, capture_output=True, text=True, check=False).stdout.splitlines()
    if missing := [name for name in PACKAGES if f"installed {name}" not in known]:
        raise Failure(
            f"packages are missing. As root, run:\n  apt-get install --no-install-recommends {' '.join(missing)}"
        )
    if not shutil.which("cargo"):
        raise Failure("`cargo` is not on PATH, and HoIce is written in Rust.")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", metavar="FOLDER", type=Path, help="where to build; the programs go to FOLDER/bin")
    parser.add_argument("--origin", default="https://github.com", help="clone each OWNER/NAME from below this")
    arguments = parser.parse_args()
    origin = str(Path(arguments.origin).resolve()) if Path(arguments.origin).is_dir() else arguments.origin
    try:
        require_tools()
        build = Build(arguments.folder.resolve(), origin)
        for step in STEPS:
            if not (mark := build.folder / "done" / step.__name__).exists():
                print(f"{step.__name__} ...", flush=True)
                step(build)
                mark.touch()
    except (Failure, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    print(f"mochi, horsat2 and hoice are in {build.programs}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
