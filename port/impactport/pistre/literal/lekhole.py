"""SUBROUTINE LEKHOLE, with ROOT, ROOT1 and MINV: the stress beside an elliptical hole."""

from functools import lru_cache
from math import atan, cos, sin
from typing import NamedTuple

import numpy as np

from impactport.errors import LegacyError
from impactport.pistre.finding_ids import NEWTON_ROOTS
from impactport.pistre.literal.arithmetic import complex_divide, complex_power, divide, power, sqrt
from impactport.pistre.literal.lamad import Lam

PI = 4.0 * atan(1.0)


class Roots(NamedTuple):
    """The two roots that LEKHOLE works with, and whether its Newton search found them."""

    EU1: complex
    EU2: complex
    by_newton: bool


def LEKHOLE(LAM: Lam, A0: float, A: float, B: float, ESP: float = 0.000001) -> float:
    """The stress concentration averaged over ``A0`` from the edge of a hole.

    The load is along x. ``A`` is the semi-axis along the load and ``B`` the one across it. ``ESP``
    is a constant in the listing.
    """
    EYE = 1j
    PI2 = PI / 2.0
    NK = 50
    if A0 != 0.0:
        FNK = float(NK)
        DYB = A0 / FNK
        if DYB > 0.01:
            DYB = 0.01
        FNK = A0 / DYB + 0.2
        NK = int(FNK)
        if NK > 500:
            NK = 500
        DYB = A0 / NK
        NK1 = NK + 1
    # 50
    A2 = A * A
    B2 = B * B
    EU1, EU2, _ = characteristic_roots(LAM)

    # 150
    EU12 = EU1 * EU1
    EU22 = EU2 * EU2
    BET = -EYE * B / 2.0
    FORCE1 = complex_divide(-BET * (A - EYE * B * EU1), EU1 - EU2)
    FORCE2 = complex_divide(BET * (A - EYE * B * EU2), EU1 - EU2)
    RB = B
    TH = PI2
    AVES = []
    while True:
        # 110: the point on the x axis fixes the half plane in which each square root must lie.
        RA = RB * A / B
        Z1 = Z2 = complex(RA)
        SI1 = Z1 * Z1 - A2 - B2 * EU12
        SI2 = Z2 * Z2 - A2 - B2 * EU22
        TH112 = _phase(*_snapped(SI1, ESP)) / 2.0
        TH11P = TH112 + PI
        TH222 = _phase(*_snapped(SI2, ESP)) / 2.0
        TH22P = TH222 + PI
        # After 706: the stress at the point on the y axis.
        Y = RB
        Z1 = EU1 * Y
        Z2 = EU2 * Y
        SI1 = Z1 * Z1 - A2 - B2 * EU12
        SI2 = Z2 * Z2 - A2 - B2 * EU22
        SI1R = ROOT1(TH, *_snapped(SI1, ESP), TH112, TH11P)
        SI2R = ROOT1(TH, *_snapped(SI2, ESP), TH222, TH22P)
        F1I = (Z1 + SI1R) * SI1R
        F2I = (Z2 + SI2R) * SI2R
        F1 = complex_divide(1.0, F1I)
        F2 = complex_divide(1.0, F2I)
        PH1P = FORCE1 * F1
        PH2P = FORCE2 * F2
        SIGX = 1.0 + 2.0 * (EU12 * PH1P + EU22 * PH2P).real
        if A0 == 0.0:
            return SIGX
        AVES.append(SIGX)
        if len(AVES) >= NK1:
            break
        RB = RB + DYB

    # 105: the trapezoid rule.
    SUMS = AVES[0]
    for I in range(1, NK):
        SUMS = SUMS + 2.0 * AVES[I]
    SUMS = SUMS + AVES[NK]
    return SUMS / (2.0 * NK)


@lru_cache(maxsize=16)
def characteristic_roots(LAM: Lam) -> Roots:
    """LEKHOLE from 50 to 150. The listing repeats it on every call, always with one result."""
    AA = MINV(LAM.matrix())
    # Exact zeros only, so that round-off decides the way for a balanced laminate.
    if AA[0][2] == 0.0 and AA[1][2] == 0.0:
        return Roots(*_closed_form(AA), by_newton=False)
    with np.errstate(all="ignore"):
        return Roots(*_newton(AA), by_newton=True)


def _newton(AA: list[list[float]]) -> tuple[complex, complex]:
    C4 = complex(AA[0][0])
    C3 = complex(-2.0 * AA[0][2])
    C2 = complex(2.0 * AA[0][1] + AA[2][2])
    C1 = complex(-2.0 * AA[1][2])
    C0 = complex(AA[1][1])
    # 120: a real start, on a real quartic with no real root. Failure passes in silence.
    RT = 0j
    for _ in range(300):
        RT3 = complex_power(RT, 3.0)
        G = C4 * complex_power(RT, 4.0) + C3 * RT3 + C2 * RT * RT + C1 * RT + C0
        GP = 4.0 * C4 * RT3 + 3.0 * C3 * RT * RT + 2.0 * C2 * RT + C1
        if abs(G) < 1.0e-10:
            break
        if GP == 0.0:
            raise zero_slope()  # 121
        RT = RT - G / GP
    # 130: divide out that root and its conjugate, and solve the quadratic that is left.
    SP1 = -(RT + RT.conjugate()).real
    SP0 = (RT * RT.conjugate()).real
    CP1 = C4
    CP2 = C3 - SP1 * C4
    CP3 = (C2 - C4 * SP0) - SP1 * CP2
    RT2 = (-CP2 + complex_power(CP2 * CP2 - 4.0 * CP1 * CP3, 0.5)) / (2.0 * CP1)
    EU1 = complex(RT.real, abs(RT.imag))
    EU2 = complex(RT2.real, abs(RT2.imag))
    return EU1, EU2


