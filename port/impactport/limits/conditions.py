"""Impacts on walls as arrays: the one form in which every equation receives them."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import ArrayLike

from impactport.core.arrays import Floats, checked
from impactport.limits.inputs import Core, Shot, Wall


@dataclass(frozen=True, kw_only=True)
class Conditions:
    """All arrays have one shape. A single wall has a bumper and a spacing of zero."""

    speed_km_s: Floats
    angle_deg: Floats
    particle_density_g_cm3: Floats
    bumper_thickness_cm: Floats
    bumper_density_g_cm3: Floats
    spacing_cm: Floats
    wall_thickness_cm: Floats
    wall_density_g_cm3: Floats
    wall_yield_ksi: Floats
    ultimate_strength_ksi: Floats
    modulus_gpa: Floats
    hardness_brinell: Floats
    sound_speed_km_s: Floats
    core: Core

    @property
    def double(self) -> bool:
        return bool(self.bumper_thickness_cm.all())

    @property
    def total_thickness_cm(self) -> Floats:
        return self.bumper_thickness_cm + self.wall_thickness_cm


def on_wall(
    wall: Wall, speed_km_s: ArrayLike, angle_deg: ArrayLike, particle_density_g_cm3: ArrayLike
) -> Conditions:
    return _conditions(
        wall,
        speed_km_s=checked("speed_km_s", speed_km_s, at_least=0.01, at_most=100),
        angle_deg=checked("angle_deg", angle_deg, at_least=0, below=90),
        particle_density_g_cm3=checked(
            "particle_density_g_cm3", particle_density_g_cm3, at_least=0.01, at_most=25
        ),
    )


def of_shots(shots: Sequence[Shot]) -> Conditions:
    """What a shot does not record is left at the defaults of a `Wall`."""
    recorded = {
        field.name: np.array([getattr(shot, field.name) for shot in shots])
        for field in fields(Shot)
    }
    return _conditions(Wall(wall_thickness_cm=1, wall_yield_ksi=1), **recorded)


def _conditions(wall: Wall, **given: Floats) -> Conditions:
    values = {name: value or 0.0 for name, value in vars(wall).items()} | given
    values["ultimate_strength_ksi"] = wall.ultimate_strength_ksi or values["wall_yield_ksi"]
    names = [field.name for field in fields(Conditions) if field.name != "core"]
    arrays = np.broadcast_arrays(*(values[name] for name in names))
    return Conditions(core=wall.core, **dict(zip(names, arrays, strict=True)))
