import os

import pytest


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    """CI installs OCaml, rustc and Chromium, so there a test that skips for want of one has failed."""
    report = yield
    if report.skipped and os.environ.get("CI") and "required tool" in str(report.longrepr):
        report.outcome = "failed"
        report.longrepr = f"skipped in CI: {report.longrepr[2]}"
    return report


def pytest_xdist_auto_num_workers(config):
    """One more than there are cores, since many tests wait for a time-out or a signal."""
    return len(os.sched_getaffinity(0)) + 1
