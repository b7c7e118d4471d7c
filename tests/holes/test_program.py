import itertools
import math

import numpy as np
import pytest

from impactport import holes
from impactport.core.findings import AS_PUBLISHED
from impactport.core.program import require_finite
from impactport.holes import equations
from impactport.holes.program import PROGRAM, SYSTEM
from impactport.verify import verify


def test_the_published_values_keep_their_statuses():
    assert verify("holes").totals == {"match": 24, "close": 3, "erratum": 6}


def test_the_published_figures_show_the_printed_values():
    printed = {value.id: float(value.printed) for value in verify("holes").values}
    (_, totals), (_, risks) = SYSTEM.published_figures(printed)
    assert list(totals.axes[0].lines[0].get_xdata()) == [0.38, 0.75, 0.5, 0.43, 0.31, 0.34]
    assert list(risks.axes[0].lines[1].get_ydata()) == [0.0025]


@pytest.mark.parametrize("seed", range(3))
def test_generated_cases_reach_every_branch(seed):
    cases = PROGRAM.cases(40, seed)
    taken = [PROGRAM.branches(case) for case in cases]
    assert [name for name in taken[0] if not any(each[name] for each in taken)] == []
    assert PROGRAM.cases(10, seed) == cases[:10]


def test_a_batch_gives_each_case_its_own_result():
    cases = PROGRAM.cases(120, 1)
    for case, row in zip(cases, PROGRAM.summaries(cases, AS_PUBLISHED), strict=True):
        limit = case.limit_cm()
        sizes = equations.damage(
            case.shield, case.diameter_cm, limit, case.speed_km_s, case.angle_deg
        )
        assert (row["hole_diameter_cm"], row["crack_length_cm"]) == pytest.approx(np.array(sizes))
        assert row == pytest.approx(PROGRAM.summary(PROGRAM.compute(case)))
    assert PROGRAM.summaries([], AS_PUBLISHED) == []


def test_a_count_and_its_probability_give_the_same_risk():
    case = PROGRAM.published_case()
    counted = case.replace(penetration_probability=None, expected_penetrations=-math.log(0.977))
    assert vars(holes.run(counted)) == pytest.approx(vars(holes.run(case)))


def test_the_corners_of_the_input_limits_stay_finite():
    base, lengths = PROGRAM.published_case(), (1e-5, 1000)
    corners = itertools.product(lengths, lengths, (0.01, 100), (0, 89.999999), (0.01, 25))
    for diameter, thickness, speed, angle, density in corners:
        case = base.replace(
            diameter_cm=diameter,
            speed_km_s=speed,
            angle_deg=angle,
            particle_density_g_cm3=density,
            wall=base.wall.replace(wall_thickness_cm=thickness, spacing_cm=thickness),
        )
        result = holes.run(case)
        assert require_finite(PROGRAM.summary(result))["hole_diameter_cm"] >= 0
        assert all(str(PROGRAM.effect(each, case, result)) for each in PROGRAM.findings())
