"""Rewrite docs/findings/ from the code. A test fails while a page is out of date."""

from dataclasses import replace
from pathlib import Path

from impactport import registry
from impactport.audit import AuditedFinding, audit
from impactport.audit.output import change
from impactport.formats.files import write_text
from impactport.formats.render import markdown_text

FOLDER = Path(__file__).resolve().parents[1] / "docs" / "findings"

_KINDS = {
    "defect": "Defects: the method or program is wrong",
    "text": "Text: the report and the program differ",
    "limit": "Limits: a validity range goes unchecked",
}


def page(system_name: str) -> str:
    system = registry.system(system_name)
    findings = {each.id: each for program in system.programs for each in program.findings()}
    audits = [audit(program.name) for program in system.programs]
    lines = [
        "<!-- Made by `python -m tools.findings_pages`. Edit the system's findings in port/. -->",
        f"# Findings: {system.title}",
        "",
        f"{len(findings)} model-labelled findings in {markdown_text(system.citation.rstrip('.'))}.",
        "Effects are those on the published example, as published and then with the alternative.",
        "[`impactport audit`](../audit.md) measures them on your own case.",
    ]
    for kind, heading in _KINDS.items():
        of_kind = [each for each in findings.values() if each.kind == kind]
        lines += ["", f"## {heading}"] if of_kind else []
        for finding in of_kind:
            lines += ["", f"### `{finding.id}`", "", markdown_text(finding.summary), ""]
            lines.append(f"- Where: {markdown_text(finding.place)}")
            if finding.alternative:
                lines.append(f"- With `--apply`: {markdown_text(finding.alternative)}")
            if finding.needs:
                lines.append(f"- Applied with: {', '.join(f'`{id}`' for id in finding.needs)}")
            lines += [
                f"- On the `{each.program}` example: {_effect(row)}"
                for each in audits
                for row in each.findings
                if row.id == finding.id
            ]
    return "\n".join(lines) + "\n"


def _effect(row: AuditedFinding) -> str:
    if not row.affects:
        return "no effect"
    # Four digits, so that the page does not depend on a machine's round-off.
    before, after = (value and float(f"{value:.4g}") for value in (row.before, row.after))
    if before is not None and before == after:
        described = f"{row.quantity} moves by less than its fourth digit"
    else:
        described = change(replace(row, before=before, after=after))
    return markdown_text(described).replace(r"-\>", "→") + (" **(unsafe)**" if row.unsafe else "")


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    for name in registry.SYSTEM_NAMES:
        write_text(FOLDER / f"{name}.md", page(name))


if __name__ == "__main__":
    main()
