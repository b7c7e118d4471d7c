"""PISTRE4 from 301 to 311: the Weibull distribution with a given mode and tail."""

from impactport.errors import LegacyError
from impactport.pistre.finding_ids import THREAT_FIT_HANG
from impactport.pistre.literal.arithmetic import divide, log, power

# Neither of the listing's loops has a limit; past this one we call it a hang.
MAX_STEPS = 20_000


def fit_threat(XM: float, XP: float, P: float, TEST: float) -> tuple[float, float]:
    """The shape AL and scale BET, for mode XM and probability P of exceeding XP."""
    AL1 = 2.0
    AA = -log(P)
    XR = XM / XP
    XRL = log(XR)
    for _ in range(MAX_STEPS):
        # 301: a damped fixed-point iteration.
        RAT = (AL1 - 1.0) / (AL1 * AA)
        RA = log(RAT)
        AL2 = divide(RA, XRL)
        ERR = AL2 / AL1 - 1.0
        ERR = abs(ERR)
        if ERR < TEST:
            AL = (AL1 + AL2) / 2.0  # 300
            break
        AL1 = (AL1 + AL2) / 2.0
        if AL1 <= 1.0:
            AL = _step_search(AA, XR, TEST)
            break
    else:
        raise endless_fit()
    # 311
    BB = power(AA, 1.0 / AL)
    BET = XP / BB
    return AL, BET


def _step_search(AA: float, XR: float, TEST: float) -> float:
    # 310: walk towards the shape, halving the stride each time that it is passed.
    AL0 = 2.0
    DA = 0.10
    DRR = 1.0
    for _ in range(MAX_STEPS):
        # 313
        F = (AL0 - 1.0) / (AL0 * AA)
        FR = power(F, 1.0 / AL0)
        R = FR / XR
        DR = R - 1.0
        ADR = abs(DR)
        if ADR < TEST:
            return AL0  # 312
        ADR = DR / DRR
        if ADR < 0.0:
            DA = DA / 2.0
        DRR = DR
        if not DR > 0.0:
            AL0 = AL0 + DA
            continue
        # 314
        AL0 = AL0 - DA
        AL01 = abs(AL0 - 1.0)
        if AL01 < TEST:
            # 315
            DA = DA / 2.0
            AL0 = AL0 + DA
    raise endless_fit()


def endless_fit() -> LegacyError:
    cause = f"the original's fit of the threat has not ended after {MAX_STEPS} steps"
    return LegacyError(THREAT_FIT_HANG, cause)
