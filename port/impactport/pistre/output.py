"""Results as one flat row, as tables, and as the few numbers by which findings are judged."""

from dataclasses import asdict, astuple

from impactport.core.findings import Quantity
from impactport.core.program import Summary
from impactport.formats.render import Table
from impactport.pistre.assessment import REQUIREMENTS
from impactport.pistre.results import Assessment, Curve, Pistre3Result, Result


def summary(result: Result) -> Summary:
    """Allowables and margins without a requirement's number are for requirement 1."""
    if isinstance(result, Pistre3Result):
        strains: Summary = {
            "initial_failure_microstrain": result.initial_failure_microstrain,
            "final_failure_microstrain": result.final_failure_microstrain,
            "cutoff_energy_ft_lb": result.cutoff_energy_ft_lb,
            "threshold_energy_ft_lb": result.threshold_energy_ft_lb,
        }
    else:
        strains = {"structural_failure_microstrain": result.structural_failure_microstrain}
    first, second, third, fourth = result.assessment.requirements
    ultimate, spectrum, limit = result.assessment.reliabilities
    return strains | {
        "b_basis_microstrain": first.b_basis_microstrain,
        "b_basis_margin": first.b_basis_margin,
        "a_basis_microstrain": first.a_basis_microstrain,
        "a_basis_margin": first.a_basis_margin,
        "final_reliability_ultimate": ultimate.final,
        "final_reliability_spectrum": spectrum.final,
        "final_reliability_limit": limit.final,
        "initial_reliability_ultimate": ultimate.initial,
        "initial_reliability_spectrum": spectrum.initial,
        "initial_reliability_limit": limit.initial,
        "requirement2_b_basis_microstrain": second.b_basis_microstrain,
        "requirement2_a_basis_microstrain": second.a_basis_microstrain,
        "requirement3_b_basis_microstrain": third.b_basis_microstrain,
        "requirement3_a_basis_microstrain": third.a_basis_microstrain,
        "requirement4_b_basis_microstrain": fourth.b_basis_microstrain,
        "requirement4_a_basis_microstrain": fourth.a_basis_microstrain,
    }


def headline(result: Result) -> list[Quantity]:
    final, *_, initial = result.assessment.requirements
    values = {
        "B-basis allowable": final.b_basis_microstrain,
        "A-basis allowable": final.a_basis_microstrain,
    }
    if isinstance(result, Pistre3Result):
        values["final failure strain"] = result.final_failure_microstrain
        values["initial failure strain"] = result.initial_failure_microstrain
    else:
        values["structural failure strain"] = result.structural_failure_microstrain
        values["coupon B-basis allowable"] = initial.b_basis_microstrain
        values["coupon A-basis allowable"] = initial.a_basis_microstrain
        values["reliability at ultimate load"] = result.assessment.at_ultimate_load.final
    return [Quantity(name, value, unsafe_if="high") for name, value in values.items()]


def scalars(result: Result) -> Summary:
    """Every number but the curve."""
    values = summary(result) | asdict(result.coefficients) | asdict(result.laminate)
    if isinstance(result, Pistre3Result):
        values["c5_energy"] = result.c5_energy
        values["residual_strength_ratio"] = result.residual_strength_ratio
    else:
        values["threat_shape"] = result.threat_shape
        values["threat_scale_ft_lb"] = result.threat_scale_ft_lb
    return values


def csv_table(result: Result) -> Table:
    """One row; for PISTRE4 one for each point of the curve, with the summary beside it."""
    if isinstance(result, Pistre3Result):
        values = scalars(result)
        return Table("", list(values), [list(values.values())])
    curve, values = _curve(result.curve), summary(result)
    return Table("", [*curve.columns, *values], [[*row, *values.values()] for row in curve.rows])


def tables(result: Result) -> list[Table]:
    results = Table("Results", ("quantity", "value"), list(scalars(result).items()))
    curves = [] if isinstance(result, Pistre3Result) else [_curve(result.curve)]
    return [_requirements(result.assessment), results, *curves]


def _curve(curve: Curve) -> Table:
    formats = {"coupon_reliability": ".6f", "structure_reliability": ".6f"}
    rows = list(zip(curve.microstrain, curve.coupon, curve.structure, strict=True))
    title = "Reliability against strain"
    return Table(title, ("microstrain", *formats), rows, number_formats=formats)


def _requirements(assessment: Assessment) -> Table:
    formats = {"B-basis": ".0f", "B margin": ".2f", "A-basis": ".0f", "A margin": ".2f"}
    rows = [
        (f"{number}: {REQUIREMENTS[number - 1]}", *astuple(allowables))
        for number, allowables in enumerate(assessment.requirements, start=1)
    ]
    title = "Allowable strain at design ultimate load, in microstrain"
    return Table(title, ("requirement", *formats), rows, number_formats=formats)
