"""Reliability under a threat (equation 13): survival at each impact energy, times its probability.

As in the listing, energy is taken in bins of 2 ft-lb, each at its middle, and the sum stops at its
first term below 1e-6. That costs the report's sample 7e-6 and is in its printed digits. But the
listing also stops so before a narrow threat has begun, so wherever stopping would drop more than
`Variant.tolerated_loss`, we sum to the end.
"""

from collections.abc import Callable, Sequence

import numpy as np

from impactport.core.arrays import Floats
from impactport.pistre.inputs import Pistre4Case
from impactport.pistre.ragged import Integers, blocks, row_starts, rows_and_places
from impactport.pistre.variants import Variant
from impactport.pistre.weibull import chi_square_ratio, mean_over_scale, threat_distribution

BIN_WIDTH_FT_LB = 2.0
SMALLEST_TERM = 1e-6

# Terms summed at once: few enough to stay in the processor's cache.
_BLOCK_SIZE = 12_000
_LARGEST_EXPONENT = 700.0

Strength = Callable[[Integers, Floats], Floats]
"""The mean failure strain for each pair of a case's index and an impact energy."""


class EnergyBins:
    """How each case's threat is cut up. The last bin holds all that is beyond the others."""

    def __init__(self, cases: Sequence[Pistre4Case], variant: Variant) -> None:
        threats = [threat_distribution(case.impact_threat) for case in cases]
        self.shape, self.scale_ft_lb = np.array(threats).T.copy()
        span = self.scale_ft_lb * np.exp(np.log(-np.log(SMALLEST_TERM)) / self.shape)
        self.width_ft_lb = np.full(len(cases), BIN_WIDTH_FT_LB)
        if variant.least_energy_bins > 1:
            self.width_ft_lb = np.minimum(self.width_ft_lb, span / variant.least_energy_bins)
        # One whole bin lies past the span, so the sum has always stopped before the last.
        self.counts: Integers = (span / self.width_ft_lb).astype(np.intp) + 3


class ThreatIntegral:
    """The coupon's and the structure's reliability at any strain, for each of several cases."""

    def __init__(
        self,
        cases: Sequence[Pistre4Case],
        strength: Strength,
        structural_microstrain: Floats,
        variant: Variant,
    ) -> None:
        self._variant = variant
        bins = EnergyBins(cases, variant)
        self._counts, self._starts = bins.counts, row_starts(bins.counts)
        case, place = rows_and_places(bins.counts)
        width = bins.width_ft_lb[case]

        log_hazard = bins.shape[case] * np.log((place + 1) * width / bins.scale_ft_lb[case])
        beyond = np.exp(-_exp(log_hazard))
        beyond[self._starts + bins.counts - 1] = 0.0
        reaching = np.concatenate(([1.0], beyond[:-1]))
        reaching[self._starts] = 1.0
        self._probability = reaching - beyond

        mean_microstrain = strength(case, (place + 0.5) * width)
        self._arrested = mean_microstrain < structural_microstrain[case]

        # Row 0 is the laminate and row 1 the structure. A bin's hazard is that of the weakest bin
        # times a weight, which takes the power out of the sum.
        scatter = np.array([_scatter(each) for each in cases]).T.reshape(3, 2, -1)
        self._shapes, gammas, self._confidence = scatter
        weakest = np.minimum.reduceat(mean_microstrain, self._starts)
        self._scales = np.array([weakest, structural_microstrain]) / gammas
        self._weight = np.exp(self._shapes[0][case] * np.log(weakest[case] / mean_microstrain))

    def reliabilities(self, case: Integers, microstrain: Floats) -> Floats:
        """Row 0 for the coupon and row 1 for the structure, a column for each case and strain."""
        relative = np.maximum(microstrain, 1e-200) / self._scales.take(case, axis=1)
        exponents = -_exp(self._shapes.take(case, axis=1) * np.log(relative))
        confident = exponents * self._confidence.take(case, axis=1)
        # For each of the mean and the confident strength: an exponent, then a probability.
        per_strain = np.array(
            [exponents[0], np.exp(exponents[1]), confident[0], np.exp(confident[1])]
        )
        sums = [
            self._sums(case[block], per_strain[:, block])
            for block in blocks(self._counts[case], _BLOCK_SIZE)
        ]
        kept, dropped = np.concatenate(sums, axis=1).reshape(2, -1, 2).transpose(2, 0, 1)
        return np.minimum(
            kept + dropped * (dropped > self._variant.tolerated_loss).any(axis=0), 1.0
        )

    def _sums(self, case: Integers, per_strain: Floats) -> Floats:
        """For each strain in turn, the sum up to the listing's stop and the sum after it."""
        counts = self._counts[case]
        starts = row_starts(counts)
        bins = (self._starts[case] - starts).repeat(counts)
        bins += np.arange(len(bins))
        probability, weight = self._probability.take(bins), self._weight.take(bins)
        arrested = self._arrested.take(bins)
        exponent, survival, confident_exponent, confident_survival = per_strain

        terms = np.empty((2, len(bins)))
        coupon, structure = terms
        np.exp(confident_exponent.repeat(counts) * weight, out=coupon)
        structure[:] = np.where(arrested, confident_survival.repeat(counts), coupon)
        terms *= probability

        # The stop is judged on the mean strength, whose terms are never the smaller.
        small = (structure < SMALLEST_TERM).nonzero()[0]
        row = starts.searchsorted(small, side="right") - 1
        at_mean = np.where(arrested[small], survival[row], np.exp(exponent[row] * weight[small]))
        stops = small[at_mean * probability[small] < SMALLEST_TERM]

        if self._variant.structure_at_least_coupon:
            np.maximum(coupon, structure, out=structure)
        cuts = starts.repeat(2)
        cuts[1::2] = stops[stops.searchsorted(starts)] + 1
        sums: Floats = np.add.reduceat(terms, cuts, axis=1)
        return sums


def _scatter(case: Pistre4Case) -> tuple[float, ...]:
    return (
        case.laminate_shape,
        case.structure_shape,
        mean_over_scale(case.laminate_shape),
        mean_over_scale(case.structure_shape),
        chi_square_ratio(case.laminate_sample_size),
        chi_square_ratio(case.structure_sample_size),
    )


def _exp(exponent: Floats) -> Floats:
    return np.exp(np.minimum(exponent, _LARGEST_EXPONENT))
