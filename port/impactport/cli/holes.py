from impactport.cli.toml_runs import run_command
from impactport.holes.program import PROGRAM

command = run_command(
    PROGRAM,
    """Hole size, crack length and loss probability, after Williamsen and Schonberg.

    CASE is a TOML file with a shield, an impact, and a ballistic limit or a Whipple wall
    to compute one from. --plot draws hole and crack against particle size.

    \b
        impactport example holes > holes.toml
        impactport holes holes.toml --plot holes.png
    """,
)
