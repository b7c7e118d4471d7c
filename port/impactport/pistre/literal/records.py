"""Between our records and the listing's variables: a case going in, a result coming out."""

from collections.abc import Collection
from dataclasses import replace
from math import isfinite
from typing import Any

from impactport.errors import InputError, LegacyError
from impactport.pistre import results
from impactport.pistre.finding_ids import UNSET_INTERPOLATION
from impactport.pistre.inputs import Case, Pistre3Case
from impactport.pistre.literal.lamad import Plies
from impactport.pistre.literal.working import Working, curve_finding, root_finding

_LAMINATE = ("A11", "A12", "A22", "A16", "A26", "A66", "EX", "EY", "GXY", "UXY", "AKT", "TT")
_COEFFICIENTS = ("C1", "C2", "C3", "C4", "WE")
_REQUIREMENTS = ("FF", "DFF", "DUL", "IF")
_LOADS = ("DUL", "MSL", "DLL")


def refuse_fixes(fixes: Collection[str], engine: str) -> None:
    if fixes:
        raise InputError(
            f"the {engine} engine is the program as published, so it cannot apply "
            f"{', '.join(sorted(fixes))}; use the fast engine",
            field="engine",
        )


def program_of(case: Case) -> str:
    return "pistre3" if isinstance(case, Pistre3Case) else "pistre4"


def plies_of(case: Case) -> Plies:
    materials = case.materials
    return Plies(
        KSY=int(not case.plies.symmetric),
        TH=case.plies.angles_deg,
        MTY=case.plies.material_codes,
        EL=[each.longitudinal_modulus_psi for each in materials],
        ET=[each.transverse_modulus_psi for each in materials],
        GLT=[each.shear_modulus_psi for each in materials],
        PNU=[each.poisson_ratio for each in materials],
        T=[each.ply_thickness_in for each in materials],
    )


def inputs_of(case: Case) -> dict[str, Any]:
    """What the main program reads after the plies."""
    panel = {
        "EULT": case.failure_microstrain,
        "GIC": case.toughness_in_lb_per_in2,
        "D": case.impactor_diameter_in,
        "NSP": case.spar_count,
        "AE": case.spar_stiffness_million_lb,
        "B2": case.spar_spacing_in,
        "A1": case.adjacent_width_in,
        "A2": case.remote_width_in,
        "A0": case.characteristic_length_in,
        "AK": case.energy_coefficient,
        "ID": case.event_code,
        "DUL": case.design_ultimate_microstrain,
    }
    if isinstance(case, Pistre3Case):
        return panel | {
            "E": case.impact_energy_ft_lb,
            "ALP": case.laminate_shape,
            "NSAM": case.laminate_sample_size,
        }
    return panel | {
        "ALIP": case.laminate_shape,
        "NSAML": case.laminate_sample_size,
        "ALIS": case.structure_shape,
        "NSAMS": case.structure_sample_size,
        **dict(zip(("XM", "XP", "P"), case.impact_threat, strict=True)),
        "NTHR": case.threat_sample_size,
    }


def result_of(case: Case, working: Working) -> results.Result:
    """What the listing prints, or an error where that would be NaN or infinity."""
    variables = working.variables
    if not all(isfinite(variables[name]) for name in ("C2", "ECUT", "EFF")):
        raise _not_finite(root_finding(working), "strengths")
    for row in working.curve:
        if not isfinite(row.SUML + row.SUSL):
            raise _not_finite(curve_finding(working, row.ES), "reliabilities")
    if not all(isfinite(variables[f"{basis}LL{name}"]) for basis in "AB" for name in _REQUIREMENTS):
        blame = UNSET_INTERPOLATION if working.curve else root_finding(working)
        raise _not_finite(blame, "allowables")
    return printed_result(case, working)


def printed_result(case: Case, working: Working) -> results.Result:
    """What the listing prints, whatever that is."""
    variables = working.variables
    laminate = results.Laminate(*(variables[name] for name in _LAMINATE))
    if not isfinite(variables["AKT"]):
        laminate = replace(laminate, circular_hole_kt=None)
    coefficients = results.Coefficients(*(variables[name] for name in _COEFFICIENTS))
    if isinstance(case, Pistre3Case):
        return results.Pistre3Result(
            laminate=laminate,
            coefficients=coefficients,
            c5_energy=variables["C5"],
            cutoff_energy_ft_lb=variables["ECUT"],
            threshold_energy_ft_lb=variables["ETHRE"],
            residual_strength_ratio=variables["RESN"],
            initial_failure_microstrain=variables["RES"],
            final_failure_microstrain=variables["EFF"],
            assessment=_assessment(case, variables, "P"),
        )
    strain, coupon, structure, *_ = zip(*working.curve, strict=True)
    return results.Pistre4Result(
        laminate=laminate,
        threat_shape=variables["AL"],
        threat_scale_ft_lb=variables["BET"],
        coefficients=coefficients,
        structural_failure_microstrain=variables["EFF"],
        curve=results.Curve(strain, coupon, structure),
        assessment=_assessment(case, variables, "R"),
    )


def _assessment(case: Case, variables: dict[str, float], prefix: str) -> results.Assessment:
    """Both programs' closing WRITEs, with the margins BMS and AMS that they work out for each."""
    DUL = case.design_ultimate_microstrain
    strains = [(variables[f"BLL{name}"], variables[f"ALL{name}"]) for name in _REQUIREMENTS]
    chances = [(variables[f"{prefix}{load}I"], variables[f"{prefix}{load}F"]) for load in _LOADS]
    return results.Assessment(
        tuple(results.Allowables(B, B / DUL - 1.0, A, A / DUL - 1.0) for B, A in strains),
        *(results.Reliability(*pair) for pair in chances),
    )


def _not_finite(finding: str, what: str) -> LegacyError:
    return LegacyError(finding, f"the original's {what} come out as NaN or infinity")
