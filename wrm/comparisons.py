"""Assertions about two numbers, which also tell a search how near they came to failing."""

import math
import numbers
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from wrm.text import show

Number = int | Fraction | float
Relation = Literal["at most", "equal"]

#: The relative slack that a comparison gets if one of its sides is a float.
FLOAT_TOLERANCE = 1e-6
# A side that is this small is taken for a zero with a rounding error.
_ZERO = 1e-12
# Nearness stays within this, since `hypothesis.target` and JSON take no infinity.
_FAR = 10**300


@dataclass(frozen=True)
class Sides:
    """One call of `at_most` or `equal`, as plain data. `place` is its file and line."""

    relation: Relation
    left: Number
    right: Number
    label: str = ""
    place: str = ""
    tolerance: float = 0.0

    @property
    def name(self) -> str:
        """What tells it from a claim's other comparisons: its label, or else its place."""
        return self.label or self.place

    @property
    def is_finite(self) -> bool:
        """Whether neither side is an infinity or a NaN."""
        sides = (self.left, self.right)
        return all(math.isfinite(side) for side in sides if isinstance(side, float))

    @property
    def has_slope(self) -> bool:
        """Whether one case on which it holds can be nearer to failing than another."""
        return self.relation == "at most" or self.nearness > 0

    @property
    def holds(self) -> bool:
        """Whether the relation is true of the sides. None is true of a NaN."""
        if self.left == self.right:
            return True
        if self.relation == "at most" and self.left < self.right:
            return True
        return self.is_finite and self._excess <= self._slack

    @cached_property
    def nearness(self) -> float:
        """A finite number that grows as the comparison nears failure, and is over 1 past it.

        For `at_most` it is the ratio of the sides, where they have the same sign. Where they have
        none, as in `at_most(x - y, 0)`, it is their difference. That ranks 0 <= 0, which the
        smallest case of most claims comes to, below every true ratio.
        """
        if not self.is_finite:
            return float(-_FAR if self.holds else _FAR)
        if self.relation == "equal":
            return self._nearness_of_equals()
        if self.left > 0 and self.right > 0:
            return _as_float(Fraction(self.left) / Fraction(self.right))
        if self.left < 0 and self.right < 0:
            return _as_float(Fraction(self.right) / Fraction(self.left))
        return _as_float(self._excess if self.holds else 1 + self._excess)

    def _nearness_of_equals(self) -> float:
        if not self.holds:
            return _as_float(1 + self._excess)
        # An exact equality has no slope. One with a tolerance may use up more or less of it.
        return _as_float(self._excess / self._slack) if self._excess else 0.0

    @property
    def _excess(self) -> Fraction:
        difference = Fraction(self.left) - Fraction(self.right)
        return abs(difference) if self.relation == "equal" else difference

    @property
    def _slack(self) -> Fraction:
        smaller, larger = sorted([abs(Fraction(self.left)), abs(Fraction(self.right))])
        # Nothing is small relative to zero, so beside a zero the slack is absolute.
        scale = max(larger, Fraction(1)) if smaller < _ZERO else larger
        return Fraction(self.tolerance) * scale

    def __str__(self) -> str:
        verb = "is" if self.holds else "is not"
        relation = "equal to" if self.relation == "equal" else "at most"
        sentence = f"{show_side(self.left)} {verb} {relation} {show_side(self.right)}"
        return _labelled(self.label, sentence)


class Refuted(AssertionError):
    """`at_most` or `equal` failed. `comparison` is None where the sides were no numbers."""

    def __init__(self, message: str, label: str = "", comparison: Sides | None = None) -> None:
        super().__init__(message)
        self.label = label
        self.comparison = comparison


_recorded: ContextVar[dict[str, Sides] | None] = ContextVar("comparisons", default=None)


@contextmanager
def recording() -> Iterator[dict[str, Sides]]:
    """Collect the comparisons that hold within a block: of each name, the nearest to failing."""
    nearest: dict[str, Sides] = {}
    token = _recorded.set(nearest)
    try:
        yield nearest
    finally:
        _recorded.reset(token)


