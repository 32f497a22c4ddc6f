"""Drawing, editing and listing the cases of any problem, through its registered description."""

from dataclasses import replace
from random import Random
from typing import Any

from wrm.model import Problem
from wrm.problems import definition_of
from wrm.problems.rules import asides_of
from wrm.properties.cases.domain import Domain
from wrm.properties.editing import oddities, weights
from wrm.properties.editing.editor import Editor, Space
from wrm.properties.editing.sequences import under_rule
from wrm.properties.problems import description_of

# A run of one edit moves a count far, which mixed edits would cancel out.
_IN_A_RUN, _RUN = 0.12, (3, 10)
_EDITS = (1, 1, 1, 2, 2, 3, 5)
_WEIGHTS_ALONE, _WEIGHTS_TOO = 0.35, 0.25
_RENAMED, _RENAMED_FRESH = 0.08, 0.3


def space_of(kind: str) -> Space[Any]:
    """How a problem's cases are drawn and edited. Raises InputError for an unknown problem."""
    return description_of(kind).space


def edit(case: Problem) -> Editor:
    """An editor that starts from a case."""
    editor: Editor = space_of(case.kind).edit(case)
    return editor


def fresh(domain: Domain, extent: int, rng: Random) -> Editor:
    """A random case, to be fitted."""
    space = space_of(domain.problem)
    editor: Editor = space.fresh(domain, extent, rng)
    if rng.random() < _RENAMED_FRESH:
        space.shuffle(editor, rng)
        space.rename(editor, rng)
    oddities.vary(editor, domain.leeway_left, rng)
    return editor


def upper_extents(domain: Domain, most: int) -> range:
    """The extents from a third of `most` up to it, as far as a domain's limits allow.

    A smaller case has no room for a core that reductions leave.
    """
    lowest_allowed = max(2, domain.min_nodes, domain.min_destinations)
    most = max(lowest_allowed, min(most, domain.ceiling or most))
    return range(max(lowest_allowed, most // 3), most + 1)


def mutate(case: Problem, domain: Domain, rng: Random, mate: Problem | None = None) -> Editor:
    """A case a few random edits away from another, perhaps joined with `mate`, to be fitted."""
    space, editor = space_of(case.kind), edit(case)
    if mate is not None and mate.directed == case.directed:
        editor.join(edit(mate))
    choice = 1.0 if domain.max_weight is None else rng.random()
    if choice >= _WEIGHTS_ALONE:
        in_a_run = rng.random() < _IN_A_RUN
        run = [rng.choice(space.mutations)] * rng.randint(*_RUN) if in_a_run else []
        for mutation in run or rng.choices(space.mutations, k=rng.choice(_EDITS)):
            mutation(editor, rng)
    if choice < _WEIGHTS_ALONE + _WEIGHTS_TOO:
        weights.mutate(editor, domain, rng)
    if rng.random() < _RENAMED:
        space.rename(editor, rng)
    oddities.vary(editor, domain.leeway_left, rng)
    return editor


def fit(editor: Editor, domain: Domain, extent: int, rng: Random) -> Problem:
    """Build a case that the domain admits, of at most that extent, by random repairs."""
    editor.keep_to(domain)
    editor.cut(domain, extent, rng)
    for name in ("connected", "feasible"):
        if name in domain.assume:
            editor.connect(name == "connected", rng)
    if domain.max_weight is not None:
        weights.fill(editor, domain, rng)
    return editor.build_in(domain)


def conform(case: Problem, domain: Domain, rng: Random) -> Problem:
    """The case itself if the domain admits it, and otherwise one like it that it does."""
    if domain.admits(case):
        return case
    editor = edit(case)
    if domain.max_weight is None:
        editor.forget_weights()
    return fit(editor, domain, max(2, case.size.extent), rng)


def with_oddities(case: Problem, domain: Domain, rng: Random) -> Problem:
    """The case with some of what its contest's files may hold. The domain must have leeway left."""
    editor = edit(case)
    oddities.add(editor, domain.leeway_left, rng)
    return editor.build_in(domain)


def built_in(case: Problem, domain: Domain) -> Problem | None:
    """One of wrm's own cases, fitted to a domain. None if it is outside the domain's limits.

    A case that breaks an assumption may still be a good trap once it is mended.
    """
    if domain.is_online:
        return _as_sequence(case, domain)
    own = definition_of(domain.problem)
    if not issubclass(definition_of(own.base or own.kind).case_type, type(case)):
        return None
    adopted = description_of(domain.problem).adopt(case)
    if adopted is None or not replace(domain, assume=frozenset(), settings=()).admits(adopted):
        return None
    return conform(adopted, domain, Random(0))


def _as_sequence(case: Problem, domain: Domain) -> Problem | None:
    sequence = description_of(domain.problem).adopt(case)
    plain = replace(domain, assume=frozenset(), settings=(), rule=None)
    if sequence is None or not plain.admits(sequence):
        return None
    editor = under_rule(space_of(domain.problem).edit(sequence), domain)
    return fit(editor, domain, sequence.size.extent, Random(0))


def simplest(domain: Domain) -> Problem:
    """A case of one link, or of one set."""
    editor = space_of(domain.problem).fresh(domain, 2, Random(0))
    editor.forget_weights()
    wanted = replace(domain, max_weight=domain.max_weight and 1).assuming(["feasible"])
    return fit(editor, wanted, 2, Random(0))


def size(case: Problem) -> tuple[int, ...]:
    """What shrinking lowers, the weightiest first."""
    n, m, k, t, _ = case.size
    detail = space_of(case.kind).detail(case)
    return (
        case.size.extent,
        m,
        k,
        n,
        t,
        detail,
        len(asides_of(case)),
        weights.complexity(case.weights),
    )
