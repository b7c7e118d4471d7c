import math

import pytest

from impactport import limits

YEAR_S = 365.25 * 86_400
ONE_CM_DEBRIS_G = 2.81 * math.pi / 6


def curves(mass_g, **orbit):
    found = limits.flux_curves(limits.Orbit(**orbit), mass_g)
    return {(each.particles, each.name): each for each in found}


def test_meteoroid_laws_come_to_common_units():
    at_a_gram = {
        name: c.flux_per_m2_year[0] for (kind, name), c in curves(1).items() if kind[0] == "m"
    }
    assert at_a_gram == pytest.approx(
        {
            "batla": 10**-14.37 * 0.968564 * YEAR_S,
            "apollo": 1.06e-9 / 0.3048**2 * 365.25,
            "apollo-whipple-1957": 1.318e-12 * YEAR_S,
            "apollo-whipple-1961": 5.012e-13 * YEAR_S,
            "apollo-watson-1956": 5.129e-15 * YEAR_S,
            "mtopka": 10**-10.1 * 365.25,
        },
        rel=1e-6,
        abs=0,
    )


def test_debris_laws_come_to_common_units():
    batla = curves(ONE_CM_DEBRIS_G)["debris", "batla"]
    assert batla.flux_per_m2_year == pytest.approx([10**-5.46 / 4], rel=1e-6, abs=0)
    mtopka = curves(1, altitude_km=950, inclination_deg=90, year=2010)["debris", "mtopka"]
    expected = 10**-11.1 * 8.5 * 0.28 * 5.2 * 365.25
    assert mtopka.flux_per_m2_year == pytest.approx([expected], rel=1e-6, abs=0)


def test_ranges_are_marked():
    masses = [1e-7, 1e-4, 0.5, 2, 200]
    assert curves(masses)["meteoroids", "batla"].in_range.tolist() == [0, 1, 1, 0, 0]
    assert curves(masses)["debris", "batla"].in_range.tolist() == [0, 0, 1, 1, 0]
    assert not curves(masses, altitude_km=450)["debris", "batla"].in_range.any()


def test_mtopka_has_far_less_debris_than_batla_at_500_km():
    batla, mtopka = (curves(0.01)["debris", name].flux_per_m2_year for name in ("batla", "mtopka"))
    assert batla > 10_000 * mtopka
