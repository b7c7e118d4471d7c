import sys

import pytest

from tools.benchmarks import page
from tools.benchmarks.harness import Baseline, Measurement, whole_process

ORIGINAL = Baseline("original", 2.0)


@pytest.mark.parametrize(
    ("target", "limit"),
    [({"under": 3}, 3), ({"times_faster": 100}, 0.02), ({"times_baseline": 2}, 4)],
)
def test_a_target_can_be_met_and_missed(target, limit):
    around = [0.99 * limit, 1.01 * limit]
    measured = [Measurement(what="", value=each, baseline=ORIGINAL, **target) for each in around]
    assert [each.met for each in measured] == [True, False]


def test_a_row_states_both_figures_and_their_ratio():
    measured = Measurement(what="a case", value=0.0004, baseline=ORIGINAL, times_faster=100)
    assert page.table("", [measured]).rows == [
        ["a case", "400 µs", "2 s, original", "5,000 times faster", "100 times faster", True]
    ]


def test_writing_one_section_keeps_the_rest_of_the_page():
    text = page.rewritten(page.PAGE.read_text(encoding="utf-8"), {"a": "1st\n", "b": "2nd\n"})
    assert page.rewritten(text, {"a": "3rd\n"}) == text.replace("1st", "3rd")


def test_a_process_is_charged_for_its_own_memory_only():
    small, large = (
        whole_process([sys.executable, "-S", "-c", f"b'x' * {size}"], repeats=1).peak_mb
        for size in (1, 100_000_000)
    )
    assert small < 30
    assert large - small == pytest.approx(100, abs=10)


def test_a_command_that_fails_is_not_timed():
    with pytest.raises(RuntimeError, match="broken"):
        whole_process([sys.executable, "-c", "raise SystemExit('broken')"])
