"""Checking a problem's own code, such as a variant's rule, before any target is blamed."""

import contextlib
from collections.abc import Callable, Iterator
from dataclasses import replace
from random import Random

from wrm.errors import VariantError
from wrm.model import Problem
from wrm.properties import spaces
from wrm.properties.cases.domain import Domain
from wrm.properties.problems import description_of
from wrm.properties.shrinking.shrinker import shrink

# The extents of the cases that are audited, and how many there are of each.
_EXTENTS, _EACH = range(2, 7), 30
_SHRINK_SECONDS = 3.0

_PASSED: list[tuple[object, Domain]] = []


@contextlib.contextmanager
def audited(domain: Domain) -> Iterator[None]:
    """Audit the problem on small cases, and then run a block that judges a target on it.

    Raises VariantError, with as small a case as can be found, whenever the problem is at fault.
    """
    if domain.rule is not None:
        # The rule of a policy's trees is tried on the instances that it was written for.
        domain = replace(domain, problem=domain.rule, rule=None, min_nodes=1, min_destinations=0)
    description = description_of(domain.problem)
    if (audit := description.audit) is None:
        yield
        return
    try:
        if (description.definition, domain) not in _PASSED:
            rng = Random(0)
            for extent in sorted([*_EXTENTS] * _EACH):
                audit(spaces.fit(spaces.fresh(domain, extent, rng), domain, extent, rng), None)
            _PASSED.append((description.definition, domain))
        yield
    except VariantError as error:
        raise _smallest(error, lambda case: audit(case, None), domain) from None


def _smallest(
    error: VariantError, audit: Callable[[Problem], None], domain: Domain
) -> VariantError:
    found = {error.case: error}

    def recurs(case: Problem) -> bool:
        try:
            audit(case)
        except VariantError as again:
            found[case] = again
            return again.cause == error.cause
        return False

    if error.case is None:
        return error
    # To find out whether a case is feasible would ask the faulty rule.
    lenient = replace(domain.for_given_cases(), assume=domain.assume - {"feasible"})
    return found[shrink(error.case, recurs, lenient, _SHRINK_SECONDS, costly=True)]
