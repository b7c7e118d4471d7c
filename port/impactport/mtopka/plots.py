"""Sections 7.4 and 7.6 as a flat picture.

Each pixel is a ray, so hidden surfaces come out right and a million triangles cost no more to
draw than a hundred. Matplotlib's own 3-D axes manage neither.
"""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LinearSegmentedColormap, LogNorm, to_rgba_array
from matplotlib.figure import Figure

from impactport.core.arrays import Floats
from impactport.formats.figures import COLOURS, as_text
from impactport.mtopka.casters import Caster, new_caster
from impactport.mtopka.colouring import SCALE_COLOURS, SCALE_LABEL, SCREEN_COLOUR, Colouring
from impactport.mtopka.surface import Indices, Surface

# The angles α and β of figure 13, in degrees.
_VIEWS = {"from ahead and above": (40, 25), "from behind and below": (-140, -25)}
_PIXELS = 800
_MOST_LABELS = 16
_BACK_COLOUR = "#59636e"


def draw(colouring: Colouring) -> Figure:
    figure = Figure(figsize=(11, 5), layout="constrained")
    figure.suptitle(as_text(colouring.title))
    panels = list(figure.subplots(1, len(_VIEWS)))
    surface = colouring.surface
    if colouring.per_m2 is None:
        colours = to_rgba_array(COLOURS[:6])[surface.parts % 6]
    else:
        levels, bottom, top = colouring.scale()
        palette = LinearSegmentedColormap.from_list("vulnerability", SCALE_COLOURS)
        scale = ScalarMappable(LogNorm(10.0**bottom, 10.0**top), palette)
        colours = palette((levels - bottom) / (top - bottom))
        figure.colorbar(scale, ax=panels, label=SCALE_LABEL, extend="min", shrink=0.8)
    screens = np.array(colouring.screens)[surface.parts]
    colours[screens] = to_rgba_array(SCREEN_COLOUR)
    caster = new_caster(surface)
    for axes, (title, angles) in zip(panels, _VIEWS.items(), strict=True):
        view = view_matrix(*angles)
        seen = _seen_elements(surface, caster, view)
        facing = surface.normals @ view[2]
        shown = np.where(((facing < 0) & ~screens)[:, None], to_rgba_array(_BACK_COLOUR), colours)
        shown[:, :3] *= (0.85 + 0.15 * np.abs(facing))[:, None]
        axes.imshow(_outlined(shown, seen, surface), interpolation="antialiased")
        axes.set_title(title, fontsize=10)
        axes.set_axis_off()
        _label(axes, np.where(seen >= 0, surface.parts[seen], -1), colouring.names)
        _compass(axes, view)
    key = "light grey: screens, which only cast shadows; dark grey: the unexposed side of a wall"
    figure.supxlabel(key, fontsize=8, color="0.35")
    return figure


def view_matrix(alpha_deg: float, beta_deg: float) -> Floats:
    """7.4: its rows point right, up and towards the viewer."""
    alpha, beta = math.radians(alpha_deg), math.radians(beta_deg)
    right = np.array([math.cos(alpha), 0, -math.sin(alpha)])
    level = np.array([math.sin(alpha), 0, math.cos(alpha)])
    towards = math.cos(beta) * level + [0, math.sin(beta), 0]
    return np.array([right, np.cross(towards, right), towards])


def _seen_elements(surface: Surface, caster: Caster, view: Floats) -> Indices:
    """The element at each pixel, or -1."""
    flat = view[:2] @ surface.scaled(surface.corners.reshape(-1, 3)).T
    low, high = flat.min(axis=1) - 0.02, flat.max(axis=1) + 0.02
    step = (high - low).max() / _PIXELS
    right, up = np.arange(low[0], high[0], step), np.arange(high[1], low[1], -step)
    origins = right[None, :, None] * view[0] + up[:, None, None] * view[1] + 1.1 * view[2]
    starts = origins.reshape(-1, 3).astype(np.float32)
    directions = np.tile(-view[2].astype(np.float32), (len(starts), 1))
    return caster.first_hits(starts, directions)[0].reshape(len(up), len(right))


def _outlined(colours: Floats, seen: Indices, surface: Surface) -> Floats:
    """The image, with lines round the parts, and round the elements if they are large enough."""
    image = np.where((seen >= 0)[..., None], colours[seen], 1.0)
    parts = np.where(seen >= 0, surface.parts[seen], -1)
    pixels = np.bincount(seen.ravel() + 1)[seen + 1]
    image[_borders(seen) & (pixels > 60), :3] *= 0.8
    image[_borders(parts), :3] = 0.15
    return image


def _borders(labels: Indices) -> np.typing.NDArray[np.bool_]:
    return np.asarray((labels != np.roll(labels, 1, 0)) | (labels != np.roll(labels, 1, 1)))


def _label(axes: Axes, parts: Indices, names: list[str]) -> None:
    """Names in the margins, each with a line to a pixel in the midst of its part."""
    height, width = parts.shape
    pixels = np.bincount(parts.ravel() + 1)[1:]
    anchors = []
    for part in np.argsort(-pixels)[: min(_MOST_LABELS, np.count_nonzero(pixels > 10))]:
        rows, columns = np.nonzero(parts == part)
        middle = np.argmin((rows - rows.mean()) ** 2 + (columns - columns.mean()) ** 2)
        anchors.append((int(columns[middle]), int(rows[middle]), names[part]))
    anchors.sort()
    half, size = (len(anchors) + 1) // 2, max(height, width)
    for group, x, side in ((anchors[:half], -8, "right"), (anchors[half:], width + 8, "left")):
        y = -math.inf
        for column, row, name in sorted(group, key=lambda anchor: anchor[1]):
            y = max(row, y + size / 14)
            axes.annotate(
                as_text(name if len(name) <= 24 else f"{name[:23]}…"),
                (column, row),
                (x, y),
                fontsize=8,
                ha=side,
                va="center",
                arrowprops={
                    "arrowstyle": "-",
                    "color": "0.2",
                    "linewidth": 0.5,
                    "relpos": (side == "right", 0.5),
                    "shrinkB": 0,
                },
            )
    axes.set_xlim(width / 2 - 0.78 * size, width / 2 + 0.78 * size)
    axes.set_ylim(height / 2 + 0.8 * size, height / 2 - 0.55 * size)


def _compass(axes: Axes, view: Floats) -> None:
    centre = np.array([0.5, 0.06])
    for name, direction in zip(("flight", "zenith", "z"), view[:2].T, strict=True):
        axes.annotate(
            name,
            tuple(centre),
            tuple(centre + 0.13 * direction),
            xycoords="axes fraction",
            fontsize=8,
            color="0.35",
            ha="center",
            va="center",
            arrowprops={"arrowstyle": "<-", "color": "0.35", "shrinkA": 0, "shrinkB": 0},
        )
