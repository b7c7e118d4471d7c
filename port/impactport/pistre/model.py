"""The stiffness reduction model (sections 3.1 and 3.2), for many panels at once."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from impactport.core.arrays import Floats
from impactport.pistre.hole_stress import average_stress, stress_parameters
from impactport.pistre.inputs import Panel, Pistre3Case
from impactport.pistre.laminate import skin_of
from impactport.pistre.ragged import Integers
from impactport.pistre.variants import Variant

# No skin is this soft in psi and no spar this stiff in millions of pounds.
_UNIT_DIVIDE = 1e4


class HoleFactors(NamedTuple):
    """The average stress concentrations that do not depend on the impact energy."""

    penetration: Floats
    cutoff: Floats
    fully_grown: Floats
    slit_tip: Floats
    adjacent_side: Floats
    remote_side: Floats


class Panels:
    """The damage and strength of each of several panels, as arrays in the order of the cases."""

    def __init__(self, cases: Sequence[Panel], variant: Variant) -> None:
        self.cases = cases
        self.variant = variant
        self.skins = [skin_of(case) for case in cases]
        self._betas = np.array([stress_parameters(skin.roots) for skin in self.skins]).T.copy()
        self.modulus_psi = np.array([skin.modulus_x_psi for skin in self.skins])
        (
            self.thickness_in,
            lamina_modulus_psi,
            self.failure_microstrain,
            self._toughness,
            self._diameter_in,
            self._energy_coefficient,
            self.spacing_in,
            self.adjacent_in,
            self.remote_in,
            self._characteristic_in,
            self.bays_lost,
        ) = np.array([_numbers(case) for case in cases]).T.copy()

        self.damage_diameter_in = self._diameter_in + variant.damage_spread * self.thickness_in
        self.growth_in = 1 / self._toughness
        self._far_side_in = self.remote_in + self.spacing_in * (2 - self.bays_lost)
        self.holes = self._hole_factors()

        modulus_ratio = self.modulus_psi / lamina_modulus_psi
        self.c1_layup = variant.layup_factor * power(modulus_ratio, variant.layup_exponent)
        self.c3_thickness = variant.thickness_factor / power(
            self.thickness_in, variant.thickness_exponent
        )
        ligament = 1 - self._diameter_in / (2 * self.adjacent_in + self.spacing_in)
        self.we_width = 2 / ligament + ligament * ligament + variant.width_offset
        self._severity = self.c1_layup * self.holes.penetration * self.c3_thickness * self.we_width

        self._energy_factor = variant.toughness_factor / self._toughness + variant.toughness_offset
        capped = np.minimum(self._toughness, variant.toughness_cap)
        self._energy_exponent = variant.exponent_constant + capped * (
            variant.exponent_linear + variant.exponent_quadratic * capped
        )

        # The cutoff is where equation 4 has fallen to the strength of the open hole.
        c5_at_cutoff = np.maximum(self.holes.cutoff - 1, 0.0) / self._severity
        self.cutoff_ft_lb = (
            power(c5_at_cutoff / self._energy_factor, 1 / self._energy_exponent)
            / self._energy_coefficient
        )
        self.threshold_ft_lb = np.minimum(self.cutoff_ft_lb / 10, variant.threshold_cap_ft_lb)

    def c5_energy(self, panel: Integers, energy_ft_lb: Floats) -> Floats:
        """Equation 8, for each pair of a panel's index and an energy."""
        effective = self._energy_coefficient[panel] * energy_ft_lb
        return self._energy_factor[panel] * power(effective, self._energy_exponent[panel])

    def strength_ratio(self, panel: Integers, energy_ft_lb: Floats) -> Floats:
        """Residual over undamaged strength (section 3.2.1).

        It is 1 below the threshold and equation 4 up to the cutoff. Beyond, it is that of an open
        hole, which grows until twice the cutoff.
        """
        cutoff = self.cutoff_ft_lb[panel]
        ratio = 1 / (1 + self._severity[panel] * self.c5_energy(panel, energy_ft_lb))
        ratio[energy_ft_lb < self.threshold_ft_lb[panel]] = 1.0
        grown = energy_ft_lb > 2 * cutoff
        ratio[grown] = 1 / self.holes.fully_grown[panel[grown]]
        growing = ((energy_ft_lb > cutoff) & ~grown).nonzero()[0]
        if len(growing):
            holed = panel[growing]
            progress = energy_ft_lb[growing] / cutoff[growing] - 1
            radius = (self.damage_diameter_in[holed] + progress * self.growth_in[holed]) / 2
            ratio[growing] = 1 / average_stress(
                self._betas.take(holed, axis=1),
                radius,
                self.variant.damage_aspect * radius,
                np.full(len(holed), self.variant.damage_length_in),
                self.variant.exact_average,
            )
        return ratio

    def strength_microstrain(self, panel: Integers, energy_ft_lb: Floats) -> Floats:
        return self.failure_microstrain[panel] * self.strength_ratio(panel, energy_ft_lb)

    def structural_failure_microstrain(self) -> Floats:
        """The gross strain at which the panel fails once the struck bays are lost (equation 12)."""
        spars_lb, counted_spars_lb = np.array([self._spars(case) for case in self.cases]).T
        skin_lb_per_in = self.thickness_in * self.modulus_psi
        holes = self.holes
        carrying_in = self.adjacent_in * holes.adjacent_side + self._far_side_in * holes.remote_side
        width_in = self.adjacent_in + self.remote_in + 2 * self.spacing_in
        share = (skin_lb_per_in * carrying_in + spars_lb) / (
            skin_lb_per_in * width_in + counted_spars_lb
        )
        strain: Floats = self.failure_microstrain / holes.slit_tip * share
        return strain

    def _spars(self, case: Panel) -> tuple[float, float]:
        """The spars' stiffness as it enters the failure load, and the panel's total stiffness."""
        if self.variant.scales_spar_stiffness:
            stiffness = spar_stiffness_lb(case)
        else:
            stiffness = case.spar_count * case.spar_stiffness_million_lb
        counted = isinstance(case, Pistre3Case) or self.variant.pistre4_counts_spars
        return stiffness, stiffness if counted else 0.0

    def _hole_factors(self) -> HoleFactors:
        variant = self.variant
        impactor = self._diameter_in / 2
        cutoff = self.damage_diameter_in / 2
        grown = cutoff + self.growth_in / 2
        slit_along = variant.slit_half_width * self._diameter_in * self.bays_lost
        slit_across = self.spacing_in * self.bays_lost / 2
        each = np.ones(len(self.cases))
        holes = (
            (impactor, variant.penetration_aspect * impactor, variant.penetration_length_in * each),
            (cutoff, variant.damage_aspect * cutoff, variant.damage_length_in * each),
            (grown, variant.damage_aspect * grown, variant.damage_length_in * each),
            (slit_along, slit_across, self._characteristic_in),
            (slit_along, slit_across, self.adjacent_in),
            (slit_along, slit_across, self._far_side_in),
        )
        along, across, length = np.concatenate(holes, axis=1)
        betas = np.concatenate([self._betas] * len(holes), axis=1)
        factors = average_stress(betas, along, across, length, variant.exact_average)
        return HoleFactors(*factors.reshape(len(holes), -1))


