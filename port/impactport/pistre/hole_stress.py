"""The stress beside an elliptical hole in an infinite anisotropic plate (Lekhnitskii 1968).

The plate carries a unit stress along x. The hole has semi-axes a along the load and b across it.
With β = -iμ for each characteristic root, the stress on the y axis is

    σ(y) = 1 + b Re[(G(β1) - G(β2)) / (β1 - β2)],
    G = β² (a + bβ) / (r (βy + r)),    r = √(a² + β² (y² - b²)).

The listings average it by the trapezoid rule on up to 501 points, and their printed digits carry
that rule's error. We get the same sum from a handful of points: the closed-form integral plus the
Euler-Maclaurin terms, with only the points next to a singularity taken one by one.
"""

import numpy as np
from numpy.typing import NDArray

from impactport.core.arrays import Floats
from impactport.pistre.ragged import rows_and_places

Complexes = NDArray[np.complex128]

_FEWEST_STEPS, _MOST_STEPS, _USUAL_STEP_IN = 50, 500, 0.01
# Two Euler-Maclaurin terms leave about 1e-10 of the average this many steps from a singularity.
_CLEAR_STEPS = 16
# For equal roots the quotient in σ is a derivative. A central difference of this relative size
# gives it to about 1e-10.
_LEAST_ROOT_GAP = 1e-5


def stress_parameters(roots: tuple[complex, complex]) -> tuple[complex, complex]:
    """β1 and β2, kept apart."""
    first, second = -1j * roots[0], -1j * roots[1]
    middle = (first + second) / 2
    gap = _LEAST_ROOT_GAP * middle.real
    return (first, second) if abs(first - second) > gap else (middle + gap, middle - gap)


def average_stress(
    betas: Complexes, a: Floats, b: Floats, length: Floats, exact: bool = False
) -> Floats:
    """σ averaged from the edge of each hole over ``length``; at the edge if that is 0.

    ``betas`` has a row for each of the two `stress_parameters` and a column for each hole.
    ``exact`` gives the integral itself in place of the listings' trapezoid sum.

    >>> isotropic = np.array([stress_parameters((1j, 1j))]).T
    >>> average_stress(isotropic, np.ones(1), np.ones(1), np.zeros(1)).round(9)
    array([3.])
    """
    squares = betas * betas
    a_squared = a * a
    weights = squares * (a + b * betas) * (b / (betas[0] - betas[1]))

    steps = np.floor(length / _USUAL_STEP_IN + 0.2).clip(_FEWEST_STEPS, _MOST_STEPS)
    step = length * ((0.0 if exact else 1.0) / steps)
    near_steps = np.minimum(_steps_near_singularity(squares, a_squared, b, step), steps)

    # The closed form, from the last near point (index 0) to the far end (index 1).
    beyond_edge = np.array([near_steps * step, length])[:, None]
    y = b + beyond_edge
    r = np.sqrt(a_squared + squares * (beyond_edge * (y + b)))
    q = betas * y + r
    mean = (1 + betas * (y[0] + y[1]) / (r[0] + r[1])) / (q[0] * q[1])
    total = (steps - near_steps) * mean
    if not exact:
        total += _euler_maclaurin(betas, y, r, step)
    excess = _quotient(weights, total)

    if near_steps.any():
        half_ends = 0.5 / (q[0] * r[0]) - 0.5 / (a * (a + b * betas))
        excess += np.where(near_steps > 0, _quotient(weights, half_ends), 0.0)
        hole, point = rows_and_places(near_steps.astype(np.intp))
        at = point * step[hole]
        y = b[hole] + at
        r = np.sqrt(a_squared[hole] + squares.take(hole, axis=1) * (at * (y + b[hole])))
        points = 1 / (r * (betas.take(hole, axis=1) * y + r))
        excess += np.bincount(hole, _quotient(weights.take(hole, axis=1), points), len(a))
    return 1 + excess / steps


def _quotient(weights: Complexes, values: Complexes) -> Floats:
    weighted = (weights * values).real
    difference: Floats = weighted[0] - weighted[1]
    return difference


def _steps_near_singularity(
    squares: Complexes, a_squared: Floats, b: Floats, step: Floats
) -> Floats:
    """How many steps from the edge it takes to be clear of the branch points, where r = 0."""
    branch_points = np.sqrt(b * b - a_squared / squares)
    clearance = _CLEAR_STEPS * step
    reach = (branch_points.real + (clearance - b)) * (np.abs(branch_points.imag) < clearance)
    farthest = np.maximum(np.maximum(reach[0], reach[1]), 0.0)
    near_steps: Floats = np.ceil(farthest / np.maximum(step, 1e-300))
    return near_steps


def _euler_maclaurin(betas: Complexes, y: Floats, r: Complexes, step: Floats) -> Complexes:
    """h G'/12 - h³ G'''/720 between the two ends, without the factor β² (a + bβ)."""
    inverse = 1 / r
    slope = betas * inverse
    slope_squared = slope * slope
    third_order = slope_squared * (slope_squared * (5 * y * y) - 1) * (step * step / 20)
    terms = slope * inverse * inverse * (third_order - 1)
    between: Complexes = (terms[1] - terms[0]) * (step / 12)
    return between
