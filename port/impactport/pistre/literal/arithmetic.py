"""FORTRAN's arithmetic where Python's differs: infinities and NaN in place of exceptions."""

import math

import numpy as np

NOT_A_NUMBER = complex(math.nan, math.nan)


def divide(x: float, y: float) -> float:
    """``X/Y``, for a divisor that may be zero."""
    return x / y if y else x * math.copysign(math.inf, y)


def power(x: float, y: float) -> float:
    """``X**Y`` with a real exponent."""
    try:
        return math.pow(x, y)
    except (OverflowError, ValueError):
        with np.errstate(all="ignore"):
            return float(np.power(x, y))


def exp(x: float) -> float:
    try:
        return math.exp(x)
    except OverflowError:
        return math.inf


def log(x: float) -> float:
    if x > 0.0:
        return math.log(x)
    return -math.inf if x == 0.0 else math.nan


def sqrt(x: float) -> float:
    return math.sqrt(x) if x >= 0.0 else math.nan


def complex_divide(z: complex, w: complex) -> complex:
    """``Z/W``. Python and gfortran both divide by Smith's method."""
    return z / w if w else NOT_A_NUMBER


def complex_power(z: complex, y: float) -> complex:
    """``Z**Y`` with a real exponent: the C library's ``cpow``, which is ``cexp(y clog z)``.

    Its round-off is all that carries the Newton search off the real axis. Python's ``**``
    multiplies out and never leaves the axis, and `cmath` rounds unlike the C library, which NumPy
    calls.
    """
    return complex(np.exp(y * complex(np.log(z)))) if z else 0j
