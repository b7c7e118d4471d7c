import pickle
from dataclasses import FrozenInstanceError, field
from pathlib import Path
from typing import Annotated, Literal

import numpy as np
import pytest

from impactport import InputError
from impactport.formats.field_types import Bounds
from impactport.formats.records import Positive, Probability, Record
from impactport.formats.text import Source
from impactport.formats.toml_cases import parse_toml


class Layer(Record):
    thickness_mm: Positive


class Cone(Record):
    name: str
    shape: Literal["cone"] = "cone"
    height: Positive
    origin: tuple[float, float, float] = (0.0, 0.0, 0.0)
    layers: Annotated[tuple[Layer, ...], Bounds(at_most=2)] = ()

    def check(self):
        if self.height > 10 and not self.layers:
            raise InputError("is too tall for a bare cone", field="height")


class Mesh(Record):
    name: str
    shape: Literal["mesh"] = "mesh"
    file: Path


class Craft(Record):
    count: int = 1
    target: Probability | None = None
    material: Annotated[str, str.upper] | Layer = "AL"
    parts: tuple[Cone | Mesh, ...] = field(default=(), metadata={"key": "part"})


MESH = '[[part]]\nshape = "mesh"\nname = "bus"\nfile = "bus.stl"\n'
CONE = MESH + '[[part]]\nshape = "Cone"\nname = "nose"\n'


def parse(text):
    return parse_toml(Source(text, "craft.toml", Path("inputs")), Craft)


def test_a_file_and_python_give_the_same_record():
    parts = (Mesh(name="bus", file=Path("inputs/bus.stl")), Cone(name="nose", height=2))
    assert parse(f'format = 1\nmaterial = "al"\n{CONE}height = 2') == Craft(parts=parts)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("count = true", "line 1, count: must be a number, not True"),
        ("count = 1.5", "line 1, count: must be a whole number, not 1.5"),
        ("# cuont = 1\ncuont = 1", "line 2, cuont: unknown key 'cuont'; did you mean 'count'?"),
        ("target = 1", "line 1, target: must be less than 1, not 1.0"),
        ('target = "0.5"', "line 1, target: must be a number, not '0.5'"),
        (f"target = {10**400}", "line 1, target: must be a finite number, not inf"),
        ("material = 3", "line 1, material: must be text or a table, not 3"),
        ("format = 2", "line 1, format: this release reads format 1, not 2"),
        ("part = 3", "line 1, part: must be a list, not 3"),
        ('[[part]]\nshape = "come"', "line 2, part[1].shape: unknown value 'come'; did you"),
        ('[[part]]\nname = "a"', "line 1, part 'a'.shape: is required; one of: cone, mesh"),
        (CONE, "line 5, part 'nose'.height: is required"),
        (CONE + "height = 11", "line 8, part 'nose'.height: is too tall for a bare cone"),
        (CONE + "height = 1\norigin = [1]", "line 9, part 'nose'.origin: must have 3 items, not 1"),
        (
            CONE + "height = 1\nlayers = [{thickness_mm = 1}, {thickness_mm = nan}]",
            "line 9, part 'nose'.layers[2].thickness_mm: must be a finite number, not nan",
        ),
        ("\ntarget = 0,5", "line 2: not valid TOML"),
        ("count = " + "[" * 5000, "line 1: not valid TOML"),
    ],
    ids=lambda value: value[:30],
)
def test_an_error_names_file_line_field_and_cause(text, message):
    with pytest.raises(InputError) as raised:
        parse(text)
    assert str(raised.value).startswith(f"craft.toml, {message}")


def test_an_error_keeps_its_place_on_the_way_back_from_a_worker():
    error = InputError("is required", field="height", line=3, file="craft.toml")
    assert str(pickle.loads(pickle.dumps(error))) == "craft.toml, line 3, height: is required"


def test_numpy_values_are_stored_as_plain_ones():
    cone = Cone(name="a", height=np.int64(2), origin=np.arange(3))
    assert repr((cone.height, cone.origin)) == "(2.0, (0.0, 1.0, 2.0))"


def test_a_record_changes_only_through_a_checked_copy():
    cone = Cone(name="a", height=2)
    assert pickle.loads(pickle.dumps(cone.replace(height=3))) == Cone(name="a", height=3)
    with pytest.raises(FrozenInstanceError):
        cone.height = 3
    with pytest.raises(InputError, match="height: is too tall"):
        cone.replace(height=11)
    with pytest.raises(InputError, match="layers: its length must be at most 2, not 3"):
        cone.replace(layers=[{"thickness_mm": 1}] * 3)


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("target = 0,5", "with a point"),
        ("target = .5", "both sides"),
        ("count =\xa01", "no-break space"),
        ("material = “AL”", "straight quotes"),
        ("```toml", "Markdown fence"),
        ("material = AL", "text in quotes"),
    ],
)
def test_a_common_slip_gets_advice(line, advice):
    with pytest.raises(InputError, match=advice):
        parse(line)
