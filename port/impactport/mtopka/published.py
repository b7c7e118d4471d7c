"""Our values for tables 8 and 12: the two variants of UMPRIM, with the walls as printed."""

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING

from impactport.core.findings import AS_PUBLISHED
from impactport.mtopka.exposure import expose, shadows_for
from impactport.mtopka.findings.worked_example import umprim
from impactport.mtopka.model import equivalent_thicknesses_mm, evaluate
from impactport.mtopka.surface import build_surface

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_VARIANTS = {"mtopka.table8": 1, "mtopka.table12": 2}


def published_values() -> dict[str, float]:
    values: dict[str, float] = {}
    for table, variant in _VARIANTS.items():
        case = umprim(variant)
        result = evaluate(case, expose(case, shadows_for(case, build_surface(case))), AS_PUBLISHED)
        for number, part in enumerate(result.parts[:-2], start=1):
            row = {
                "area": part.area_m2,
                "thickness": part.equivalent_thickness_mm,
                "meteoroid-n": part.meteoroid_penetrations,
                "meteoroid-p": math.exp(-part.meteoroid_penetrations),
                "debris-n": part.debris_penetrations,
                "debris-p": math.exp(-part.debris_penetrations),
            }
            values |= {f"{table}.part{number}.{name}": value for name, value in row.items()}
        values[f"{table}.craft.meteoroid-p"] = math.exp(-result.meteoroid_penetrations)
        values[f"{table}.craft.debris-p"] = math.exp(-result.debris_penetrations)
        values[f"{table}.craft.p"] = result.probability_no_penetration
    return values


def published_figures(printed: Mapping[str, float]) -> list[tuple[str, "Figure"]]:
    from impactport.formats.figures import new_figure

    # Variant 2 repeats variant 1 but for compartments 3 and 9.
    shown = {str(number): ("mtopka.table8", number) for number in range(1, 9)}
    shown |= {"3 (v2)": ("mtopka.table12", 3), "9 (v2)": ("mtopka.table12", 9)}
    ours = published_values()
    fitted = {
        table: equivalent_thicknesses_mm(
            umprim(variant).replace(settings=umprim(variant).settings.replace(wall_model="fitted"))
        )
        for table, variant in _VARIANTS.items()
    }
    figure, (walls, counts) = new_figure(1, 2)
    for axes, name, label in (
        (walls, "thickness", "duralumin equivalent, mm"),
        (counts, "meteoroid-n", "expected meteoroid penetrations"),
    ):
        ids = [f"{table}.part{number}.{name}" for table, number in shown.values()]
        book = [printed[each] for each in ids]
        axes.plot(list(shown), book, "ko", markersize=9, fillstyle="none", label="the book")
        axes.plot(list(shown), [ours[each] for each in ids], "s", label="ours, walls as printed")
        axes.set(yscale="log", xlabel="compartment", ylabel=label)
    thicknesses = [fitted[table][number - 1] for table, number in shown.values()]
    walls.plot(list(shown), thicknesses, "x", label="ours, fitted to these values")
    walls.legend(loc="lower right")
    caption = (
        "UMPRIM, tables 8 and 12. The printed wall formulas do not give the book's thicknesses "
        "of layered walls, and the counts go as thickness to the power -3.6."
    )
    return [(caption, figure)]
