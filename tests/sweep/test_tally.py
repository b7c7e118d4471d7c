from impactport.sweep.tally import MAX_EXTREME_ROWS, Tally


def test_cautions_that_differ_only_in_their_numbers_are_counted_together():
    tally = Tally()
    tally.note_cautions("row 1", ["would be 1.5e-05", "too fast [a.speed]"])
    tally.note_cautions("row 2", ["would be 2", "too slow [a.speed]"])
    assert list(tally.cautions.values()) == [
        (2, "row 1: would be 1.5e-05"),
        (2, "row 1: too fast [a.speed]"),
    ]


def test_extremes_are_the_same_however_the_rows_are_split():
    values = [3.0, None, 9.0, -1, 9.0, "a", 4.0, -1]
    whole, parts = Tally(), Tally()
    whole.note_extremes("x", values, range(8))
    for start in range(0, 8, 3):
        part = Tally()
        part.note_extremes("x", values[start : start + 3], range(start, 8))
        parts.add(part)
    assert whole.extreme_rows() == parts.extreme_rows() == [1, 2, 3, 5]


def test_the_rows_to_check_stay_few_and_favour_the_ends_of_ranges():
    tally = Tally()
    for index in range(100):
        tally.note_extremes("label", [f"text {index}"], [index])
    assert len(tally.extreme_rows()) == 8
    for index in range(100, 200):
        tally.note_extremes(f"number {index}", [1.0], [index])
    assert tally.extreme_rows() == list(range(100, 100 + MAX_EXTREME_ROWS))
