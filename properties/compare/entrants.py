"""Bringing the targets of a comparison to one problem, and to cases that they can all take."""

from collections.abc import Sequence
from dataclasses import replace

from wrm.errors import InputError
from wrm.model import Instance, Problem
from wrm.problems.loading import resolve
from wrm.problems.variants.settings import settings_for
from wrm.properties.cases.domain import DEFAULT_MAX_WEIGHT, Domain
from wrm.properties.judging.promise import Promise
from wrm.properties.judging.trial import Setup


def agree(
    setups: Sequence[Setup], given: Sequence[Problem] = (), *, directed: bool = False
) -> tuple[list[Setup], Domain]:
    """The setups on one problem, and the domain in which to draw cases for them.

    The problem is that of the `given` cases, or else the one that the options or the targets
    name. Built-in targets follow the others in that and in their weights, and beside others
    they keep their own bounds. Raises InputError if a target does not load, or if they disagree.
    """
    texts = setups[0].terms.get("extra")
    if texts:
        # Which extras there are is not known before the problem is.
        bare = [replace(each, terms={**each.terms, "extra": None}) for each in setups]
        agreed, domain = agree(bare, given, directed=directed)
        settings = settings_for(resolve(domain.reference), texts)
        agreed = [replace(each, terms={**each.terms, "extra": texts}) for each in agreed]
        return agreed, replace(domain, settings=settings)
    own = [setup for setup in setups if not setup.target.is_built_in]
    asked = setups[0].terms.get("problem")
    # A variant's case does not say where its rule is, so only the options or a target can.
    problem = asked or next((c.kind for c in given[:1] if not c.needs_code), None)
    promises = {}
    for setup in own or setups:
        promise, declared = _promise(_on(setup, problem))
        solves = resolve(declared).kind if declared and not asked else promise.problem
        if problem and (kind := resolve(problem).kind) != solves:
            raise InputError(f"{setup.target.name} solves {solves}, and the cases are {kind}")
        if promise.problem != Instance.kind or (declared and own):
            problem = promise.reference
        promises[setup.target] = promise
    kind, agreed = resolve(problem or Instance.kind).kind, [_on(each, problem) for each in setups]
    for setup in agreed:
        # One that declares nothing was loaded as a WRM target before the problem was known.
        if not setup.target.is_built_in and promises[setup.target].problem != kind:
            promises[setup.target] = _promise(setup)[0]
    chosen = [promise for promise in promises.values() if promise.problem == kind]
    limits = [promise.max_weight for promise in chosen]
    most = None if None in limits else min(filter(None, limits), default=0)
    for at, setup in enumerate(agreed):
        if setup.target.is_built_in:
            agreed[at] = _following(setup, _heaviest(given) if given else most, bool(own))
            chosen.append(_promise(agreed[at])[0])
    return agreed, _domain(problem or kind, most, chosen, directed)


def _on(setup: Setup, problem: str | None) -> Setup:
    is_default = problem in (None, Instance.kind)
    return setup if is_default else replace(setup, terms={**setup.terms, "problem": problem})


def _promise(setup: Setup) -> tuple[Promise, str | None]:
    """What a target is held to, and the problem that it declares."""
    with setup.open() as trial:
        if trial.promise.is_claim:
            raise InputError(f"{trial.name} is a claim, which has no cost to compare; use wrm fuzz")
        if trial.promise.is_online:
            raise InputError(f"{trial.name} is played as a policy; compare those with wrm simulate")
        return trial.promise, trial.runner.declared.get("problem")


def _heaviest(cases: Sequence[Problem]) -> int | None:
    weights = {weight for case in cases for weight in case.weights}
    return None if weights <= {1} else max(DEFAULT_MAX_WEIGHT, *weights)


def _following(setup: Setup, most: int | None, keeps_bound: bool) -> Setup:
    terms = dict(setup.terms)
    if terms.get("max_weight") is None:
        terms["max_weight"] = most
    if keeps_bound:
        terms["bound"] = None
    return replace(setup, terms=terms)


def _domain(problem: str, most: int | None, promises: Sequence[Promise], directed: bool) -> Domain:
    kinds = {promise.networks for promise in promises} - {"both"}
    networks = "directed" if directed or kinds == {"directed"} else "undirected"
    trees = min(filter(None, (promise.max_tree_nodes for promise in promises)), default=None)
    groups = [p.max_destinations for p in promises if p.max_destinations is not None]
    return replace(
        Domain(**Domain.checked(problem=problem, networks=networks)).for_given_cases(),
        max_tree_nodes=trees,
        max_destinations=min(groups, default=None),
        min_destinations=max(promise.min_destinations for promise in promises),
        max_weight=most,
        max_total=min(filter(None, (promise.max_total for promise in promises)), default=None),
    )
