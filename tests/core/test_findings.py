import pytest

from impactport import InputError
from impactport.core.findings import Effect, Finding, Quantity, resolve_fixes, worst_change


def finding(id, kind="defect", **rest):
    return Finding(id=id, kind=kind, place="", summary="", **rest)


FINDINGS = [
    finding("x.units", alternative="scale", needs=("x.count",)),
    finding("x.count", alternative="count", needs=("x.units",)),
    finding("x.misprint", "text", alternative="follow the text"),
    finding("x.hang", measure=lambda case: None),
]


def test_fixes_that_need_each_other_come_together():
    assert resolve_fixes(FINDINGS, ["x.units"]) == {"x.units", "x.count"}


def test_corrected_applies_the_defects_but_not_the_text():
    assert resolve_fixes(FINDINGS, corrected=True) == {"x.units", "x.count"}


@pytest.mark.parametrize(
    ("wanted", "message"), [("x.unit", "did you mean 'x.units'"), ("x.hang", "no other behaviour")]
)
def test_a_fix_that_does_not_exist_is_refused(wanted, message):
    with pytest.raises(InputError, match=message):
        resolve_fixes(FINDINGS, [wanted])


def test_a_finding_must_be_measurable():
    with pytest.raises(ValueError, match="no way to measure"):
        finding("x.rumour")


def run(allowable, thickness):
    return [Quantity("allowable", allowable, "high"), Quantity("thickness", thickness, "low")]


@pytest.mark.parametrize(
    ("after", "worst"),
    [
        (run(100 + 1e-12, 10), None),
        (run(90, 10), Effect("allowable", 100, 90, unsafe=True)),
        (run(101, 5), Effect("thickness", 10, 5, unsafe=False)),
        (run(200, 11), Effect("thickness", 10, 11, unsafe=True)),
    ],
)
def test_an_unsafe_change_outranks_a_larger_safe_one(after, worst):
    assert worst_change(run(100, 10), after) == worst
