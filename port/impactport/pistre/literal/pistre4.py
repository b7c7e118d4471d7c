"""The main program of PISTRE4: reliability under a distribution of impact energies."""

from functools import cache
from math import isnan

from impactport.pistre.literal.arithmetic import divide, exp, power
from impactport.pistre.literal.chq import CHQ, GAMMA
from impactport.pistre.literal.lamad import LAMAD, Plies
from impactport.pistre.literal.lekhole import LEKHOLE
from impactport.pistre.literal.threat import fit_threat
from impactport.pistre.literal.working import Row, Working, endless_integral, working_of


def PISTRE4(
    plies: Plies,
    *,
    EULT: float,
    GIC: float,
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
    ALIP: float,
    NSAML: int,
    ALIS: float,
    NSAMS: int,
    XM: float,
    XP: float,
    P: float,
    NTHR: int,
    whole_integral: bool = False,
) -> Working:
    """The arguments are what the listing reads, in its order.

    ``whole_integral`` is ours: it shows what the listing loses by ending its sums when it does.
    """
    AVAL = 0.990
    BVAL = 0.900
    TEST = 1.0e-06
    PL = 0.95
    DPL = 0.01
    skin = LAMAD(plies, "pistre4")
    LAM, ESK, T, EL = skin.LAM, skin.EX, skin.TT, skin.EL1

    # The scatter of the laminate, of the structure and of the threat. CHIT is never used.
    if ALIP == 0.0:
        ALIP = 12.0
    if NSAML == 0:
        NSAML = 15
    ARG1 = 1.0 + 1.0 / ALIP
    GAM = GAMMA(ARG1)
    N2 = 2 * NSAML
    CHIL = CHQ(N2, PL, DPL)
    CHI = CHIL / N2
    if ALIS == 0.0:
        ALIS = 15.0
    if NSAMS == 0:
        NSAMS = 15
    ARG1 = 1.0 + 1.0 / ALIS
    GAMS = GAMMA(ARG1)
    N2 = 2 * NSAMS
    CHR = CHQ(N2, PL, DPL)
    CHIS = CHR / N2
    NTHR2 = 2 * NTHR
    CHIT = CHQ(NTHR2, PL, DPL)
    CHIT = CHIT / NTHR2
    AL, BET = fit_threat(XM, XP, P, TEST)

    # SN is read before it is set, so the panel's stiffness leaves out the spars.
    SN = 0.0
    B = B2 / 2.0
    AB2 = A2 + B2
    W = A1 + A2 + 2.0 * B2
    TE = T * ESK
    SAE = TE * W + SN * AE

    # From here to 100 the listing repeats PISTRE3, less the impact energy.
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
    WF = 2.0 * (A1 + B)
    WR = 1.0 - D / WF
    WE = (2.0 + power(WR, 3.0)) / WR - 1.0
    TOT = C1 * C2 * C3 * C4 * WE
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
    SN = float(NSP)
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
        # 250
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

    # 100: the structure's Weibull scale, unbiased and at 95% confidence.
    EFF = PFL / SAE
    DMS = DUL / 1.25
    DLL = DUL / 1.5
    BETSC = EFF / GAMS
    BETSL = BETSC / power(CHIS, 1.0 / ALIS)

    # The grid of applied strains.
    ES = 0.15 * EULT
    DES = 100.0
    IDS = int(ES / DES)
    ES = IDS * DES
    MDLL = int(DLL / DES)
    if ES >= DLL:
        ES = (MDLL - 2) * DES
    EMAX = 0.8 * EULT
    IKMA = IKMB = IKSA = IKSB = IDUL = IMSL = IDLL = 0
    DEN = 2.0
    DEN2 = 1.0
    # The listing leaves these to the compiler, which made them zero.
    ECA = PECA = PECA1 = ESA = PESA = PESA1 = ECB = PECB = PECB1 = ESB = PESB = PESB1 = 0.0
    DLL1 = PDLLI = PDLLF = PDLLI1 = PDLLF1 = 0.0
    DMS1 = PMSLI = PMSLF = PMSLI1 = PMSLF1 = 0.0
    DUL1 = PDULI = PDULF = PDULI1 = PDULF1 = 0.0
    # Every strain asks for the same holes again; remembering them changes no result.
    remembered_LEKHOLE = cache(LEKHOLE)
    curve = []

    while True:
        # 155: one strain. The listing also sums the mean curves, SUM and SUS, and never uses them.
        SUML = 0.0
        SUSL = 0.0
        EN = 1.0
        PMS = exp(-power(ES / BETSC, ALIS))
        PMLS = exp(-power(ES / BETSL, ALIS))
        EN1 = EN - DEN2
        PEN1 = exp(-power(EN1 / BET, AL))
        while True:
            # 153: one bin of energy.
            EN2 = EN + DEN2
            PEN2 = exp(-power(EN2 / BET, AL))
            EEF = AK * EN
            C5 = A4 * power(EEF, B4)
            CTOT = C5 * TOT
            RES = 1.0 / (1.0 + CTOT)
            if EN > ECUT:
                DMAT = 1.0 / GIC
                DRES = DDAM + divide((EN - ECUT) * DMAT, ECUT)
                if EN > 2.0 * ECUT:
                    DRES = DDAM + DMAT
                RRESA = DRES / 2.0
                RRESB = 1.50 * RRESA
                AVES = remembered_LEKHOLE(LAM, ACOF, RRESA, RRESB)
                RES = 1.0 / AVES
            if EN < ETHRE:
                RES = 1.0
            ESM = RES * EULT
            BETS = ESM / GAM
            BETL = BETS / power(CHI, 1.0 / ALIP)
            PM = exp(-power(ES / BETS, ALIP))
            PML = exp(-power(ES / BETL, ALIP))
            DELTP = PM * (PEN1 - PEN2)
            DELTL = PML * (PEN1 - PEN2)
            DELS = DELTP
            if EFF > ESM:
                DELS = PMS * (PEN1 - PEN2)
            DELSL = DELTL
            if EFF > ESM:
                DELSL = PMLS * (PEN1 - PEN2)
            SUML = SUML + DELTL
            SUSL = SUSL + DELSL
            # The first small term ends the sum, even ahead of the threat's peak.
            if DELS < TEST and DELSL < TEST and not (whole_integral and PEN2 > TEST):
                break
            # Not in the listing: once the threat is spent, every term is zero or NaN for good.
            if not PEN1 > 0.0 and isnan(DELS + DELSL):
                raise endless_integral(working_of(skin, locals()), ES)
            EN = EN + DEN
            PEN1 = PEN2

        # 152: the points on either side of 0.99 and 0.90. The listing also keeps, unused, the
        # strains of the far sides here and at 61 to 63.
        curve.append(Row(ES, SUML, SUSL, PEN2, PML))
        if SUML >= AVAL:
            ECA, PECA = ES, SUML
        if SUSL >= AVAL:
            ESA, PESA = ES, SUSL
        if SUML >= BVAL:
            ECB, PECB = ES, SUML
        if SUSL >= BVAL:
            ESB, PESB = ES, SUSL
        if SUML < AVAL:
            IKMA = IKMA + 1
        if SUSL < AVAL:
            IKSA = IKSA + 1
        if SUML < BVAL:
            IKMB = IKMB + 1
        if SUSL < BVAL:
            IKSB = IKSB + 1
        if IKMA == 1:
            PECA1 = SUML
        if IKSA == 1:
            PESA1 = SUSL
        if IKMB == 1:
            PECB1 = SUML
        if IKSB == 1:
            PESB1 = SUSL

        # The points on either side of the three loads.
        if ES < DLL:
            PDLLI, PDLLF, DLL1 = SUML, SUSL, ES  # 51
        else:
            IDLL = IDLL + 1
            if ES < DMS:
                PMSLI, PMSLF, DMS1 = SUML, SUSL, ES  # 52
            else:
                IMSL = IMSL + 1
                if ES < DUL:
                    PDULI, PDULF, DUL1 = SUML, SUSL, ES  # 53
                else:
                    IDUL = IDUL + 1
        # 50
        if IDLL == 1:
            PDLLI1, PDLLF1 = SUML, SUSL  # 61
        elif IMSL == 1:
            PMSLI1, PMSLF1 = SUML, SUSL  # 62
        elif IDUL == 1:
            PDULI1, PDULF1 = SUML, SUSL  # 63
        # 60
        if ES > EMAX:
            break
        ES = ES + DES

    # 154: interpolate.
    ALLIF = ECA + divide(DES * (AVAL - PECA), PECA1 - PECA)
    ALLFF = ESA + divide(DES * (AVAL - PESA), PESA1 - PESA)
    BLLIF = ECB + divide(DES * (BVAL - PECB), PECB1 - PECB)
    BLLFF = ESB + divide(DES * (BVAL - PESB), PESB1 - PESB)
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
    RDULI = PDULI + (PDULI1 - PDULI) * (DUL - DUL1) / DES
    RDULF = PDULF + (PDULF1 - PDULF) * (DUL - DUL1) / DES
    RMSLI = PMSLI + (PMSLI1 - PMSLI) * (DMS - DMS1) / DES
    RMSLF = PMSLF + (PMSLF1 - PMSLF) * (DMS - DMS1) / DES
    RDLLI = PDLLI + (PDLLI1 - PDLLI) * (DLL - DLL1) / DES
    RDLLF = PDLLF + (PDLLF1 - PDLLF) * (DLL - DLL1) / DES
    return working_of(skin, locals(), curve)
