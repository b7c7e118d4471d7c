from pathlib import Path

import click

from impactport import limits
from impactport.cli.options import format_option, plot_option, table_options
from impactport.cli.printing import print_formatted
from impactport.formats.figures import save_figure
from impactport.formats.tables import DecimalMark
from impactport.limits import output
from impactport.limits.scoring import BAND_EDGES_KM_S


@click.command()
@click.argument("shots_file", metavar="SHOTS")
@click.option(
    "--band-edge",
    "band_edges",
    metavar="KM_S",
    type=float,
    multiple=True,
    default=BAND_EDGES_KM_S,
    show_default=True,
    help="A speed at which one band ends and the next begins. Repeatable.",
)
@format_option
@plot_option
@table_options
def command(
    shots_file: str,
    band_edges: tuple[float, ...],
    output_format: str,
    plot: Path | None,
    encoding: str | None,
    sheet: str | None,
    decimal: DecimalMark | None,
) -> None:
    """Score the penetration equations against test shots on Whipple shields.

    SHOTS is a CSV, TSV or xlsx table with the example's columns. For each equation: the
    shots it gets right and the perforations it calls safe, over all shots and within its
    own range, by speed. Nothing is fitted to the shots.

    \b
        impactport example score > illustrative-shots.csv
        impactport score illustrative-shots.csv
    """
    shots = limits.read_shots(shots_file, encoding=encoding, sheet=sheet, decimal=decimal)
    scores = limits.score(shots, band_edges)
    if plot:
        from impactport.limits.plots import score_figure

        save_figure(score_figure(scores), plot)
    print_formatted(
        output_format,
        json=lambda: output.score_json(scores),
        tables=lambda: output.score_tables(scores),
        text=lambda: output.score_text(scores),
        csv=lambda: output.score_csv(scores),
    )
