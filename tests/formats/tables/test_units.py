import pytest

from impactport.formats.tables.units import same_unit, split_unit, unit_in_name


@pytest.mark.parametrize(
    ("name", "agreeing", "contradicting"),
    [
        ("thickness_in", ["in", "(in.)", "Inches", '"', "-", ""], ["mm", "mil", "in2", "furlong"]),
        ("density_g_cm3", ["g/cm³", "g/cm^3", "g/cc", "г/см3"], ["kg/m3", "g/cm2"]),
        ("speed_km_s", ["km/s", "[km/sec]", "км/с"], ["m/s", "km/h", "km"]),
        ("impact_energy_ft_lb", ["ft-lb", "ft·lbf"], ["in-lb", "J"]),
        ("toughness_in_lb_per_in2", ["in-lb/in²"], ["J/m2"]),
        ("spar_stiffness_million_lb", ["million lb", "10^6 lb", "Mlb"], ["lb"]),
        ("failure_microstrain", ["µε", "microstrain", "µin/in"], ["%", "in/in"]),
        ("angle_deg", ["°", "degrees"], ["rad"]),
        ("duration_days", ["d", "days"], ["years"]),
        ("poisson_ratio", ["-", "(-)", "none"], ["%", "in"]),
    ],
)
def test_a_fields_name_says_which_stated_units_agree_with_it(name, agreeing, contradicting):
    stated = agreeing + contradicting
    assert [unit for unit in stated if same_unit(unit, unit_in_name(name))] == agreeing


def test_only_a_unit_is_split_from_a_heading():
    assert split_unit("speed [km/s]") == ("speed", "km/s")
    assert split_unit("speed (old)") == ("speed (old)", "")
