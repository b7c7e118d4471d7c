"""A lone plate that faces the zenith, for which every result is an integral done apart from ours.

No debris reaches it. The meteoroids' flux falls as mass^-1.2, so at any speed and angle the share
of penetrations above r critical diameters is r^-3.6.
"""

import numpy as np

from impactport import survive

NEVER = 1e12
DAYS, THICKNESS_CM = 30_000, 0.3
CRAFT = {
    "orbit": {"altitude_km": 500, "inclination_deg": 0, "launch_year": 2000, "duration_days": DAYS},
    "part": [
        {
            "name": "roof",
            "shape": "plate",
            "corners": [[0, 0, 0], [0, 0, 10], [10, 0, 10], [10, 0, 0]],
            "layers": [{"material": "D16AT", "thickness_mm": 10 * THICKNESS_CM}],
        }
    ],
}
HARMLESS = {
    "name": "cabin",
    "parts": ["roof"],
    "shield": "us-lab-cylinder",
    "volume_m3": 50,
    "critical_crack_cm": NEVER,
    "thrust_limit_n": NEVER,
    "equipment_fraction": 0,
    "crew_fraction": 0,
    "occupied_fraction": 1,
    "escape_time_s": 0,
}
CABIN = {"pressure_kpa": 100, "hypoxia_pressure_kpa": 60, "search_time_s": 0}


def case(*, cabin=None, operation=None, **module):
    return survive.Case(
        craft=CRAFT,
        cabin=CABIN | (cabin or {}),
        modules=[HARMLESS | module],
        operations=[{"name": "only", **(operation or {})}],
        samples=100_000,
        confidence=0.9999,
    )


# Midpoints of equal areas on the upper half of the sky, of which one side mirrors the other.
_STEPS = (np.arange(300) + 0.5) / 300
_UP, _LONGITUDE = np.meshgrid(_STEPS, np.pi * _STEPS)
_AHEAD = np.sqrt(1 - _UP**2) * np.cos(_LONGITUDE)
_ORBITAL = np.sqrt(398_600.4 / 6871)
_SPEED = np.sqrt(20**2 + _ORBITAL**2 + 2 * 20 * _ORBITAL * _AHEAD)
_COSINE = 20 * _UP / _SPEED
_CRITICAL_CM = THICKNESS_CM / (1.18 * (2.5 * _SPEED / np.sqrt(2.78 * 0.46)) ** 0.38)
_FLUX = _COSINE * 10**-10.1 * (np.pi / 6 * 2.5 * _CRITICAL_CM**3) ** -1.2

PENETRATIONS = 100 * DAYS * _FLUX.mean()
HOLE, CRACK = (6.960, 0.859, 2.424), (9.827, 1.041, 2.772)


def share_above(size_cm, constants):
    """The share of penetrations for which equation 1 exceeds a size."""
    scale, obliquity, growth = constants
    filled = size_cm / (scale * _COSINE**obliquity * _SPEED / 6.5)
    possible = filled < 1
    ratio = 1 - np.log1p(-filled[possible]) / growth
    return (_FLUX[possible] * ratio**-3.6).sum() / _FLUX.sum()