def averaging_length_in(case: Panel) -> float:
    """The characteristic length, cut short at the edge of the panel."""
    length = min(case.characteristic_length_in, case.adjacent_width_in)
    return min(length, case.remote_width_in) if case.loses_two_bays else length


def spar_stiffness_lb(case: Panel) -> float:
    """Of all the spars together, in the unit of force that the moduli have."""
    unit = 1.0 if spars_in_skin_units(case) else 1e6
    return case.spar_count * case.spar_stiffness_million_lb * unit


def spars_in_skin_units(case: Panel) -> bool:
    """Whether a user has made up for the missing 10⁶, by moduli in Msi or spars in pounds."""
    return (
        case.longitudinal_modulus_psi < _UNIT_DIVIDE
        or case.spar_stiffness_million_lb > _UNIT_DIVIDE
    )


def power(base: Floats, exponent: Floats | float) -> Floats:
    """``base ** exponent`` for base ≥ 0. NumPy's own takes short cuts for a batch of one."""
    raised: Floats = np.exp(exponent * np.log(np.maximum(base, 1e-300))) * (base > 0)
    return raised


def _numbers(case: Panel) -> tuple[float, ...]:
    return (
        case.total_thickness_in,
        case.longitudinal_modulus_psi,
        case.failure_microstrain,
        case.toughness_in_lb_per_in2,
        case.impactor_diameter_in,
        case.energy_coefficient,
        case.spar_spacing_in,
        case.adjacent_width_in,
        case.remote_width_in,
        averaging_length_in(case),
        2.0 if case.loses_two_bays else 1.0,
    )
