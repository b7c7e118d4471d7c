import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from impactport import InputError, holes

# Worked separately from table 1, in the order of SHIELDS, at 1.5 times the ballistic limit.
NORMAL_AT_TEST_SPEED = [(4.889, 7.37), (6.816, 21.254), (17.382, 23.617), (2.254, 4.85),
                        (14.81, 18.505)]  # fmt: skip
OBLIQUITY_EXPONENTS = [(0.859, 1.041), (1.97, 3.67), (0.869, 0.503), (0.416, 0.498), (0.758, 0.565)]


@pytest.mark.parametrize(
    ("shield", "sizes", "exponents"),
    list(zip(holes.SHIELDS, NORMAL_AT_TEST_SPEED, OBLIQUITY_EXPONENTS, strict=True)),
)
def test_each_shield_has_its_own_constants(shield, sizes, exponents):
    normal = holes.damage(shield, 1.5, 1, 6.5)
    assert normal == pytest.approx(sizes, abs=5e-4)
    assert np.log2(np.divide(normal, holes.damage(shield, 1.5, 1, 6.5, 60))) == pytest.approx(
        exponents
    )


@pytest.mark.parametrize("shield", holes.SHIELDS)
def test_nothing_happens_at_or_below_the_limit(shield):
    sizes = np.array(holes.damage(shield, [1e-9, 0.5, 1.0, 1 + 1e-12], 1, 7))
    assert (sizes[:, :3] == 0).all()
    assert not np.signbit(sizes).any()
    assert (sizes[:, 3] > 0).all()


@given(st.sampled_from(holes.SHIELDS), st.floats(1.01, 3), st.floats(1, 20), st.floats(0, 89))
def test_damage_grows_with_size_and_in_proportion_to_speed(shield, ratio, speed, angle):
    base = np.array(holes.damage(shield, ratio, 1, speed, angle))
    assert (np.array(holes.damage(shield, ratio * 1.1, 1, speed, angle)) > base).all()
    assert np.array(holes.damage(shield, ratio, 1, 2 * speed, angle)) == pytest.approx(2 * base)


def test_arguments_broadcast():
    sizes = holes.damage("us-lab-endcone", [[1.0], [2.0]], 0.8, [6, 9, 12])
    assert sizes.hole_diameter_cm.shape == sizes.crack_length_cm.shape == (2, 3)


def test_the_speed_range_includes_its_ends():
    assert holes.in_speed_range([5.999, 6, 12, 12.001]).tolist() == [False, True, True, False]


@given(st.floats(1e-300, 0.999999))
def test_count_and_probability_are_inverses_however_small(probability):
    count = holes.expected_count(probability)
    assert holes.probability_of_any(count) == pytest.approx(probability, rel=1e-12, abs=0)


def test_one_impact_understates_the_loss_over_a_mission():
    assert holes.loss_probability(2, 0.25) == pytest.approx(1 - math.exp(-0.5))
    single = holes.single_impact_loss_probability(holes.probability_of_any(2), 0.25)
    assert single == pytest.approx((1 - math.exp(-2)) / 4)


@pytest.mark.parametrize(
    ("function", "arguments", "field"),
    [
        (holes.damage, ("lab", 1, 1, 7), "shield"),
        (holes.damage, ("us-lab-endcone", [1, -1], 1, 7), "diameter_cm"),
        (holes.damage, ("us-lab-endcone", 1, 0, 7), "ballistic_limit_cm"),
        (holes.damage, ("us-lab-endcone", 1, 1, math.nan), "speed_km_s"),
        (holes.damage, ("us-lab-endcone", 1, 1, 7, 91), "angle_deg"),
        (holes.expected_count, (1,), "probability"),
        (holes.loss_probability, (-1, 0.5), "expected_penetrations"),
        (holes.loss_probability, (1, 1.5), "loss_given_penetration"),
        (holes.single_impact_loss_probability, (1.5, 1), "penetration_probability"),
    ],
)
def test_a_bad_argument_is_named(function, arguments, field):
    with pytest.raises(InputError) as raised:
        function(*arguments)
    assert raised.value.field == field
