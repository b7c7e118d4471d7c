from tools.mutants.mutating import Mutant, mutants
from tools.mutants.running import built
from tools.mutants.study import Study

FORTRAN = """\
      DIMENSION V(3)
C     A = 2.0*B
      WRITE(*,1) 'X + 1'
   10 IF(A.GT.0.25) GOTO 10
      A = COS(B)**2
    1 FORMAT(A5,
     &       F7.2)
"""
BASIC = '10 REM A=1\n20 IF A=500 GOTO 10\n30 PRINT "1+1";TAB(5%);A-B\n'


def changes(listing):
    return {(each.line, each.old, each.new) for each in mutants(listing, "0")}


def test_only_code_is_changed_and_by_one_token():
    found = changes(FORTRAN)
    assert {line for line, _, _ in found} == {4, 5}
    assert {old for _, old, _ in found} == {"A", "B", ".GT.", "0.25", "COS", "**", "2"}
    assert {old for _, old, _ in changes(BASIC)} == {"A", "B", "=", "500", "-"}
    assert Mutant(4, 11, ".GT.", ".LT.").applied_to(FORTRAN) == FORTRAN.replace(".GT.", ".LT.")


def test_the_study_tells_which_deck_catches_a_mutant(originals, tmp_path):
    study = Study("pistre3", originals, tmp_path)

    def fate(old, new):
        before = study.source[: study.source.rindex(old)]
        mutant = Mutant(before.count("\n") + 1, len(before) - before.rfind("\n"), old, new)
        return study.fate(mutant, built("pistre3", mutant.applied_to(study.source), tmp_path))

    assert fate("0.07486", "0.0823") == "published"
    assert fate("20.0", "20.1") == "generated"
