"""The published cases, and cases on which the listing's numerics break down."""

from impactport import registry
from impactport.pistre import finding_ids as ids
from impactport.pistre.inputs import Material

SAMPLE3 = registry.program("pistre3").published_case()
SAMPLE4 = registry.program("pistre4").published_case()

# Every product of these is exact, so the two roots are equal to the last bit on any machine.
ISOTROPIC = {
    "layup": "[0]",
    "longitudinal_modulus_psi": 2.0**23,
    "transverse_modulus_psi": 2.0**23,
    "shear_modulus_psi": 2.0**22,
    "poisson_ratio": 0.0,
    "ply_thickness_in": 0.125,
}
# So stiff that the quartic is within its absolute tolerance at the very first guess.
IN_PASCALS = {
    "longitudinal_modulus_psi": 1.3e12,
    "transverse_modulus_psi": 1.3e11,
    "shear_modulus_psi": 5.5e10,
}
SPARE_MATERIAL = Material(**IN_PASCALS, poisson_ratio=0.3, ply_thickness_in=0.005)


def under_threat(mode, tail, chance):
    return SAMPLE4.replace(modal_energy_ft_lb=mode, tail_energy_ft_lb=tail, tail_probability=chance)


# Case, finding, and whether the listing still prints finite results.
ACCIDENTS = {
    "101 plies": (SAMPLE3.replace(layup="[0_101]"), ids.ARRAY_LIMITS, False),
    "152 plies by symmetry": (SAMPLE4.replace(layup="[0_76]s"), ids.ARRAY_LIMITS, False),
    "11 materials": (
        SAMPLE3.replace(extra_materials=(SPARE_MATERIAL,) * 10),
        ids.ARRAY_LIMITS,
        False,
    ),
    "127 coupons": (SAMPLE3.replace(laminate_sample_size=127), ids.CHI_SQUARE_HANG, False),
    "5000 structures": (SAMPLE4.replace(structure_sample_size=5000), ids.CHI_SQUARE_HANG, False),
    "no threat sample": (SAMPLE4.replace(threat_sample_size=0), ids.CHI_SQUARE_HANG, False),
    "cycling fit": (under_threat(4.538, 100, 0.1), ids.THREAT_FIT_HANG, False),
    "isotropic strength": (SAMPLE3.replace(**ISOTROPIC), ids.EQUAL_ROOTS, False),
    "isotropic curve": (SAMPLE4.replace(**ISOTROPIC), ids.EQUAL_ROOTS, False),
    "all but isotropic": (
        SAMPLE3.replace(**ISOTROPIC | {"shear_modulus_psi": 2.0**22 + 1e-6}),
        ids.EQUAL_ROOTS,
        True,
    ),
    "too stiff": (SAMPLE4.replace(**IN_PASCALS), ids.NEWTON_ROOTS, True),
    "narrow threat": (under_threat(80, 100, 0.01), ids.EARLY_INTEGRAL_STOP, True),
    "wide scatter": (
        SAMPLE4.replace(laminate_shape=5, structure_shape=5),
        ids.UNSET_INTERPOLATION,
        True,
    ),
    "load past the curve": (
        SAMPLE4.replace(design_ultimate_microstrain=9500),
        ids.STRAIN_GRID,
        True,
    ),
    "loads in one step": (SAMPLE4.replace(design_ultimate_microstrain=500), ids.STRAIN_GRID, True),
    "endless negative strain": (
        SAMPLE4.replace(design_ultimate_microstrain=200, laminate_shape=12.5, structure_shape=15.5),
        ids.STRAIN_GRID,
        False,
    ),
    "no reliability at all": (under_threat(98, 100, 0.01), ids.EARLY_INTEGRAL_STOP, False),
    "negative strain": (
        SAMPLE4.replace(design_ultimate_microstrain=200, laminate_shape=12.5),
        ids.STRAIN_GRID,
        False,
    ),
}
