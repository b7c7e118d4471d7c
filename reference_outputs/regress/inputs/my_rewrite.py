"""A rewrite of one step of PISTRE3. Change 1.25 to 1.2 to see `regress` catch a slip."""

from impactport import pistre


def run(case: pistre.Pistre3Case) -> dict[str, float]:
    """Results by the names of a sweep's columns; `--only` says which of them are given."""
    final, *_, initial = pistre.run(case).assessment.requirements
    allowable = min(1.5 * initial.b_basis_microstrain, 1.25 * final.b_basis_microstrain)
    return {"requirement3_b_basis_microstrain": allowable}
