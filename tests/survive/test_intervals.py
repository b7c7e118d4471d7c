import math

import numpy as np
import pytest
from scipy import stats

from impactport import survive
from impactport.survive.intervals import measured, product, share
from tests.survive import plate


def covers(estimate, truth):
    return estimate.low <= truth <= estimate.high


@pytest.mark.parametrize("hits", [0, 1, 17, 40])
def test_a_share_has_wilsons_interval(hits):
    expected = stats.binomtest(hits, 40).proportion_ci(0.9, method="wilson")
    found = share(hits, 40, 0.9)
    assert (found.low, found.high) == pytest.approx(expected)


def test_no_trials_say_nothing():
    assert share(0, 0, 0.95) == survive.Estimate(0, 0, 1)


@pytest.mark.parametrize("relative_error", [0.01, 0.07, 0.2])
def test_a_product_covers_whichever_error_dominates(relative_error):
    rng = np.random.default_rng(1)
    draws = zip(rng.normal(1, relative_error, 4000), rng.binomial(500, 0.3, 4000), strict=True)
    found = [product(measured(n, relative_error, 0.95), share(k, 500, 0.95)) for n, k in draws]
    assert np.mean([covers(each, 0.3) for each in found]) == pytest.approx(0.95, abs=0.012)


def test_whole_runs_cover_the_true_values_at_the_stated_rate():
    """At 80%, so that intervals that are too wide show as plainly as narrow ones."""
    runs = 400
    base = plate.case(critical_crack_cm=12, equipment_fraction=0.2)
    base = base.replace(samples=2000, confidence=0.8)
    cracking = plate.share_above(12, plate.CRACK)
    given = cracking + (1 - cracking) * 0.2
    covered = []
    for seed in range(runs):
        case = base.replace(seed=seed, craft=base.craft.replace(settings={"seed": seed}))
        total = survive.run(case).outcomes[0].total
        covered.append(
            [
                covers(total.by_mode["cracking"], cracking),
                covers(total.loss_given_penetration, given),
                covers(total.expected_penetrations, plate.PENETRATIONS),
                covers(total.loss_probability, -math.expm1(-plate.PENETRATIONS * given)),
            ]
        )
    assert np.mean(covered, axis=0) == pytest.approx(0.8, abs=3 * math.sqrt(0.8 * 0.2 / runs))