def zero_slope() -> LegacyError:
    return LegacyError(NEWTON_ROOTS, "the original stops: its root search meets a zero slope")


def _closed_form(AA: list[list[float]]) -> tuple[complex, complex]:
    # 140: the quartic is a quadratic in the root's square.
    BC = complex(2.0 * AA[0][1] + AA[2][2])
    AC = complex(AA[0][0])
    C = complex(AA[1][1])
    AMU = BC * BC - 4.0 * AC * C
    AMUR_AMUI = ROOT(AMU.real, AMU.imag)
    EU1 = -BC + AMUR_AMUI
    EU1 = EU1 / (2.0 * AA[0][0])
    EU1 = ROOT(EU1.real, EU1.imag)
    EU2 = -BC - AMUR_AMUI
    EU2 = EU2 / (2.0 * AA[0][0])
    EU2 = ROOT(EU2.real, EU2.imag)
    if abs(EU1 - EU2.conjugate()) < 1.0e-5:
        EU2 = -EU1.conjugate()
    return EU1, EU2


def _snapped(SI: complex, ESP: float) -> tuple[float, float]:
    """Four times in the listing: parts below ESP become zero."""
    SX = SI.real
    SY = SI.imag
    if abs(SX) < ESP:
        SX = 0.0
    if abs(SY) < ESP:
        SY = 0.0
    return SX, SY


def _phase(SX: float, SY: float) -> float:
    """701 to 703 for SI1, and 704 to 706 for SI2."""
    if SX == 0.0 and SY > 0.0:
        return PI / 2.0
    if SX == 0.0 and SY < 0.0:
        return -PI / 2.0
    THI = atan(divide(SY, SX))
    if SX < 0.0 and SY > 0.0:
        THI = PI + THI
    if SX < 0.0 and SY < 0.0:
        THI = THI - PI
    return THI


def ROOT(X: float, Y: float) -> complex:
    """The square root of X + iY in the upper half plane; NaN for zero.

    The listing's first argument, an angle, is neither read here nor used by the caller.
    """
    R = X * X + Y * Y
    R = sqrt(R)
    RN = power(R, 0.5)
    if X == 0.0 and Y > 0.0:
        TH = PI / 2.0  # 10
    elif X == 0.0 and Y < 0.0:
        TH = 3.0 * PI / 2.0  # 15
    else:
        TH = atan(divide(Y, X))
        if X < 0.0 and Y >= 0.0:
            TH = PI + TH
        if X < 0.0 and Y < 0.0:
            TH = TH + PI
        if X > 0.0 and Y < 0.0:
            TH = TH + 2.0 * PI
    # 20
    THN = TH / 2.0
    return complex(RN * cos(THN), RN * sin(THN))


def ROOT1(TXY: float, X: float, Y: float, TH2: float, THP: float) -> complex:
    """The square root of X + iY whose angle lies from TH2 to THP, at polar angle TXY."""
    PI2 = 2.0 * PI
    PI22 = PI / 2.0
    R = X * X + Y * Y
    R = sqrt(R)
    RN = power(R, 0.5)
    if TXY == 0.0:
        THN = TH2
    else:
        if TXY > PI:
            TH2 = TH2 + PI
            THP = THP + PI
        if X == 0.0 and Y > 0.0:
            TH = PI22  # 10
        elif X == 0.0 and Y < 0.0:
            TH = -PI22  # 15
        else:
            TH = atan(divide(Y, X))
            if X < 0.0 and Y >= 0.0:
                TH = PI + TH
            if X < 0.0 and Y < 0.0:
                TH = TH - PI
        # 20
        if TXY > PI:
            TH = TH + PI2
        THN1 = TH / 2.0
        THN2 = THN1 + PI
        THN = THN1
        if THN < TH2 or THN > THP:
            THN = THN2
    # 30
    return complex(RN * cos(THN), RN * sin(THN))


def MINV(matrix: list[list[float]]) -> list[list[float]]:
    """Gauss-Jordan inversion without pivoting, on a copy."""
    A = [list(row) for row in matrix]
    N = len(A)
    for I in range(N):
        X = A[I][I]
        A[I][I] = 1.0
        for J in range(N):  # 2
            A[I][J] = divide(A[I][J], X)
        for K in range(N):  # 1
            if K != I:
                X = A[K][I]  # 3
                A[K][I] = 0.0
                for J in range(N):  # 4
                    A[K][J] = A[K][J] - X * A[I][J]
    return A
