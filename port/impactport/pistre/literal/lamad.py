"""SUBROUTINE LAMAD: a laminate's in-plane stiffness from its plies."""

from collections.abc import Sequence
from math import atan, cos, sin
from typing import NamedTuple

from impactport.errors import LegacyError
from impactport.pistre.finding_ids import ARRAY_LIMITS
from impactport.pistre.literal.arithmetic import sqrt

# The one difference between the two listings' routines is the size of TH and MTY.
MAX_PLIES = {"pistre3": 100, "pistre4": 150}
MAX_MATERIALS = 10


class Lam(NamedTuple):
    """COMMON /LAM/: the A matrix, in lb/in."""

    A11: float
    A12: float
    A22: float
    A16: float
    A26: float
    A66: float

    def matrix(self) -> list[list[float]]:
        A11, A12, A22, A16, A26, A66 = self
        return [[A11, A12, A16], [A12, A22, A26], [A16, A26, A66]]


class Plies(NamedTuple):
    """What LAMAD reads. Angle and material code go by ply, the rest by material."""

    KSY: int
    TH: Sequence[float]
    MTY: Sequence[int]
    EL: Sequence[float]
    ET: Sequence[float]
    GLT: Sequence[float]
    PNU: Sequence[float]
    T: Sequence[float]


class Skin(NamedTuple):
    """What LAMAD returns or prints."""

    LAM: Lam
    EX: float
    EY: float
    GXY: float
    UXY: float
    AKT: float
    TT: float
    EL1: float


def check_dimensions(plies: Plies, program: str) -> None:
    """The listing writes past its arrays unchecked."""
    N = len(plies.TH) * (2 if plies.KSY == 0 else 1)
    M = len(plies.EL)
    for count, limit, what in (N, MAX_PLIES[program], "plies"), (M, MAX_MATERIALS, "materials"):
        if count > limit:
            raise LegacyError(ARRAY_LIMITS, f"the original holds {limit} {what}, not {count}")


def LAMAD(plies: Plies, program: str) -> Skin:
    check_dimensions(plies, program)
    KSY, TH, MTY, EL, ET, GLT, PNU, T = plies
    PI = 4.0 * atan(1.0)
    # 51: mirror a symmetric laminate.
    if KSY == 0:
        MTY = [*MTY, *reversed(MTY)]
        TH = [*TH, *reversed(TH)]
    # 50. Python counts the materials from 0.
    MTY = [code - 1 for code in MTY]
    N = len(TH)
    EL1 = EL[0]
    # 52: total thickness, and degrees to radians.
    TT = 0.0
    for I in range(N):
        TT = TT + T[MTY[I]]
    TH = [angle * PI / 180.0 for angle in TH]

    # 60: rotate each ply's stiffness by Tsai's invariants, and add it up.
    Q11B = Q12B = Q22B = Q66B = Q16B = Q26B = 0.0
    for I in range(N):
        TI = T[MTY[I]]
        P2 = PNU[MTY[I]] * PNU[MTY[I]]
        QT = EL[MTY[I]] / (EL[MTY[I]] - P2 * ET[MTY[I]])
        Q11 = EL[MTY[I]] * QT
        Q22 = ET[MTY[I]] * QT
        Q12 = PNU[MTY[I]] * Q22
        Q66 = GLT[MTY[I]]
        QT1 = Q11 + Q22
        QT2 = 4.0 * Q66
        QT3 = 2.0 * Q12
        U1 = (3.0 * QT1 + QT3 + QT2) / 8.0
        U2 = (Q11 - Q22) / 2.0
        U3 = (QT1 - QT3 - QT2) / 8.0
        U4 = (QT1 + 3.0 * QT3 - QT2) / 8.0
        U5 = (QT1 - QT3 + QT2) / 8.0
        U61 = (Q11 - Q12 - 2.0 * Q66) / 8.0
        U62 = (Q12 - Q22 + 2.0 * Q66) / 8.0
        TH2 = 2.0 * TH[I]
        TH4 = 4.0 * TH[I]
        CO2 = cos(TH2)
        CO4 = cos(TH4)
        CS = 2.0 * sin(TH2) + sin(TH4)
        SC = 2.0 * sin(TH2) - sin(TH4)
        Q1 = U1 + U2 * CO2 + U3 * CO4
        Q2 = U1 - U2 * CO2 + U3 * CO4
        Q3 = U4 - U3 * CO4
        Q6 = U5 - U3 * CO4
        Q16 = U61 * CS + U62 * SC
        Q26 = U61 * SC + U62 * CS
        Q11B = Q11B + Q1 * TI
        Q22B = Q22B + Q2 * TI
        Q12B = Q12B + Q3 * TI
        Q66B = Q66B + Q6 * TI
        Q16B = Q16B + Q16 * TI
        Q26B = Q26B + Q26 * TI
    LAM = Lam(Q11B, Q12B, Q22B, Q16B, Q26B, Q66B)
    A11, A12, A22, _, _, A66 = LAM

    # Engineering constants, as if A16 and A26 were zero.
    QB = (A11 * A22 - A12 * A12) / TT
    EX = QB / A22
    EY = QB / A11
    GXY = A66 / TT
    UXY = A12 / A22
    # Not Lekhnitskii's factor for a round hole, but it is only printed.
    AKT = 2.0 * (EX / EY - UXY)
    AKT = AKT + EX / EY
    AKT = 1.0 + sqrt(AKT)
    return Skin(LAM, EX, EY, GXY, UXY, AKT, TT, EL1)
