"""A claim: a function of one case, which raises an AssertionError where the case refutes it."""

import inspect
import traceback
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from wrm.comparisons import Refuted, Sides, recording
from wrm.declaration import SetAside, declare, declared_by
from wrm.hypothesis_calls import as_in_a_hypothesis_test

Body = Callable[..., Any]

#: The terms of `declare` that concern an algorithm's answer, which a claim does not give.
TERMS_OF_ANSWERS = ("bound", "strict", "may_block")
_ATTRIBUTE = "_wrm_claim"
_LONGEST_MESSAGE = 300


@dataclass(frozen=True)
class StatedClaim:
    """`body` is the function as its author wrote it, and `terms` are as those of `declare`."""

    body: Body
    statement: str
    terms: Mapping[str, Any]


class Failure(NamedTuple):
    """Why a case refutes a claim.

    `cause` is the same on every case that fails the same assertion: its label, or else its place.
    `comparison` is None unless two numbers were compared.
    """

    cause: str
    message: str
    label: str = ""
    comparison: Sides | None = None


class ClaimOutcome(NamedTuple):
    """What came of a claim on one case, as plain data.

    `comparisons` has the nearest to failing of each name, a failed one included. A case that was
    set aside has none, since the claim says nothing of it.
    """

    comparisons: tuple[Sides, ...] = ()
    failure: Failure | None = None
    set_aside: bool = False


def claim(problem: Any = "wrm", **limits: Any) -> Callable[[Body], Body]:
    """Make a function of one case into a claim, which wrm tries to refute.

    The function states the claim with `at_most`, `equal` or `assert`, and the first line of its
    docstring says it in words. `wrm fuzz file.py:name` searches for a case on which it fails.

    Parameters
    ----------
    problem : str or variant, optional
        The problem whose cases the function takes.
    **limits
        Which cases it is given, as for `declare`: `networks`, `max_nodes`, `assume` and so on.

    Returns
    -------
    decorator
        The function can still be called on a case. pytest collects it if its name starts with
        `test_`.

    Examples
    --------
    >>> import wrm
    >>> @claim("set-cover", assume="feasible", max_weight=1)
    ... def a_set_for_each_element_is_enough(case):
    ...     wrm.at_most(wrm.oracles.solve(case).cost, case.size.k)
    """
    is_variant = hasattr(problem, "definition")
    if inspect.isfunction(problem) and not is_variant and not limits:
        # This is `@wrm.claim` with no brackets.
        return claim()(problem)
    for name in TERMS_OF_ANSWERS:
        if name in limits:
            raise TypeError(f"claim() takes no {name}, since a claim gives no answer to judge")
    try:
        declared = declare(problem=problem, **limits)
    except TypeError as error:
        raise TypeError(str(error).replace("declare()", "claim()")) from None

    def attach(body: Body) -> Body:
        _check_is_plain(body)
        declared_below = declared_by(body)
        terms = declared_below | declared_by(declared(body))
        statement = (inspect.getdoc(body) or "").partition("\n")[0]
        setattr(body, _ATTRIBUTE, StatedClaim(body, statement, terms))
        return declare(**terms)(body)

    return attach


def _check_is_plain(body: Body) -> None:
    # To call such a function runs none of its code, so every case would pass.
    lazy = (inspect.isgeneratorfunction, inspect.iscoroutinefunction, inspect.isasyncgenfunction)
    if any(is_lazy(body) for is_lazy in lazy):
        raise TypeError(f"the claim {body.__name__} must be a plain function: no yield or async")


def claim_of(function: object) -> StatedClaim | None:
    """The claim that a function states, or None if it is no claim."""
    found = getattr(function, _ATTRIBUTE, None)
    return found if isinstance(found, StatedClaim) else None


def evaluate(stated: StatedClaim, case: Any) -> ClaimOutcome:
    """Try a claim on a case. Any exception but an assertion's or an assumption's is let through."""
    with recording() as nearest:
        try:
            with as_in_a_hypothesis_test():
                returned = stated.body(case)
        except SetAside:
            return ClaimOutcome(set_aside=True)
        except AssertionError as error:
            failure: Failure | None = failure_of(error)
        else:
            failure = RETURNED_FALSE if _is_false(returned) else None
    if failure and failure.comparison:
        nearest[failure.comparison.name] = failure.comparison
    return ClaimOutcome(tuple(nearest.values()), failure)


# Whoever writes `return a <= b` means a claim, and to ignore the value would be a false pass.
RETURNED_FALSE = Failure("returned False", "it returned False")


def _is_false(returned: Any) -> bool:
    # A comparison of NumPy's gives a boolean of its own, or an array of them.
    is_numpy_boolean = getattr(getattr(returned, "dtype", None), "kind", None) == "b"
    return not returned.all() if is_numpy_boolean else returned is False


def failure_of(error: AssertionError) -> Failure:
    """An assertion that failed in a claim, as plain data."""
    if isinstance(error, Refuted) and error.comparison:
        return Failure(error.comparison.name, str(error), error.label, error.comparison)
    frames = traceback.extract_tb(error.__traceback__)
    # As for pytest, a helper such as `assert_correct` hides its frame, so its caller is named.
    stack = [each for each, _ in traceback.walk_tb(error.__traceback__)]
    while len(frames) > 1 and stack.pop().f_locals.get("__tracebackhide__"):
        frames.pop()
    frame = frames[-1]
    place = f"{Path(frame.filename).name}, line {frame.lineno}"
    label = error.label if isinstance(error, Refuted) else ""
    said = str(error).strip().partition("\n")[0][:_LONGEST_MESSAGE]
    if not said:
        said = f"`{frame.line}` failed" if frame.line else "an assertion failed"
    return Failure(label or place, f"{said} ({place})", label)
