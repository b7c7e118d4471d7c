"""Appendix B and section 3.4: the wall materials."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from impactport.apollo.names import look_up
from impactport.apollo.penetration import STRUCTURAL_SOUND_SPEED_KM_S
from impactport.apollo.units import G_CM3_PER_LB_IN3
from impactport.core.arrays import Floats, checked

_GRAVITY_IN_S2 = 386.4


@dataclass(frozen=True)
class Material:
    name: str
    density_g_cm3: float
    sound_speed_km_s: float = STRUCTURAL_SOUND_SPEED_KM_S
    modulus_psi: float | None = None
    metal: bool = True


MATERIALS = {
    material.name: material
    for material in (
        # The worked examples' density. Appendix B rounds it to 0.1 lb/in³, 0.4% less.
        Material("aluminium", 2.78, modulus_psi=10e6),
        Material("magnesium", 0.065 * G_CM3_PER_LB_IN3, modulus_psi=6.5e6),
        Material("titanium", 0.16 * G_CM3_PER_LB_IN3, modulus_psi=16e6),
        Material("steel", 0.30 * G_CM3_PER_LB_IN3, modulus_psi=30e6),
        Material("beryllium", 1.835, 12.6),
        Material("fibreglass", 0.063 * G_CM3_PER_LB_IN3, 3.46, 3e6, metal=False),
        Material("plexiglass", 0.043 * G_CM3_PER_LB_IN3, 1.58, 0.45e6, metal=False),
    )
}


def sound_speed_ft_s(modulus_psi: ArrayLike, density_lb_in3: ArrayLike) -> Floats:
    """The speed of sound along a bar (appendix B.1): C = √(E g / ρ) / 12.

    >>> print(f"{sound_speed_ft_s(10e6, 0.1):.0f}")
    16381
    """
    modulus = checked("modulus_psi", modulus_psi, above=0)
    density = checked("density_lb_in3", density_lb_in3, above=0)
    return np.sqrt(modulus * _GRAVITY_IN_S2 / density) / 12


def material_of(material: str | Material) -> Material:
    return look_up("material", material, MATERIALS) if isinstance(material, str) else material
