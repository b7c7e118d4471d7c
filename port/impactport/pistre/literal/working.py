"""A run's variables under the listing's names: what the literal engine, the Fortran engine and a
probed listing all hand back."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from impactport.errors import LegacyError
from impactport.pistre.finding_ids import EQUAL_ROOTS, NEWTON_ROOTS, STRAIN_GRID
from impactport.pistre.literal.lamad import Skin
from impactport.pistre.literal.lekhole import characteristic_roots


class Row(NamedTuple):
    """One strain of PISTRE4: both reliabilities, and the state in which their sums ended."""

    ES: float
    SUML: float
    SUSL: float
    PEN2: float
    """The probability of the energies that were left out."""
    PML: float
    """The coupon's reliability in the last bin that was not."""


class Working(NamedTuple):
    variables: dict[str, float]
    """Those of the main program and LAMAD at the end; LEKHOLE's roots as EU1R, EU1I, EU2R and
    EU2I; and NEWTON, which is 1 if they came from its search."""
    curve: tuple[Row, ...] = ()


def working_of(skin: Skin, main: Mapping[str, object], curve: Sequence[Row] = ()) -> Working:
    """The working of a main program whose ``locals()`` are ``main``."""
    EU1, EU2, by_newton = characteristic_roots(skin.LAM)
    roots = {"EU1R": EU1.real, "EU1I": EU1.imag, "EU2R": EU2.real, "EU2I": EU2.imag}
    named = {**skin.LAM._asdict(), **skin._asdict(), **roots, "NEWTON": by_newton, **main}
    numbers = {
        name: float(value) for name, value in named.items() if isinstance(value, int | float)
    }
    return Working(numbers, tuple(curve))


def root_finding(working: Working) -> str:
    """The finding to blame if this run's roots are bad."""
    return NEWTON_ROOTS if working.variables["NEWTON"] else EQUAL_ROOTS


def curve_finding(working: Working, strain: float) -> str:
    """The finding to blame for a NaN in the curve: a grid that starts below zero, or bad roots."""
    return STRAIN_GRID if strain < 0 else root_finding(working)


def endless_integral(working: Working, strain: float) -> LegacyError:
    cause = f"the original's sum over energy meets NaN at strain {strain:g}, and never ends"
    return LegacyError(curve_finding(working, strain), cause)
