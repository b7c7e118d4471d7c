"""Where the textbook, its program and correct mathematics differ.

The book lists no code, and its formulas do not work as printed. So a `text` finding is a misprint
that every run has mended, and its effect is what following the text to the letter would give. A
`defect` is in the method itself, and runs keep it unless told otherwise.
"""

from impactport.mtopka.findings import counting, design, structure, worked_example
from impactport.mtopka.findings.measuring import CraftFinding

FINDINGS: tuple[CraftFinding, ...] = (
    *counting.FINDINGS,
    *structure.FINDINGS,
    *design.FINDINGS,
    *worked_example.FINDINGS,
)
