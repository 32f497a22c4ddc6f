"""A case as the call that makes it, for the pretty printers of Hypothesis and IPython.

Left to itself, Hypothesis prints every field of a dataclass, even those that the constructor does
not take, and cuts long lists short. Neither could be pasted.
"""

from dataclasses import fields
from typing import Any

_INDENT = 4
# A call that is no longer than this stays on one line.
_SHORT = 72


def print_as_call(case: Any, printer: Any) -> None:
    """Print what `repr` gives for a dataclass, with an argument to a line if it is long."""
    name = type(case).__qualname__
    arguments = [f"{each.name}={getattr(case, each.name)!r}" for each in fields(case) if each.repr]
    text = repr(case)
    # A subclass may have a `repr` of its own.
    if len(text) <= _SHORT or text != f"{name}({', '.join(arguments)})":
        printer.text(text)
        return
    print_lines(name, [f"{argument}," for argument in arguments], printer)


def print_lines(name: str, lines: list[str], printer: Any) -> None:
    """Print a call whose arguments fill these lines."""
    with printer.group(_INDENT, f"{name}(", ""):
        for line in lines:
            printer.break_()
            printer.text(line)
    printer.break_()
    printer.text(")")
