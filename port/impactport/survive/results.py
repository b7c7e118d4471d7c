"""From counts of sampled losses to probabilities with confidence intervals."""

import math
from collections.abc import Sequence
from dataclasses import astuple, dataclass

from impactport import holes, mtopka
from impactport.survive.intervals import Estimate, measured, product, share
from impactport.survive.modes import MODES


@dataclass(frozen=True, kw_only=True)
class Risk:
    """Of one module, or of all together, under one operation."""

    name: str
    samples: int
    by_mode: dict[str, Estimate]
    """Loss given penetration, for each of `MODES`."""
    loss_given_penetration: Estimate
    expected_penetrations: Estimate
    penetration_probability: Estimate
    expected_losses: Estimate
    loss_probability: Estimate
    share_outside_speed_range: float
    """Of the penetrations, those slower than 6 or faster than 12 km/s."""


@dataclass(frozen=True)
class Outcome:
    operation: str
    modules: tuple[Risk, ...]
    total: Risk


@dataclass(frozen=True, kw_only=True)
class Result:
    outcomes: tuple[Outcome, ...]
    """One for each operation, in the case's order, all from the same impacts."""
    confidence: float
    shading_parts: tuple[str, ...]
    """The parts that belong to no module, and so only cast shadows."""
    wall_model: str
    """MTOPKA's, which decides what penetrates: "printed" or "fitted"."""
    fixes: frozenset[str]


def risk(
    name: str,
    parts: Sequence[mtopka.PartResult],
    samples: int,
    outside: int,
    losses: Sequence[int],
    confidence: float,
) -> Risk:
    """Equations 3, 5 and 6, for ``losses`` by mode among ``samples`` penetrations of ``parts``."""
    error = math.hypot(*(part.standard_error for part in parts))
    penetrations = measured(sum(part.penetrations for part in parts), error, confidence)
    given = share(sum(losses), samples, confidence)
    expected = product(penetrations, given)
    return Risk(
        name=name,
        samples=samples,
        by_mode={
            mode: share(count, samples, confidence)
            for mode, count in zip(MODES, losses, strict=True)
        },
        loss_given_penetration=given,
        expected_penetrations=penetrations,
        penetration_probability=_probability(penetrations),
        expected_losses=expected,
        loss_probability=_probability(expected),
        share_outside_speed_range=outside / max(samples, 1),
    )


def _probability(count: Estimate) -> Estimate:
    return Estimate(*holes.probability_of_any(astuple(count)).tolist())
