"""Allowables, margins and reliabilities under the report's four damage tolerance requirements."""

import math

from impactport.pistre.inputs import Panel
from impactport.pistre.results import Allowables, Assessment, Reliability
from impactport.pistre.weibull import confident_scale_over_mean

B_BASIS, A_BASIS = 0.90, 0.99

ULTIMATE_OVER_SPECTRUM, ULTIMATE_OVER_LIMIT = 1.25, 1.5
LOAD_DIVISORS = (1.0, ULTIMATE_OVER_SPECTRUM, ULTIMATE_OVER_LIMIT)
"""Design ultimate load over itself, over maximum spectrum load and over design limit load."""

REQUIREMENTS = (
    "no structural failure at ultimate load",
    "no structural failure at maximum spectrum load",
    "as 2, and no initial failure at limit load",
    "no initial failure at ultimate load",
)

Bases = tuple[float, float]
"""The B-basis and A-basis strains."""


def assess(
    design_microstrain: float, initial: Bases, final: Bases, reliabilities: list[Reliability]
) -> Assessment:
    """From the strains that are survived without initial and without final failure."""
    spectrum = (ULTIMATE_OVER_SPECTRUM * final[0], ULTIMATE_OVER_SPECTRUM * final[1])
    both = (
        min(spectrum[0], ULTIMATE_OVER_LIMIT * initial[0]),
        min(spectrum[1], ULTIMATE_OVER_LIMIT * initial[1]),
    )
    requirements = [
        Allowables(
            b_basis, b_basis / design_microstrain - 1, a_basis, a_basis / design_microstrain - 1
        )
        for b_basis, a_basis in (final, spectrum, both, initial)
    ]
    return Assessment(tuple(requirements), *reliabilities)


def assess_strengths(
    case: Panel,
    initial_microstrain: float,
    final_microstrain: float,
    scale_over_mean: float | None = None,
) -> Assessment:
    """PISTRE3: each failure strain is a Weibull mean, with the laminate's shape."""
    shape, design = case.laminate_shape, case.design_ultimate_microstrain
    factor = scale_over_mean or confident_scale_over_mean(shape, case.laminate_sample_size)
    initial, final = factor * initial_microstrain, factor * final_microstrain
    b_share = math.pow(-math.log(B_BASIS), 1 / shape)
    a_share = math.pow(-math.log(A_BASIS), 1 / shape)
    reliabilities = [
        Reliability(
            _survival(design / divisor / initial, shape), _survival(design / divisor / final, shape)
        )
        for divisor in LOAD_DIVISORS
    ]
    initial_bases = (b_share * initial, a_share * initial)
    return assess(design, initial_bases, (b_share * final, a_share * final), reliabilities)


def _survival(strain_over_scale: float, shape: float) -> float:
    # The cap keeps the power finite; the probability is 0 long before it.
    return math.exp(-math.pow(min(strain_over_scale, 1000.0), shape))
