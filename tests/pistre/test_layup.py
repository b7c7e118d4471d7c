import pytest
from hypothesis import given
from hypothesis import strategies as st

from impactport.errors import InputError
from impactport.pistre.layup import MAX_PLIES, parse_layup


@pytest.mark.parametrize(
    ("layup", "angles"),
    [
        ("[45/-45/90/0]2s", [45, -45, 90, 0] * 2 + [0, 90, -45, 45] * 2),
        ("[45/−45/90/0]₂ₛ", [45, -45, 90, 0] * 2 + [0, 90, -45, 45] * 2),
        ("[0/90]S", [0, 90, 90, 0]),
        ("[0/90]_2T", [0, 90, 0, 90]),
        (" [ +45°, -22.5° ] ", [45, -22.5]),
        ("[±45/∓30/+-10]", [45, -45, -30, 30, 10, -10]),
        ("[±45_2/0₃]", [45, -45, 45, -45, 0, 0, 0]),
        ("[((0/90)2/45)2]", [0, 90, 0, 90, 45] * 2),
        ("[42/50/8]", [42, 50, 8]),
    ],
)
def test_sequences(layup, angles):
    assert list(parse_layup(layup).all_angles_deg) == angles


@pytest.mark.parametrize(
    ("layup", "counts"),
    [
        ("47/47/6", (47, 24, 23, 6)),
        ("(42/50/8)", (42, 25, 25, 8)),
        ("0% / 100% / 0%", (0, 50, 50, 0)),
        ("37.5/50/12.5", (75, 50, 50, 25)),
    ],
)
def test_percentages(layup, counts):
    angles = parse_layup(layup).all_angles_deg
    assert tuple(map(angles.count, (0, 45, -45, 90))) == counts


@pytest.mark.parametrize(
    ("layup", "cause"),
    [
        ("", "must be a sequence"),
        ("45/-45/0", "must be a sequence"),
        ("0/45/90", "add up to 100, not 135"),
        ("33.33/33.33/33.34", "multiples of 0.05"),
        ("[]", "expected a ply angle"),
        ("[45//0]", "expected a ply angle"),
        ("[4 5]", "cannot read"),
        ("[(0/90]", "not closed"),
        ("[0/90)2]", "cannot read"),
        ("[0]0", "at least 1"),
        ("[((0_999)999)999]", "the limit is 2000"),
        ("[0_2000/0]", "the limit is 2000"),
    ],
)
def test_bad_layups(layup, cause):
    with pytest.raises(InputError, match=cause):
        parse_layup(layup)


@given(st.text("[]()/_0459.+-±sT₂ %", max_size=30), st.booleans())
def test_any_text_gives_plies_or_a_clean_error(text, bracketed):
    try:
        plies = parse_layup(f"[{text}]" if bracketed else text)
    except InputError as error:
        assert error.cause
    else:
        assert 1 <= len(plies.angles_deg) <= MAX_PLIES
