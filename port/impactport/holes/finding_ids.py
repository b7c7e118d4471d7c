"""The ids of the findings that the model switches on."""

CRACK_SHORTER_THAN_HOLE = "holes.crack-shorter-than-hole"
SINGLE_IMPACT_EQUATION = "holes.single-impact-equation"
