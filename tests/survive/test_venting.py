import math

import pytest
from scipy.integrate import solve_ivp

from impactport import InputError
from impactport.survive import blowdown_time_s, vent_thrust_n

R, T, P = 287.05, 280.0, 90_000.0
AREA = 0.8 * math.pi * 0.02**2


def throat(pressure, temperature):
    """Pressure, speed and mass flow where the air reaches Mach 1."""
    cold, low = temperature / 1.2, pressure / 1.2**3.5
    speed = math.sqrt(1.4 * R * cold)
    return low, speed, low / (R * cold) * speed * AREA


@pytest.mark.parametrize("ratio", [0.9, 0.6, 0.1])
@pytest.mark.parametrize("expansion", ["adiabatic", "isothermal"])
def test_blowdown_agrees_with_integrating_the_balances_of_mass_and_energy(expansion, ratio):
    volume = 60

    def rates(_, state):
        mass, pressure = state
        temperature = pressure * volume / (mass * R)
        flow = throat(pressure, temperature)[2]
        # Without heat from the walls the air that leaves takes its enthalpy, γ times its energy.
        loss = (1.4 if expansion == "adiabatic" else 1) * R * temperature * flow
        return [-flow, -loss / volume]

    time = blowdown_time_s(
        4, volume, ratio, temperature_k=T, discharge_coefficient=0.8, expansion=expansion
    )
    solved = solve_ivp(rates, (0, time), [P * volume / (R * T), P], rtol=1e-11, atol=0)
    assert solved.y[1, -1] == pytest.approx(ratio * P, rel=1e-8)


def test_thrust_is_momentum_and_pressure_in_the_throat():
    pressure, speed, flow = throat(P, T)
    assert vent_thrust_n(4, P / 1000, 0.8) == pytest.approx(flow * speed + pressure * AREA)


def test_no_hole_never_empties():
    assert blowdown_time_s([0, 1e-170], 10, 0.5).tolist() == [math.inf, math.inf]


def test_bad_arguments_are_named():
    with pytest.raises(InputError, match="pressure_ratio: must be less than 1"):
        blowdown_time_s(1, 10, 1)
    with pytest.raises(InputError, match="did you mean 'adiabatic'"):
        blowdown_time_s(1, 10, 0.5, expansion="adiabat")
