import pkgutil
import warnings
from importlib import import_module
from types import ModuleType

import click

from impactport.errors import ImpactportWarning, unknown
from impactport.formats.files import write_text
from impactport.formats.render import render_markdown, render_text
from tools import benchmarks
from tools.benchmarks import page


def discover() -> dict[str, ModuleType]:
    names = [found.name for found in pkgutil.iter_modules(benchmarks.__path__)]
    return {
        name: module
        for name in names
        if name != "__main__"
        and hasattr(module := import_module(f"{benchmarks.__name__}.{name}"), "measurements")
    }


@click.command()
@click.argument("names", nargs=-1)
@click.option("--write", is_flag=True, help="Put the figures in docs/performance.md.")
def main(names: tuple[str, ...], write: bool) -> None:
    """Run the benchmarks called NAMES, or all. Exits 1 if a target is missed.

    Set IMPACTPORT_ORIGINALS to a folder of the original listings to make them the baselines.
    """
    warnings.simplefilter("ignore", ImpactportWarning)
    modules = discover()
    for name in names:
        if name not in modules:
            raise click.UsageError(str(unknown("benchmark", name, modules)))
    sections = {"machine": page.machine() + "\n"}
    click.echo(sections["machine"])
    missed = False
    for name in names or modules:
        measurements = list(modules[name].measurements())
        title = (modules[name].__doc__ or name).splitlines()[0].rstrip(".")
        table = page.table(title, measurements)
        click.echo(render_text([table]))
        sections[name] = render_markdown([table])
        missed |= any(each.met is False for each in measurements)
    if write:
        write_text(page.PAGE, page.rewritten(page.PAGE.read_text(encoding="utf-8"), sections))
    raise SystemExit(int(missed))


if __name__ == "__main__":
    main(prog_name="tools/benchmark")
