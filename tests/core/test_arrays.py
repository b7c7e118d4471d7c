import pytest

from impactport import InputError
from impactport.core.arrays import checked


def test_scalars_and_lists_become_float_arrays():
    assert checked("size", 2, above=0).tolist() == 2.0
    assert checked("share", [0, 1], at_least=0, at_most=1).tolist() == [0.0, 1.0]


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ([0.5, 0], "greater than 0, not 0"),
        (1, "less than 1, not 1"),
        ([float("nan")], "a finite number, not nan"),
        ("half", "a number, not 'half'"),
    ],
)
def test_the_first_bad_value_is_named(values, message):
    with pytest.raises(InputError, match=f"^probability: must be {message}$"):
        checked("probability", values, above=0, below=1)
