import pytest

from impactport.errors import InputError
from impactport.pistre.inputs import Material
from tests.pistre.engine_cases import SAMPLE3, SAMPLE4

GLASS = Material(
    longitudinal_modulus_psi=6e6,
    transverse_modulus_psi=1.5e6,
    shear_modulus_psi=0.6e6,
    poisson_ratio=0.26,
    ply_thickness_in=0.0104,
)
HYBRID = SAMPLE3.replace(layup="[0/90]s", ply_materials=(1, 2), extra_materials=(GLASS,))


def test_thickness_scales_the_plies_of_a_deck():
    case = SAMPLE3.replace(thickness_in=0.48)
    assert case.materials[0].ply_thickness_in == pytest.approx(0.01)
    assert case.replace(ply_thickness_in=0.02).total_thickness_in == pytest.approx(0.96)


def test_thickness_scales_several_materials_in_proportion():
    materials = HYBRID.replace(thickness_in=0.6).materials
    assert [each.ply_thickness_in for each in materials] == pytest.approx([0.1, 0.2])


def test_a_sequence_keeps_the_ply_thickness_and_percentages_keep_the_total():
    assert SAMPLE3.replace(layup="[0/90]s").total_thickness_in == pytest.approx(4 * 0.0052)
    assert SAMPLE3.replace(layup="50/40/10").total_thickness_in == pytest.approx(48 * 0.0052)
    assert SAMPLE3.replace(layup="50/40/10", thickness_in=0.3).total_thickness_in == 0.3


def test_angles_displace_a_layup():
    assert HYBRID.replace(ply_angles_deg=[30]).plies.all_angles_deg == (30,)


def test_a_named_threat_and_its_numbers_displace_each_other():
    high = SAMPLE4.replace(threat="High")
    assert high.impact_threat == (15, 100, 0.1)
    assert high.replace(modal_energy_ft_lb=20).impact_threat == (20, 100, 0.1)


@pytest.mark.parametrize(
    ("event", "two"),
    [
        ("mid-bay", False),
        ("two-bays", True),
        ("near-spar", True),
        (0, False),
        (3, True),
        (4, False),
    ],
)
def test_events(event, two):
    assert SAMPLE3.replace(impact_event=event).loses_two_bays is two


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"toughness_in_lb_per_in2": 0}, "toughness_in_lb_per_in2"),
        ({"impactor_diameter_in": 5.5}, "impactor_diameter_in"),
        ({"modal_energy_ft_lb": 100}, "modal_energy_ft_lb"),
        ({"tail_probability": 1}, "tail_probability"),
        ({"tail_probability": None}, "tail_probability"),
        ({"threat": "low", "tail_probability": 0.1}, "tail_probability"),
        ({"spar_spacing_in": float("nan")}, "spar_spacing_in"),
        ({"remote_width_in": 1e-200}, "remote_width_in"),
        ({"impact_event": 2, "adjacent_width_in": 0, "remote_width_in": 0}, "remote_width_in"),
        ({"longitudinal_modulus_psi": 18.7}, "longitudinal_modulus_psi"),
        ({"longitudinal_modulus_psi": 1e5}, "poisson_ratio"),
        ({"title": "two\nlines"}, "title"),
        ({"ply_angles_deg": ()}, "layup"),
        ({"layup": "[0]", "symmetric": True}, "layup"),
        ({"layup": "[0_1001]s"}, "layup"),
        ({"layup": "50/50/0", "thickness_in": None}, "thickness_in"),
        ({"thickness_in": 0.3, "ply_thickness_in": 0.003}, "thickness_in"),
        ({"ply_materials": (1, 1)}, "ply_materials"),
        ({"ply_materials": (2,) * 100}, "ply_materials"),
        ({"extra_materials": (GLASS,), "ply_thickness_in": None}, "ply_thickness_in"),
    ],
)
def test_bad_fields_are_named(changes, field):
    with pytest.raises(InputError) as caught:
        SAMPLE4.replace(**changes)
    assert caught.value.field == field
