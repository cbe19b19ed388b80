"""Plant a fault in a function, and see that a property notices it."""

import inspect
import textwrap

import pytest


def plant(monkeypatch, function, right, wrong):
    source = textwrap.dedent(inspect.getsource(function))
    assert source.count(right) == 1
    scope = dict(function.__globals__)
    exec(source.replace(right, wrong), scope)
    monkeypatch.setattr(function, "__code__", scope[function.__name__].__code__)


def assert_caught(hold, generated, numbers):
    for number in dict.fromkeys(numbers):
        try:
            hold(generated(number), number)
        except AssertionError as error:
            if inspect.trace()[-1].filename.endswith(("theorem.py", "agreement.py")):
                return print(f"caught on program {number}: {str(error)[:200]}")
        except Exception:
            continue  # a crash would be noticed anyway: the point is that the property notices
    pytest.fail("the fault went unnoticed")
