"""Tables of results as LaTeX that needs no package, in which a name stays text."""

import unicodedata
from collections.abc import Iterable
from itertools import groupby

from wrm.properties.reports.rows import MISSING, Table

_ROWS_A_PAGE = 45
_LETTERS = {"ł": "l", "Ł": "L", "ø": "o", "Ø": "O", "ß": "ss", "æ": "ae", "Æ": "AE"}
# The braces keep `[` and `*` from being read as part of the `\\` before them, and dashes
# and quotes from being joined into other signs.
_SIGNS = {
    **{sign: f"\\{sign}" for sign in "#$%&_{}"},
    **{sign: f"{{{sign}}}" for sign in "[]*-'`"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    **{letter: f"{{\\{name}}}" for letter, name in _LETTERS.items()},
}
_MARKS = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327"
_ACCENTS = dict(zip(_MARKS, "`'^~=u.\"rHvc", strict=True))


def escape(text: str) -> str:
    r"""Text that LaTeX prints as it is. A letter that plain LaTeX lacks becomes its code point.

    >>> print(escape("my_solver.py 100% \\input Zürich 東"))
    my\_solver.py 100\% \textbackslash{}input Z\"{u}rich U+6771
    """
    return "".join(map(_character, unicodedata.normalize("NFC", text)))


def _character(character: str) -> str:
    if character in _SIGNS or " " <= character <= "~":
        return _SIGNS.get(character, character)
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{letter}}}"
    return f"U+{ord(character):04X}"


def document(notes: Iterable[str], floats: Iterable[str]) -> str:
    """A file to paste from: the notes as comments, and then the tables."""
    return "".join(f"% {escape(note)}\n" for note in notes) + "\n".join(floats)


def tables(table: Table, caption: str) -> list[str]:
    """As many as it takes, since LaTeX breaks none across pages. A group stays together."""
    pages: list[list[list[str]]] = []
    for _, group in groupby(table.rows, lambda row: row[: table.grouped]):
        rows = list(group)
        if not pages or len(pages[-1]) + len(rows) > _ROWS_A_PAGE:
            pages.append([])
        pages[-1] += rows
    return [
        _table(table._replace(rows=rows), caption + " Continued." * bool(at))
        for at, rows in enumerate(pages)
    ]


def _table(table: Table, caption: str) -> str:
    lines, above = [], None
    for row in table.rows:
        cells = [*map(escape, row[: table.names]), *map(_figure, row[table.names :])]
        group = row[: table.grouped]
        if group == above:
            cells[: table.grouped] = [""] * table.grouped
        elif above is None or table.headings[0] != "algorithm":
            lines.append(r"\hline")
        lines.append(" & ".join(cells) + r" \\")
        above = group
    columns = ("l" * table.names).ljust(len(table.headings), "r")
    body = [r"\hline", " & ".join(map(escape, table.headings)) + r" \\", *lines, r"\hline"]
    return "\n".join(
        [
            r"\begin{table}",
            r"  \centering\footnotesize\setlength{\tabcolsep}{3pt}",
            rf"  \caption{{{escape(caption)}}}",
            r"  % One that is wider than the text reaches into both margins.",
            rf"  \makebox[\linewidth]{{\begin{{tabular}}{{{columns}}}",
            *(f"    {line}" for line in body),
            r"  \end{tabular}}",
            "\\end{table}\n",
        ]
    )


def _figure(text: str) -> str:
    if text == MISSING:
        return "--"
    text = text.replace(",", "{,}").replace("%", r"\%").replace("+/-", r"\pm")
    text = text.replace("*", "{}^*")
    return f"$[{text.replace(' to ', ', ')}]$" if " to " in text else f"${text}$"
