"""The runs of statements that stand in the listing several times over."""

from typing import Any

import numpy as np

from impactport.noname.inputs import Mode
from impactport.noname.literal.variables import Variables, shown
from impactport.noname.results import Result


def probabilities(v: Variables) -> None:
    """Lines 1530-1630, 2140-2240, 3190-3290 and 4370-4470."""
    c = v.c
    v.XX = v.MASS[1] ** c(-1.213) / (10**v.L0)
    v.FLUX = v.XX * v.GE * v.SH
    v.PROB[1] = np.exp(-1 * v.FLUX * v.AR[1] * v.TE)
    if v.AL != 500:
        if v.DIA[2] > 1:
            v.YY = c(-1.13)
        if v.DIA[2] <= 1:
            v.YY = c(-2.42)
        v.FLUX = v.DIA[2] ** v.YY / (10 ** c(5.82))
    else:
        if v.DIA[2] > 1:
            v.YY = c(-0.9)
        if v.DIA[2] <= 1:
            v.YY = c(-2.52)
        v.FLUX = v.DIA[2] ** v.YY / (10 ** c(5.46))
    v.PROB[2] = np.exp(-1 * v.FLUX * v.AR[2] * v.TE)


def choose_particle(v: Variables, BB: str) -> bool:
    """Lines 1370-1430 and 4050-4110. False is the input error of lines 1410 and 4090."""
    v.I = 0
    if BB == "meteoroid":
        v.I = 1
    if BB == "debris":
        v.I = 2
    if not v.I > 0:
        return False
    if v.I == 1:
        v.J = 2
    if v.I == 2:
        v.J = 1
    return True


def design_particles(v: Variables) -> dict[str, Any]:
    """What lines 800-820 print. An analysis has none of its own."""
    if v.IA == 1:
        return {}
    return {
        "design_debris_flux_per_m2_year": shown(v.FLD),
        "design_debris_diameter_cm": shown(v.PD[2]),
        "design_debris_mass_g": shown(v.PM[2]),
        "design_meteoroid_flux_per_m2_year": shown(v.FLM),
        "design_meteoroid_diameter_cm": shown(v.PD[1]),
        "design_meteoroid_mass_g": shown(v.PM[1]),
    }


def wall_result(v: Variables, mode: Mode, **sizes: Any) -> Result:
    """What lines 1710-1740, 2440-2470, 3670-3700 and 4640-4670 print."""
    values = sizes | {
        "overall_probability": v.PROB[1] * v.PROB[2],
        "debris_probability": v.PROB[2],
        "debris_diameter_cm": v.DIA[2],
        "debris_mass_g": v.MASS[2],
        "meteoroid_probability": v.PROB[1],
        "meteoroid_diameter_cm": v.DIA[1],
        "meteoroid_mass_g": v.MASS[1],
    }
    printed: dict[str, Any] = {name: shown(value) for name, value in values.items()}
    return Result(mode=mode, **printed | design_particles(v))


def no_result(v: Variables) -> Result:
    """What lines 2290-2300 and 3340-3350 print."""
    return Result(mode="optimize", found=False, **design_particles(v))
