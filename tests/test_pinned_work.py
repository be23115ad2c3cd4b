"""The counted work and the winning methods stay as in the table of benches/pinned.py."""

import pytest

import pinned

TABLE = pinned.read_table()
ADVICE = "if this is meant, rewrite the table with: python benches/pinned.py"


def test_the_table_has_a_row_for_each_input():
    assert list(TABLE) == list(pinned.CALLS), ADVICE


@pytest.mark.parametrize("name", TABLE)
def test_the_same_method_wins_with_about_the_same_work(name):
    found, expected = pinned.measure(name), TABLE[name]
    assert found.winners == expected.winners, ADVICE
    assert expected.work / 2 < found.work < expected.work * 2, ADVICE
