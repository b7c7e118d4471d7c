from impactport.apollo.program import PROGRAM
from impactport.cli.toml_runs import run_command

command = run_command(
    PROGRAM,
    """Meteoroid reliability of a wall, or the thickness that meets a target, as for Apollo.

    CASE is a TOML file. One with a thickness is analysed; one with a target_probability or
    a target_reliability is designed. --plot draws the design charts with the case on them.

    \b
        impactport example apollo > apollo.toml
        impactport apollo apollo.toml --plot charts.png
    """,
)
