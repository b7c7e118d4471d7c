"""PISTRE3 and PISTRE4 statement for statement, to be read beside appendix A of the report.

Names, order of operations and defects are the listing's, and numbers in comments are its statement
labels. Output arguments become return values, and GOTOs become loops and branches. Where the
listing would hang, stop, overrun an array or print NaN as a result, a `LegacyError` names why.
"""

from impactport.core.findings import AS_PUBLISHED, Fixes
from impactport.pistre.inputs import Case, Pistre3Case
from impactport.pistre.literal.pistre3 import PISTRE3
from impactport.pistre.literal.pistre4 import PISTRE4
from impactport.pistre.literal.records import inputs_of, plies_of, refuse_fixes, result_of
from impactport.pistre.literal.working import Working
from impactport.pistre.results import Result


def compute(case: Case, fixes: Fixes = AS_PUBLISHED) -> Result:
    refuse_fixes(fixes, "literal")
    return result_of(case, work(case))


def work(case: Case) -> Working:
    """Run the main program, and return all its variables."""
    if isinstance(case, Pistre3Case):
        return PISTRE3(plies_of(case), **inputs_of(case))
    return PISTRE4(plies_of(case), **inputs_of(case))
