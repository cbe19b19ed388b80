"""The commands. Each imports only what it runs, since start-up is most of the time on small programs."""

import argparse
import atexit
import gc
import importlib
import os
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import NoReturn

from .. import __version__
from ..translator.diagnostics import InputError, printable
from ..translator.limits import shortage
from .status import BAD_INPUT, FAULT

# Each has a module here, with `configure(parser)` and `run(arguments)`.
_SUBCOMMANDS = {
    "check": "parse and check programs",
    "run": "run a program on the heap interpreter",
    "verify": "prove that a program never fails, or show a run that does",
    "compare": "run several engines on several programs",
    "engines": "show which engines are installed, and how to get the others",
    "explain": "explain an error code",
}


def cor() -> NoReturn:
    _main(_cor)


def cor2ml() -> NoReturn:
    _main(lambda: _translate("cor2ml"))


def cor2py() -> NoReturn:
    _main(lambda: _translate("cor2py"))


def cor2chc() -> NoReturn:
    _main(lambda: _translate("cor2chc"))


def cor2bpl() -> NoReturn:
    _main(lambda: _translate("cor2bpl"))


def cor2coq() -> NoReturn:
    _main(lambda: _translate("cor2coq"))


def cargo_cor() -> NoReturn:
    _main(_cargo_cor)


def _cargo_cor() -> int:
    from .cargo import run

    return run()


def _cor() -> int:
    parser = argparse.ArgumentParser(prog="cor", description="Verify Rust and COR programs, without annotations.")
    parser.add_argument("--version", action="version", version=f"cor2x {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, summary in _SUBCOMMANDS.items():
        command = commands.add_parser(name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.")
        if sys.argv[1:2] == [name]:
            module = importlib.import_module(f".{name}", __package__)
            module.configure(command)
            # Options may stand between files, unless `--` says that only files follow.
            parse = command.parse_args if "--" in sys.argv else command.parse_intermixed_args
            return module.run(parse(sys.argv[2:]))
    parser.parse_args()
    return BAD_INPUT


def _translate(command: str) -> int:
    from .translate import translate

    return translate(command)


class _Signalled(BaseException):
    pass


def _interrupt(number: int, frame: object) -> NoReturn:
    raise _Signalled(number)


def _signal_again(ignored: "sys.UnraisableHookArgs") -> None:
    """Python ignores an exception within a finalizer, and with it a signal that arrives there."""
    if isinstance(ignored.exc_value, _Signalled):
        threading.Timer(0.01, os.kill, (os.getpid(), ignored.exc_value.args[0])).start()
    else:
        sys.__unraisablehook__(ignored)


def _main(command: Callable[[], int]) -> NoReturn:
    gc.set_threshold(200_000, 20, 100)  # programs are large graphs without garbage, which a collector only rescans
    for stream in (sys.stdout, sys.stderr):
        with suppress(AttributeError):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")  # pyright: ignore[reportAttributeAccessIssue]
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _interrupt)
    sys.unraisablehook = _signal_again
    status = _guarded(command)
    with suppress(OSError, AttributeError):
        sys.stdout.flush()
    with suppress(OSError, AttributeError):  # leave nothing for the interpreter's own last flush to complain of
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    if all(thread.daemon for thread in threading.enumerate() if thread is not threading.current_thread()):
        # Taking the interpreter apart would be a tenth of a small program's time.
        atexit._run_exitfuncs()
        with suppress(OSError, AttributeError):
            sys.stderr.flush()
        os._exit(status)
    gc.freeze()
    sys.exit(status)


def _guarded(command: Callable[[], int]) -> int:
    try:
        status = command()
        if sys.stdout:
            sys.stdout.flush()
        return status
    except _Signalled as stop:
        return 128 + stop.args[0]
    except BrokenPipeError:
        return 128 + signal.SIGPIPE
    except InputError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    except (OSError, MemoryError) as error:
        print(shortage(error) or printable(f"error: {error}"), file=sys.stderr)
        return BAD_INPUT
    except Exception as error:
        if os.environ.get("COR2X_DEBUG"):
            raise
        print(printable(f"error: a fault in cor2x: {type(error).__name__}: {error}"), file=sys.stderr)
        return FAULT
