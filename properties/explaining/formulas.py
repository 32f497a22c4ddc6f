"""Fitting formulas in i to rational numbers, such as the costs on the members of a family.

A formula is a sum of a few terms, with rational coefficients. The arithmetic is exact, so a
formula fits or it does not: one that is nearly right would be a false statement in a report.

Any n terms can be fitted to n values. So a formula counts only if more values confirm it.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction

#: The terms that a formula in i may have, the slowest to grow first.
_TERMS: dict[str, Callable[[int], int]] = {
    "1": lambda i: 1,
    "i": lambda i: i,
    "i**2": lambda i: i**2,
    "2**i": lambda i: 2**i,
    "i * 2**i": lambda i: i * 2**i,
    "3**i": lambda i: 3**i,
}
# The sums that are tried, the plainest first. Repeating, pairing and doubling parts give these.
_FORMS = (
    ("1",),
    ("1", "i"),
    ("1", "2**i"),
    ("1", "3**i"),
    ("1", "i", "i**2"),
    ("1", "i", "2**i"),
    ("1", "2**i", "i * 2**i"),
)
#: A formula must hold on so many more values than it takes to fit it. One could be chance.
CONFIRMATIONS = 2
# A float within this share of a fraction, whose denominator is up to this, stands for it.
# Beside a zero, of which no share is anything, it is the distance.
_ROUNDING = 1e-11
_PLAIN_DENOMINATOR = 10_000

#: The coefficient of each term that has one.
Formula = dict[str, Fraction]


def as_fraction(number: float | Fraction) -> Fraction:
    """The number, or for a float the plain fraction that it is a rounding of, if there is one."""
    exact = Fraction(number)
    if not isinstance(number, float):
        return exact
    plain = exact.limit_denominator(_PLAIN_DENOMINATOR)
    is_rounding = math.isclose(plain, number, rel_tol=_ROUNDING, abs_tol=_ROUNDING)
    return plain if is_rounding else exact


def solve(terms: Sequence[str], rows: Sequence[Sequence[int | Fraction]]) -> Formula | None:
    """The coefficients by which the terms' values in every row add up to the row's last entry.

    This is Gauss-Jordan elimination. A term that the rows leave free gets no coefficient.
    """
    remaining = [list(map(as_fraction, row)) for row in rows]
    pivots: dict[str, list[Fraction]] = {}
    for column, term in enumerate(terms):
        chosen = next((row for row in remaining if row[column]), None)
        if chosen is None:
            continue
        pivot = [entry / chosen[column] for entry in chosen]
        for row in (*remaining, *pivots.values()):
            factor = row[column]
            row[:] = [own - factor * entry for own, entry in zip(row, pivot, strict=True)]
        pivots[term] = pivot
    # Every term is now gone from the remaining rows, so each says that 0 is its last entry.
    if any(row[-1] for row in remaining):
        return None
    return {term: row[-1] for term, row in pivots.items() if row[-1]}


def fit(values: Mapping[int, int | Fraction]) -> Formula | None:
    """The plainest formula that the first few values fix, and that all the others confirm.

    >>> written(fit({1: 1, 2: 3, 3: 6, 4: 10, 5: 15}))
    '(i**2 + i) // 2'
    """
    for terms in _FORMS:
        if len(values) < len(terms) + CONFIRMATIONS:
            continue
        rows = [[*(_TERMS[term](i) for term in terms), value] for i, value in values.items()]
        formula = solve(terms, rows)
        if formula is not None:
            return formula
    return None


def fit_falling(values: Mapping[int, int | Fraction]) -> str | None:
    """An expression for values that fall to 0 as one over a formula, as an LP's bound may.

    >>> fit_falling({i: Fraction(12, i + 3) for i in range(1, 6)})
    '12 / (i + 3)'
    """
    if min(values.values()) <= 0:
        return None
    inverse = fit({i: 1 / Fraction(value) for i, value in values.items()})
    if inverse is None or not grows(inverse):
        return None
    scale = math.lcm(*[coefficient.denominator for coefficient in inverse.values()])
    divisor = written({term: coefficient * scale for term, coefficient in inverse.items()})
    return f"{scale} / ({divisor})" if " " in divisor else f"{scale} / {divisor}"


def grows(formula: Formula) -> bool:
    """Whether a formula rises past every bound."""
    fastest = max(formula, key=list(_TERMS).index, default="1")
    return fastest != "1" and formula[fastest] > 0


def written(formula: Formula, *, whole: bool = True) -> str:
    """A Python expression for a formula. If its values are `whole`, those of the text are ints."""
    divisor = math.lcm(*[coefficient.denominator for coefficient in formula.values()])
    text = ""
    for term, coefficient in reversed(formula.items()):
        product = _product(abs(coefficient * divisor), term)
        if text:
            text += f" - {product}" if coefficient < 0 else f" + {product}"
        else:
            text = f"-{product}" if coefficient < 0 else product
    if divisor > 1:
        numerator = text if len(formula) == 1 else f"({text})"
        return f"{numerator} {'//' if whole else '/'} {divisor}"
    return text or "0"


def _product(factor: Fraction, term: str) -> str:
    if term == "1":
        return str(factor)
    return term if factor == 1 else f"{factor} * {term}"


def limit(cost: Formula, optimum: Formula) -> float:
    """What cost / optimum tends to as i grows: the ratio of the fastest-growing terms."""
    fastest = max([*cost, *optimum], key=list(_TERMS).index)
    if fastest not in optimum:
        return math.inf
    return float(cost.get(fastest, 0) / optimum[fastest])
