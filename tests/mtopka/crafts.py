"""Small craft for the tests, built from the same keys as a craft file."""

from functools import cache

import numpy as np

from impactport import mtopka
from impactport.core.examples import example
from impactport.core.findings import resolve_fixes
from impactport.mtopka.program import PROGRAM

ORBIT = {"altitude_km": 950, "inclination_deg": 65, "launch_year": 2010, "duration_days": 1000}
CORRECTED = resolve_fixes(PROGRAM.findings(), corrected=True)


def layers(*pairs):
    return [{"material": name, "thickness_mm": mm} for name, mm in pairs]


SHEET = layers(("D16AT", 2))


def craft(*parts, orbit=None, attitude=None, materials=(), **settings):
    return mtopka.Case(
        orbit=ORBIT | (orbit or {}),
        parts=[{"name": f"part {n}", "layers": SHEET} | part for n, part in enumerate(parts, 1)],
        attitude=attitude or {},
        materials=materials,
        settings=settings,
    )


def square(axis, at=0.0, side=1.0, facing=1, **keys):
    """A square across a coordinate axis, exposed towards its positive or negative end."""
    outline = np.array([[0, -1, -1], [0, 1, -1], [0, 1, 1], [0, -1, 1]]) * side / 2 + [at, 0, 0]
    return {"shape": "plate", "corners": np.roll(outline, axis, axis=1)[::facing].tolist(), **keys}


def cube(side=1.0, centre=(0, 0, 0), **keys):
    origin = [each - side / 2 for each in centre]
    return {"shape": "box", "origin": origin, "size": [side] * 3, **keys}


def body(base, top, height, arc=0, **keys):
    return {
        "shape": "revolution",
        "origin": [0, 0, 0],
        "axis_point": [1, 0, 0],
        "meridian_point": [0, 1, 0],
        "base_radius": base,
        "top_radius": top,
        "height": height,
        "arc_radius": arc,
        **keys,
    }


@cache
def shipped(name, **settings):
    case = mtopka.read_case(example(name).path)
    return case.replace(settings=case.settings.replace(**settings))


@cache
def computed(case, fixes=frozenset()):
    return PROGRAM.compute(case, fixes)


def assert_within_error(found, exact, error, sigmas=4):
    """The stated error must cover the difference, and be small enough to be a test."""
    assert abs(found - exact) <= sigmas * error + 1e-6 * exact
    assert error <= 0.02 * exact
