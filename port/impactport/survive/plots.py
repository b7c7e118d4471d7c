"""Loss given penetration by mode, and the mission's probability of loss."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from impactport.formats.figures import as_text, new_figure
from impactport.survive.inputs import Case
from impactport.survive.intervals import Estimate
from impactport.survive.modes import MODES
from impactport.survive.results import Result

_TALLEST_IN = 60


def loss_figure(case: Case, result: Result) -> Figure:
    """One bar for each module and operation, with the operations of a module side by side."""
    columns = [(*outcome.modules, outcome.total) for outcome in result.outcomes]
    risks = [risk for same_module in zip(*columns, strict=True) for risk in same_module]
    operations = [outcome.operation for outcome in result.outcomes] * len(columns[0])
    rows = np.arange(len(risks))
    places = rows + 0.5 * (rows // len(columns))

    figure, (given, mission) = new_figure(columns=2)
    figure.set_figheight(min(max(4.5, 0.35 * len(risks)), _TALLEST_IN))
    start = np.zeros(len(risks))
    for mode in MODES:
        shares = [risk.by_mode[mode].value for risk in risks]
        given.barh(places, shares, left=start, label=mode)
        start += shares
    mission.barh(places, [risk.loss_probability.value for risk in risks], color="0.7")
    _whiskers(given, places.tolist(), [risk.loss_given_penetration for risk in risks])
    _whiskers(mission, places.tolist(), [risk.loss_probability for risk in risks])

    labels = [as_text(f"{risk.name}, {how}") for risk, how in zip(risks, operations, strict=True)]
    given.set_yticks(places, labels)
    given.set(xlabel="loss given penetration")
    mission.set(xlabel="probability of loss over the mission", yticks=[])
    for axes in (given, mission):
        axes.set_ylim(places[-1] + 0.7, -0.7)
    figure.legend(loc="outside lower center", ncols=len(MODES), frameon=False)
    method = f"Reconstruction of MSCSurv's outline; {100 * result.confidence:g}% sampling intervals"
    figure.suptitle(as_text(f"{case.name}\n{method}".strip()))
    return figure


def _whiskers(axes: Axes, places: list[float], estimates: list[Estimate]) -> None:
    for place, estimate in zip(places, estimates, strict=True):
        axes.plot([estimate.low, estimate.high], [place, place], "k|-", linewidth=1)
