"""Strength against energy, reliability against strain, and the report's points over our curves."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure

from impactport.formats.figures import COLOURS, as_text, new_figure
from impactport.formats.render import show
from impactport.pistre.assessment import A_BASIS, B_BASIS
from impactport.pistre.inputs import NAMED_THREATS, Panel, Pistre3Case, Pistre4Case
from impactport.pistre.model import Panels
from impactport.pistre.program import PISTRE4
from impactport.pistre.published import CHARACTERISTIC_LENGTHS_IN, SHAPES, published_values
from impactport.pistre.results import Pistre3Result, Pistre4Result
from impactport.pistre.variants import variant_with

_BLUE, _ORANGE = COLOURS[:2]

Series = Mapping[str, Mapping[float, str]]
"""For each line's label, the id of the value at each x."""


def strength_figure(case: Pistre3Case, result: Pistre3Result) -> Figure:
    panels = Panels([case], variant_with(result.applied))
    cutoff, threshold = float(panels.cutoff_ft_lb[0]), float(panels.threshold_ft_lb[0])
    highest = max(2.3 * cutoff, 1.1 * case.impact_energy_ft_lb)
    corners = [threshold * (1 - 1e-9), threshold, cutoff, 2 * cutoff]
    energy = np.unique([*np.linspace(0, highest, 300), *corners])
    ratio = panels.strength_ratio(np.zeros(len(energy), np.intp), energy)
    initial = case.failure_microstrain * ratio
    final = np.maximum(initial, panels.structural_failure_microstrain())

    figure, (axes,) = new_figure()
    axes.plot(energy, final, color=_BLUE, linewidth=2.5, label="final failure")
    axes.plot(energy, initial, color=_ORANGE, label="initial failure")
    strains = [result.initial_failure_microstrain, result.final_failure_microstrain]
    axes.plot([case.impact_energy_ft_lb] * 2, strains, "ko", label="this impact")
    axes.axhline(
        case.design_ultimate_microstrain,
        color="0.45",
        linewidth=0.9,
        linestyle="--",
        label="design ultimate",
    )
    axes.axvline(
        cutoff, color="0.45", linewidth=0.9, linestyle=":", label=f"cutoff, {cutoff:.4g} ft-lb"
    )
    axes.set(xlabel="Impact energy (ft-lb)", ylabel="Failure strain (microstrain)")
    axes.set(xlim=(0, highest), ylim=(0, None), title=_title(case, "Residual strength"))
    axes.legend()
    return figure


def reliability_figure(case: Pistre4Case, result: Pistre4Result) -> Figure:
    figure, (axes,) = new_figure()
    curve = result.curve
    axes.plot(curve.microstrain, curve.structure, color=_BLUE, linewidth=2.5, label="structure")
    axes.plot(curve.microstrain, curve.coupon, color=_ORANGE, label="coupon")
    axes.set(xlabel="Applied strain (microstrain)", ylabel="Reliability", ylim=(0, 1.03))
    allowables = result.assessment.requirements[0]
    for name, marker, strain, level in (
        ("A", "^", allowables.a_basis_microstrain, A_BASIS),
        ("B", "o", allowables.b_basis_microstrain, B_BASIS),
    ):
        axes.plot(strain, level, f"k{marker}", label=f"{name}-basis, {strain:.0f}")
    axes.axvline(
        case.design_ultimate_microstrain,
        color="0.45",
        linewidth=0.9,
        linestyle="--",
        label="design ultimate",
    )
    axes.set_title(_title(case, "Reliability under the threat"))
    axes.legend()
    return figure


def _title(case: Panel, default: str) -> str:
    return as_text(show(case.title)) or default


def published_figures(printed: Mapping[str, float]) -> list[tuple[str, Figure]]:
    ours = published_values()
    strains = PISTRE4.compute(PISTRE4.published_case()).curve.microstrain
    allowable = "B-basis allowable (microstrain)"
    plots: Sequence[tuple[str, str, str, Series]] = (
        (
            "PISTRE4's sample curve",
            "Applied strain (microstrain)",
            "Reliability",
            {
                name: {strain: f"pistre.sample4.{name}.{strain:.0f}" for strain in strains}
                for name in ("structure", "coupon")
            },
        ),
        (
            "Table 10",
            "0° plies (%)",
            "Penetration parameter C2",
            {
                f"{bias}% ±45° plies": {
                    zero: f"pistre.table10.zero{zero}.bias{bias}"
                    for zero in range(0, 101 - bias, 10)
                }
                for bias in (20, 40, 60, 80)
            },
        ),
        (
            "Table 15, region 8, on fitted edge widths",
            "Characteristic length (in)",
            allowable,
            {
                f"{threat} threat": {
                    length: f"pistre.table15.region8.{threat}.length{length:g}.b_basis"
                    for length in CHARACTERISTIC_LENGTHS_IN
                }
                for threat in NAMED_THREATS
            },
        ),
        (
            "Table 16",
            "Weibull shape",
            allowable,
            {
                f"{field.replace('_', ' ')} varied": {
                    shape: f"pistre.table16.{field}{shape:g}.b_basis" for shape in shapes
                }
                for field, shapes in SHAPES.items()
            },
        ),
    )
    figures = []
    for caption, xlabel, ylabel, series in plots:
        figure, (axes,) = new_figure()
        for (label, ids), colour in zip(series.items(), COLOURS, strict=False):
            axes.plot(list(ids), [ours[each] for each in ids.values()], color=colour, label=label)
            rings = [printed[each] for each in ids.values()]
            axes.plot(list(ids), rings, "o", color=colour, fillstyle="none", markersize=5)
        axes.set(xlabel=xlabel, ylabel=ylabel)
        axes.legend()
        figures.append((f"{caption}: lines are ours, rings are printed.", figure))
    return figures
