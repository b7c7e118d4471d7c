"""The fast engine. One case is a batch of one, so a sweep and a single run agree to the bit."""

from collections.abc import Sequence

import numpy as np

from impactport.pistre.assessment import assess_strengths
from impactport.pistre.inputs import Case, Pistre3Case, Pistre4Case
from impactport.pistre.laminate import laminate_properties
from impactport.pistre.model import Panels
from impactport.pistre.ragged import blocks
from impactport.pistre.reliability import (
    CURVE_STEP_MICROSTRAIN,
    assess_curves,
    printed_curve,
    read_off,
)
from impactport.pistre.results import (
    Coefficients,
    Curve,
    Laminate,
    Pistre3Result,
    Pistre4Result,
    Result,
)
from impactport.pistre.threat_integral import EnergyBins, ThreatIntegral
from impactport.pistre.variants import Variant
from impactport.pistre.weibull import threat_distribution

# Large enough to spread NumPy's overhead, and small enough to keep memory flat.
_PANELS_PER_BATCH = 256
_BINS_PER_BATCH = 12_000

_NO_CURVE = Curve((), (), ())


def compute(case: Case, variant: Variant) -> Result:
    if isinstance(case, Pistre3Case):
        return _strength_batch([case], variant)[0]
    return _reliability_batch([case], variant, with_curve=True)[0]


def curve(case: Pistre4Case, variant: Variant) -> Curve:
    """PISTRE4's printed curve alone."""
    panels = Panels([case], variant)
    structural = panels.structural_failure_microstrain()
    return printed_curve(
        case, ThreatIntegral([case], panels.strength_microstrain, structural, variant)
    )


def strength_results(cases: Sequence[Pistre3Case], variant: Variant) -> list[Pistre3Result]:
    return [
        result
        for first in range(0, len(cases), _PANELS_PER_BATCH)
        for result in _strength_batch(cases[first : first + _PANELS_PER_BATCH], variant)
    ]


def reliability_results(cases: Sequence[Pistre4Case], variant: Variant) -> list[Pistre4Result]:
    """Without their curves, which are most of the work."""
    batches = blocks(EnergyBins(cases, variant).counts, _BINS_PER_BATCH) if cases else ()
    return [result for batch in batches for result in _reliability_batch(cases[batch], variant)]


def _strength_batch(cases: Sequence[Pistre3Case], variant: Variant) -> list[Pistre3Result]:
    panels = Panels(cases, variant)
    every = np.arange(len(cases))
    energy = np.array([case.impact_energy_ft_lb for case in cases])
    ratio = panels.strength_ratio(every, energy)
    initial = ratio * panels.failure_microstrain
    columns = (
        panels.c5_energy(every, energy),
        panels.cutoff_ft_lb,
        panels.threshold_ft_lb,
        ratio,
        initial,
        np.maximum(initial, panels.structural_failure_microstrain()),
    )
    return [
        Pistre3Result(
            laminate=laminate,
            coefficients=coefficients,
            c5_energy=c5,
            cutoff_energy_ft_lb=cutoff,
            threshold_energy_ft_lb=threshold,
            residual_strength_ratio=residual,
            initial_failure_microstrain=first,
            final_failure_microstrain=final,
            assessment=assess_strengths(case, first, final),
            applied=variant.fixes,
        )
        for case, (laminate, coefficients), (c5, cutoff, threshold, residual, first, final) in zip(
            cases, _descriptions(panels), np.array(columns).T.tolist(), strict=True
        )
    ]


def _reliability_batch(
    cases: Sequence[Pistre4Case], variant: Variant, with_curve: bool = False
) -> list[Pistre4Result]:
    panels = Panels(cases, variant)
    structural = panels.structural_failure_microstrain()
    integral = ThreatIntegral(cases, panels.strength_microstrain, structural, variant)
    step = variant.interpolation_step_microstrain
    points = printed_curve(cases[0], integral) if with_curve else _NO_CURVE
    on_curve = with_curve and step == CURVE_STEP_MICROSTRAIN and read_off(cases[0], points)
    assessments = [on_curve] if on_curve else assess_curves(cases, integral, step)
    threats = [threat_distribution(case.impact_threat) for case in cases]
    return [
        Pistre4Result(
            laminate=laminate,
            threat_shape=threat.shape,
            threat_scale_ft_lb=threat.scale,
            coefficients=coefficients,
            structural_failure_microstrain=strain,
            curve=points,
            assessment=assessment,
            applied=variant.fixes,
        )
        for (laminate, coefficients), threat, strain, assessment in zip(
            _descriptions(panels), threats, structural.tolist(), assessments, strict=True
        )
    ]


def _descriptions(panels: Panels) -> list[tuple[Laminate, Coefficients]]:
    lekhnitskii_kt = panels.variant.lekhnitskii_kt
    return [
        (laminate_properties(skin, case.total_thickness_in, lekhnitskii_kt), damage.coefficients)
        for case, skin, damage in zip(panels.cases, panels.skins, panels.damage, strict=True)
    ]
