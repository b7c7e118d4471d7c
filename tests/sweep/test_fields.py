import pytest

from impactport import InputError
from impactport.sweep.fields import Fields
from tests.sweep.toy import BASE

FIELDS = Fields(BASE)


@pytest.mark.parametrize(
    ("heading", "route"),
    [
        ("plate_width_in", ("plate_width_in",)),
        ("PLATE_WIDTH_IN", ("plate_width_in",)),
        ("Plate width (in)", ("plate_width_in",)),
        ("speed_km_s [km/s]", ("speed_km_s",)),
        ("orbit.altitude_km", ("orbit", "altitude_km")),
        ("disposal.altitude_km", ("disposal", "altitude_km")),
        ("origin.2", ("origin", 1)),
        ("layer.2.thickness_mm", ("layers", 1, "thickness_mm")),
        ("layers[2].thickness_mm", ("layers", 1, "thickness_mm")),
        ("layer.Outer Skin.thickness_mm", ("layers", 0, "thickness_mm")),
        ("hull.thickness_mm", ("layers", 1, "thickness_mm")),
    ],
)
def test_a_heading_finds_its_field(heading, route):
    assert FIELDS.find(heading)[1].route == route


def test_a_bare_name_must_be_unique():
    with pytest.raises(InputError, match=r"2 fields: layer.1.thickness_mm, layer.2.thickness_mm"):
        FIELDS.find("thickness_mm")
    one_layer = Fields(BASE.replace(layers=BASE.layers[:1]))
    assert one_layer.find("thickness_mm")[1].name == "layer.1.thickness_mm"
    assert one_layer.find("name") is None


@pytest.mark.parametrize(
    ("heading", "meant"),
    [
        ("plate_widht_in", "plate_width_in"),
        ("PlateWidthIn", "plate_width_in"),
        ("plate_width_mm", "plate_width_in"),
        ("Speed", "speed_km_s"),
        ("speed (m/s)", "speed_km_s"),
        ("width", "plate_width_in"),
        ("layer.3.thickness_mm", "layer.2.thickness_mm"),
        ("orbit.tilt", "orbit"),
    ],
)
def test_a_near_miss_is_noticed(heading, meant):
    assert FIELDS.find(heading) is None
    assert FIELDS.near_miss(heading).startswith(meant)


@pytest.mark.parametrize("heading", ["region", "name", "id", "case", "Remarks", "№", "участок"])
def test_a_label_is_not_a_near_miss(heading):
    assert (FIELDS.find(heading), FIELDS.near_miss(heading)) == (None, None)
