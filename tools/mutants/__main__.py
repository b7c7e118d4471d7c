"""Usage: python -m tools.mutants [PROGRAM...] --originals DIR [--seed S] [--count N]

Prints each mutant's fate, then the totals. Exits 1 if fewer than 98% of the mutants that can change
the results are caught, or if a survivor has no verdict in survivors.csv. Those verdicts are
model-labelled, from the listing around each change: equivalent (no valid input shows it), tie (only
exact equality of computed reals would), wording, noise (within the original's own), or missed.
"""

import csv
import tempfile
from collections import Counter
from itertools import islice
from pathlib import Path

import click

from impactport.cli.options import originals_option
from tools.mutants.study import Study

PROGRAMS = ("pistre3", "pistre4", "noname")
SURVIVORS = Path(__file__).with_name("survivors.csv")
TARGET = 0.98


def verdicts() -> dict[tuple[str, str], str]:
    with SURVIVORS.open(encoding="utf-8", newline="") as file:
        return {(row["program"], row["mutant"]): row["verdict"] for row in csv.DictReader(file)}


@click.command(help=__doc__)
@click.argument("programs", nargs=-1, type=click.Choice(PROGRAMS))
@originals_option
@click.option("--seed", default=3, show_default=True)
@click.option("--count", default=60, show_default=True, help="Mutants of each listing.")
def main(programs: tuple[str, ...], originals: Path | None, seed: int, count: int) -> None:
    if originals is None:
        raise click.UsageError("The listings are needed: give --originals.")
    examined = verdicts()
    totals: Counter[str] = Counter()
    with tempfile.TemporaryDirectory(prefix="impactport-mutants-") as folder:
        for program in programs or PROGRAMS:
            for mutant, fate in islice(Study(program, originals, Path(folder)).fates(seed), count):
                verdict: str = fate
                if fate in ("noise", "unchanged"):
                    verdict = examined.get((program, str(mutant)), "unexamined")
                totals[verdict] += 1
                click.echo(f"{program},{mutant},{fate},{verdict}")
    caught = totals["published"] + totals["generated"]
    changing = max(caught + totals["missed"] + totals["unexamined"], 1)
    click.echo(f"{totals.total()} mutants: {dict(totals)}")
    click.echo(
        f"Of {changing} that can change the results, regress catches {caught / changing:.1%}, "
        f"and the published decks alone {totals['published'] / changing:.1%}."
    )
    if caught < TARGET * changing or totals["unexamined"]:
        raise SystemExit(1)


if __name__ == "__main__":
    main()
