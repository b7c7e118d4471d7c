import os

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from impactport.cli.main import cli
from impactport.core.resources import ORIGINALS_VARIABLE, find_originals

for name, examples in {"quick": 50, "thorough": 5000}.items():
    settings.register_profile(
        name,
        max_examples=examples,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=[HealthCheck.too_slow],
    )
settings.load_profile("quick")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("IMPACTPORT_FORBID_SKIPS"):
        report.outcome = "failed"
    return report


@pytest.fixture(scope="session")
def originals():
    """The folder of the original listings, which are not part of the project."""
    folder = find_originals()
    if folder is None:
        pytest.skip(f"needs the original listings: set {ORIGINALS_VARIABLE}")
    return folder


@pytest.fixture
def impactport():
    """Runs the command line in this process. An exception that escapes it fails the test."""

    def run(*arguments, stdin=None):
        words = [str(argument) for argument in arguments]
        return CliRunner().invoke(cli, words, input=stdin, catch_exceptions=False)

    return run
