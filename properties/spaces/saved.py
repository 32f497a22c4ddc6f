"""Which stored cases a target is given, and in what form."""

from pathlib import Path

from wrm import corpus
from wrm.errors import InputError
from wrm.model import Problem
from wrm.model.problem import ruled_part
from wrm.problems import definition_of, rules_of
from wrm.problems.loading import as_problem
from wrm.problems.rules import Classic
from wrm.problems.variants.case import UNNAMED
from wrm.problems.variants.settings import extras_from
from wrm.properties import spaces
from wrm.properties.cases.domain import Domain


def fitted(path: Path, case: Problem, domain: Domain) -> tuple[Problem | None, str | None]:
    """A file's case as one of a domain, or None; and what rules it out, if the user should know.

    A built-in case is mended to fit. A user's own case is never changed, beyond being given to the
    domain's problem if that is a variant or a copy of the case's own, and the extras that it lacks
    if the domain fixes them.
    """
    if not {corpus.BUILT_IN, corpus.WEIGHTED}.isdisjoint(path.parents):
        return spaces.built_in(case, domain), None
    if isinstance(case, Classic) and not domain.leeway:
        # Asides are no part of the problem, and this target is sent no file that could hold them.
        case = case.with_asides(())
    ruled = ruled_part(case)
    problem = domain.rule or domain.problem
    is_same_sort = domain.is_online == (ruled is not case)
    if is_same_sort and (not case.needs_code or ruled.kind in (problem, UNNAMED)):
        try:
            extras = extras_from(domain.settings, case) | rules_of(ruled).keywords()
            case = as_problem(case, problem, **extras)
        except InputError as error:
            if definition_of(problem).base:
                return None, f"--problem {problem}: {error}"
    misfit = domain.for_given_cases().misfit(case)
    return None if misfit else case, misfit
