"""The main program of PISTRE3: residual strength after one impact."""

from impactport.pistre.literal.arithmetic import divide, exp, log, power
from impactport.pistre.literal.chq import CHQ, GAMMA
from impactport.pistre.literal.lamad import LAMAD, Plies
from impactport.pistre.literal.lekhole import LEKHOLE
from impactport.pistre.literal.working import Working, working_of


def PISTRE3(
    plies: Plies,
    *,
    EULT: float,
    GIC: float,
    E: float,
    D: float,
    NSP: int,
    AE: float,
    B2: float,
    A1: float,
    A2: float,
    A0: float,
    AK: float,
    ID: int,
    DUL: float,
    ALP: float,
    NSAM: int,
) -> Working:
    """The arguments are what the listing reads, in its order."""
    skin = LAMAD(plies, "pistre3")
    LAM, ESK, T, EL = skin.LAM, skin.EX, skin.TT, skin.EL1
    if ALP == 0.0:
        ALP = 12.0
    if NSAM == 0:
        NSAM = 15

    # The factors of the strength reduction: layup, penetration, thickness, energy and width.
    PE = ESK / EL
    AFP = 0.010
    ACOF = 0.10
    C1 = 0.54671 * power(PE, 0.52647)
    RDA = D / 2.0
    RDB = 1.20 * RDA
    C2 = LEKHOLE(LAM, AFP, RDA, RDB)
    C3 = 0.499 / power(T, 0.5056)
    C4 = 1.0
    A4 = 0.07486 / GIC + 0.01448
    GC = GIC
    if GIC > 5.554:
        GC = 5.554
    B4 = (-0.00981 * GC + 0.10897) * GC + 0.43449
    C5 = A4 * power(AK * E, B4)
    B = B2 / 2.0
    WF = 2.0 * (A1 + B)
    WR = 1.0 - D / WF
    WE = (2.0 + power(WR, 3.0)) / WR - 1.0
    CTOT = C1 * C2 * C3 * C4 * C5 * WE
    RESN = 1.0 / (1.0 + CTOT)

    # The cutoff is the energy at which the damage is as bad as a hole.
    DDAM = D + 6.0 * T
    RDAMA = DDAM / 2.0
    RDAMB = 1.50 * RDAMA
    AVES = LEKHOLE(LAM, ACOF, RDAMA, RDAMB)
    AVF = 1.0 / AVES
    CTCUT = 1.0 / AVF - 1.0
    C5CUT = CTCUT / (C1 * C2 * C3 * C4 * WE)
    ECUT = C5CUT / A4
    ECUT = power(ECUT, 1.0 / B4)
    ECUT = ECUT / AK
    ETHRE = ECUT / 10.0
    if ETHRE > 20.0:
        ETHRE = 20.0
    # Beyond it the hole grows, up to twice that energy.
    if E > ECUT:
        DMAT = 1.0 / GIC
        DRES = DDAM + divide((E - ECUT) * DMAT, ECUT)
        if E > 2.0 * ECUT:
            DRES = DDAM + DMAT
        RRESA = DRES / 2.0
        RRESB = 1.50 * RRESA
        AVES = LEKHOLE(LAM, ACOF, RRESA, RRESB)
        RESN = 1.0 / AVES
    if E < ETHRE:
        RESN = 1.0

    # The load that the panel carries with the struck bay lost. AE is never scaled to pounds.
    SN = float(NSP)
    B = B2 / 2.0
    AB2 = A2 + B2
    W = A1 + A2 + 2.0 * B2
    TE = T * ESK
    SAE = TE * W + SN * AE
    if not (ID == 2 or ID == 3):
        AI = min(A0, A1)
        CONST = LEKHOLE(LAM, AI, D, B)
        ELIM = EULT / CONST
        CON1 = LEKHOLE(LAM, A1, D, B)
        CON1 = TE * A1 * CON1
        CON2 = LEKHOLE(LAM, AB2, D, B)
        CON2 = TE * AB2 * CON2
        CON4 = SN * AE
        FAC = CON1 + CON2 + CON4
        PFL = ELIM * FAC
    else:
        # 250: two bays lost.
        CON4 = SN * AE
        AI = min(A0, A1, A2)
        D2 = 2.0 * D
        CONST = LEKHOLE(LAM, AI, D2, B2)
        ELIM = EULT / CONST
        CON1 = LEKHOLE(LAM, A1, D2, B2)
        CON1 = TE * A1 * CON1
        CON2 = LEKHOLE(LAM, A2, D2, B2)
        CON2 = TE * A2 * CON2
        FAC = CON1 + CON2 + CON4
        PFL = ELIM * FAC

    # 100: failure is final at once, unless the spars arrest it. The listing's ARE is never used.
    RES = RESN * EULT
    PIF = SAE * RES
    ESP0 = PIF / FAC
    ESPA = ESP0 * CONST
    PFF = PIF
    if ESPA < EULT:
        PFF = PFL
    EFF = PFF / SAE

    # A- and B-basis strains, from the Weibull scale at 95% confidence.
    ALI = 1.0 / ALP
    ALL = -log(0.99)
    ALL = power(ALL, ALI)
    BLL = -log(0.90)
    BLL = power(BLL, ALI)
    N2 = 2 * NSAM
    PL = 0.95
    DPL = 0.01
    CHI = CHQ(N2, PL, DPL)
    CHIQ = CHI / N2
    ARG = 1.0 + ALI
    GM = GAMMA(ARG)
    FACTR = power(CHIQ, ALI) * GM
    FACTR = 1.0 / FACTR
    BIF = FACTR * RES
    ALLIF = BIF * ALL
    BLLIF = BIF * BLL
    BFF = FACTR * EFF
    ALLFF = BFF * ALL
    BLLFF = BFF * BLL
    ALLDIF = 1.50 * ALLIF
    ALLDFF = 1.25 * ALLFF
    ALLDUL = ALLDIF
    BLLDIF = 1.50 * BLLIF
    BLLDFF = 1.25 * BLLFF
    BLLDUL = BLLDIF
    if ALLDFF < ALLDIF:
        ALLDUL = ALLDFF
    if BLLDFF < BLLDIF:
        BLLDUL = BLLDFF

    # Reliabilities, each three statements in the listing.
    PDULI = exp(-power(DUL / BIF, ALP))
    PDULF = exp(-power(DUL / BFF, ALP))
    PDLLI = exp(-power(DUL / (1.5 * BIF), ALP))
    PDLLF = exp(-power(DUL / (1.5 * BFF), ALP))
    PMSLI = exp(-power(DUL / (1.25 * BIF), ALP))
    PMSLF = exp(-power(DUL / (1.25 * BFF), ALP))
    return working_of(skin, locals())
