"""Rows of results as a table of words and as CSV, in which a name stays text."""

import csv
import io
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from wrm.text import printable

MISSING = "-"


class Table(NamedTuple):
    """The first `names` columns hold names, and the rest figures.

    Neighbouring rows that agree in the first `grouped` columns belong together.
    """

    headings: list[str]
    rows: list[list[str]]
    names: int
    grouped: int = 1


def csv_text(lines: Sequence[Mapping[str, object]]) -> str:
    """The keys of the first line, of which there must be one, and then each line's values."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(lines[0])
    writer.writerows([_cell(value) for value in line.values()] for line in lines)
    return text.getvalue()


def _cell(value: object) -> object:
    if not isinstance(value, str):
        return value
    text = one_line(value)
    # A spreadsheet would run such a cell as a formula. After an apostrophe it is text.
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def one_line(text: str) -> str:
    """A name with its control characters escaped, its newlines among them."""
    return printable(text).replace("\n", "\\n")
