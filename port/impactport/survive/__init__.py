"""Crew survivability after a penetration, by Monte Carlo.

This is our reconstruction of MSCSurv from the outline by Williamsen and Schonberg, who give
neither its code nor its thresholds.
"""

from impactport.errors import InputError
from impactport.formats.text import PathLike, read_source
from impactport.formats.toml_cases import parse_toml
from impactport.survive.damage import DamageModel
from impactport.survive.inputs import Cabin, Case, Module, Operation, OwnShield
from impactport.survive.intervals import Estimate
from impactport.survive.modes import MODES
from impactport.survive.results import Outcome, Result, Risk
from impactport.survive.simulation import run, with_craft
from impactport.survive.venting import blowdown_time_s, vent_thrust_n

__all__ = [
    "MODES",
    "Cabin",
    "Case",
    "DamageModel",
    "Estimate",
    "Module",
    "Operation",
    "Outcome",
    "OwnShield",
    "Result",
    "Risk",
    "blowdown_time_s",
    "read_case",
    "run",
    "vent_thrust_n",
]


def read_case(path: PathLike, *, encoding: str | None = None) -> Case:
    """Read a TOML case, and the craft file that it names, if it names one."""
    source = read_source(path, encoding)
    try:
        return with_craft(parse_toml(source, Case), encoding)
    except InputError as error:
        raise error.at(file=source.name) from None