def at_most(left: Any, right: Any, label: str = "", *, tolerance: float | None = None) -> None:
    """Fail unless `left <= right`. Inside a claim, also tell the search how near that came.

    Parameters
    ----------
    left, right : number
        Integers, fractions and decimals are compared exactly. NumPy's numbers will do.
    label : str, optional
        Names the comparison in reports. Each label is searched and reported by itself.
    tolerance : float, optional
        The relative slack. By default it is 1e-6 if a side is a float, and otherwise 0. Where a
        side is zero, it is absolute.

    Raises
    ------
    AssertionError
        If `left` is greater, or a side is NaN.

    Examples
    --------
    >>> at_most(0.1 + 0.2, 0.3)
    >>> at_most(3, 2, "cost")
    Traceback (most recent call last):
    wrm.comparisons.Refuted: cost: 3 is not at most 2
    """
    __tracebackhide__ = True
    _compare("at most", left, right, label, tolerance)


def equal(left: Any, right: Any, label: str = "", *, tolerance: float | None = None) -> None:
    """Fail unless `left == right`. Inside a claim, also tell the search what the sides were.

    Parameters
    ----------
    left, right : object
        Numbers are compared as by `at_most`. Anything else is compared by `==`, such as the None
        that is the cost of a case with no solution.
    label : str, optional
    tolerance : float, optional
        As for `at_most`.

    Raises
    ------
    AssertionError
        If the sides differ, or one is NaN.

    Examples
    --------
    >>> equal(0.1 + 0.2, 0.3)
    >>> equal(10**20 + 1, 10**20)
    Traceback (most recent call last):
    wrm.comparisons.Refuted: 100000000000000000001 is not equal to 100000000000000000000
    """
    __tracebackhide__ = True
    _compare("equal", left, right, label, tolerance)


def _compare(relation: Relation, left: Any, right: Any, label: Any, tolerance: Any) -> None:
    __tracebackhide__ = True
    _check_options(label, tolerance)
    plain_left = _plain_number(left)
    plain_right = _plain_number(right)
    if plain_left is None or plain_right is None:
        if relation == "at most":
            raise TypeError(_no_number(left if plain_left is None else right))
        if _unwrapped(left) != _unwrapped(right):
            raise Refuted(_labelled(label, f"{show(left)} is not equal to {show(right)}"), label)
        return
    if tolerance is None:
        has_float = isinstance(plain_left, float) or isinstance(plain_right, float)
        tolerance = FLOAT_TOLERANCE if has_float else 0
    caller = sys._getframe(2)
    file = os.path.basename(caller.f_code.co_filename)  # noqa: PTH119
    place = f"{file}, line {caller.f_lineno}"
    comparison = Sides(relation, plain_left, plain_right, str(label), place, float(tolerance))
    if not comparison.holds:
        raise Refuted(str(comparison), comparison.label, comparison)
    _record(comparison)


def _record(comparison: Sides) -> None:
    nearest = _recorded.get()
    if nearest is None:
        return
    rival = nearest.get(comparison.name)
    if rival is None or comparison.nearness > rival.nearness:
        nearest[comparison.name] = comparison


def _check_options(label: Any, tolerance: Any) -> None:
    if not isinstance(label, str):
        raise TypeError(f"the label must be a string, not {show(label)}")
    if tolerance is None:
        return
    number = _plain_number(tolerance)
    if number is None or not 0 <= number < math.inf:
        raise ValueError(f"the tolerance must be a finite number from 0 up, not {show(tolerance)}")


def _plain_number(value: Any) -> Number | None:
    """The value as one of Python's own numbers, with no rounding. None if it is no number."""
    if getattr(value, "ndim", None) == 0:
        value = value.item()
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, Decimal):
        return _plain_number(Fraction(value)) if value.is_finite() else float(value)
    if isinstance(value, numbers.Rational):
        fraction = Fraction(int(value.numerator), int(value.denominator))
        return fraction.numerator if fraction.denominator == 1 else fraction
    return float(value) if isinstance(value, numbers.Real) else None


def _unwrapped(value: Any) -> Any:
    """An array as lists, whose `==` gives one boolean. Anything else as it is."""
    return value.tolist() if getattr(value, "ndim", 0) and hasattr(value, "tolist") else value


def _no_number(side: Any) -> str:
    message = f"wrm.at_most() compares numbers, but was given {show(side)}"
    if side is None:
        return f'{message}; if that is the cost of a case with no solution, assume="feasible"'
    return message


def _as_float(number: Fraction) -> float:
    if abs(number) > _FAR:
        return float(_FAR if number > 0 else -_FAR)
    return float(number)


def _labelled(label: str, sentence: str) -> str:
    return f"{label}: {sentence}" if label else sentence


def show_side(side: Number) -> str:
    """A side as a message shows it. A float loses the digits that are only rounding errors."""
    return f"{side:.12g}" if isinstance(side, float) else str(side)
