"""Z3 in a process of its own, for clauses that it may not decide: it can crash when it cancels Spacer."""

import signal

from support import run


def solved(text, seconds, effort=0):
    """`seconds` are processor time, which a busy machine does not stretch. `effort` is in Z3's own steps."""
    done = run(
        "z3",
        "-in",
        f"rlimit={effort}",
        stdin=text,
        timeout=600,
        preexec_fn=lambda: signal.setitimer(signal.ITIMER_PROF, seconds),
    )
    answer = done.stdout.strip()
    if not answer and done.returncode < 0:
        return "unknown"
    assert answer in ("sat", "unsat", "unknown"), done.stdout + done.stderr
    return answer
