"""Record our current values in the `pinned` column of a system's published.csv.

Run it after a deliberate change to a model, and read the diff. It never changes a status.
"""

import csv
import io
from dataclasses import astuple, fields, replace

import click

from impactport import registry
from impactport.formats.files import write_text
from impactport.verify.published import PublishedValue, published_file, read_published


@click.command(help=__doc__)
@click.argument("system", type=click.Choice(registry.SYSTEM_NAMES))
def main(system: str) -> None:
    computed = registry.system(system).published_values()
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(field.name for field in fields(PublishedValue))
    for row in read_published(system):
        writer.writerow(astuple(replace(row, pinned=f"{computed[row.id]:.10g}")))
    write_text(published_file(system), out.getvalue())


if __name__ == "__main__":
    main()
