"""Weighted instances, and the cases of any problem."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from random import Random
from typing import Any

from hypothesis import strategies as st

from wrm.model import Instance, Problem
from wrm.problems import SetCover
from wrm.problems.variants.variant import Variant
from wrm.properties import spaces
from wrm.properties.cases.domain import DEFAULT_MAX_WEIGHT, Domain
from wrm.properties.editing.editor import Editor
from wrm.properties.editing.sequences import under_rule
from wrm.properties.editing.sequences.from_instances import built_up
from wrm.properties.problems import description_of
from wrm.properties.strategies.arguments import InstanceOptions
from wrm.properties.strategies.covers import set_covers
from wrm.properties.strategies.events import SequenceOptions, sequence_editors
from wrm.properties.strategies.extras import draw_extras
from wrm.properties.strategies.general import instances
from wrm.properties.strategies.presentation import draw_awkward_names
from wrm.properties.strategies.weights import draw_weights


class _Unstated(int):
    """A default that can be told from the same number given by a caller."""


_UNSTATED = _Unstated(0)
_CASES_PER_EMPTY = 20
_SEEDS = st.binary(min_size=4, max_size=4)


def weighted(
    strategy: st.SearchStrategy[Any],
    max_weight: int = DEFAULT_MAX_WEIGHT,
    *,
    positive: bool = False,
) -> st.SearchStrategy[Any]:
    """The instances or problems of any strategy, with weights that bite.

    Each value has weights of one style: small ones with many ties, near-ties among large ones,
    very different scales, or values at the limits of number types. Some have zeros.

    Parameters
    ----------
    strategy : SearchStrategy
        Of instances, or of any of `wrm.problems`.
    max_weight : int, default 10**9
    positive : bool, default False
        If true, no weight is 0.

    Returns
    -------
    SearchStrategy
        Its weights shrink towards 1.

    Raises
    ------
    InputError
        If `max_weight` leaves no weight to draw.

    Examples
    --------
    >>> from wrm.properties.strategies import ring_instances, sample
    >>> rings = sample(weighted(ring_instances(), 5), 30, seed=1)
    >>> sorted({weight for ring in rings for weight in ring.weights})
    [0, 1, 2, 3, 4, 5]
    """
    domain = Domain(**Domain.checked(max_weight=max_weight, assume=["positive"] * positive))
    return _weighted(strategy, domain)


def problems(
    kind: Any,
    *,
    max_nodes: int = 12,
    max_destinations: int | None = None,
    max_weight: int = DEFAULT_MAX_WEIGHT,
    assume: str | Iterable[str] = (),
    awkward_names: bool = False,
    min_nodes: int = _UNSTATED,
    min_destinations: int = 0,
) -> st.SearchStrategy[Any]:
    """Cases of a problem, with weights as `weighted` draws them. Some have no solution.

    Parameters
    ----------
    kind : str or variant
        What --problem takes, or a function made with `wrm.variant`.
    max_nodes : int, default 12
        The most nodes, or sets.
    max_destinations : int, optional
        The most terminals, or elements. By default, `max_nodes`.
    max_weight : int, default 10**9
    assume : str or iterable of str, optional
        Any of "feasible", "connected", "positive" and "numbered". Cases are built to keep them.
    awkward_names : bool, default False
        Name the nodes or elements by strings and integers that do not sort.
    min_nodes, min_destinations : int, optional
        By default, the least that the problem allows, short of an empty case. With
        `min_nodes=0`, the empty case of a covering problem is drawn too.

    Returns
    -------
    SearchStrategy
        Of one of `wrm.problems`, of `wrm.Instance`, or of `wrm.online.EventSequence`.

    Raises
    ------
    InputError
        For an unknown name, or a limit that no case could keep.

    Examples
    --------
    >>> import networkx as nx
    >>> from wrm.properties.strategies import sample
    >>> cases = sample(problems("steiner", assume="connected"), 30, seed=1)
    >>> all(nx.is_connected(case.to_networkx()) for case in cases)
    True
    """
    limits: dict[str, Any] = {"min_destinations": min_destinations}
    if min_nodes is not _UNSTATED:
        limits["min_nodes"] = min_nodes
    if max_destinations is not None:
        limits["max_destinations"] = max_destinations
    fields = Domain.checked(
        problem=kind, max_nodes=max_nodes, max_weight=max_weight, assume=assume, **limits
    )
    domain = Domain(**fields)
    cases = within(domain, max_nodes, awkward_names)
    if domain.empty_case is None:
        return cases
    empty = st.just(domain.empty_case)
    return st.integers(0, _CASES_PER_EMPTY).flatmap(lambda lot: cases if lot else empty)


def within(domain: Domain, extent: int, awkward_names: bool) -> st.SearchStrategy[Any]:
    """Cases that a domain admits."""
    description = description_of(domain.problem)
    definition, space = description.definition, description.space
    if (least := max(domain.min_nodes, domain.min_destinations)) > extent // 2 + 1:
        # High lower limits must still leave a choice of sizes.
        extent = (
            max(extent, least + extent // 2) if domain.max_nodes is None else max(extent, least)
        )
    if isinstance(definition, Variant) and definition.base:
        bases = within(replace(domain, problem=definition.base), extent, awkward_names)
        # Extras under which the rule allows nothing are drawn again, and that seldom fails.
        return _with_extras(bases, definition, domain).filter(domain.admits)
    if domain.is_online:
        return _sequences_within(domain, extent, awkward_names)
    if space.on_network is not None:
        is_wrm = definition.case_type is Instance
        # In the other problems the source may count as a terminal, so `fit` sees to their number.
        least = domain.min_destinations if is_wrm else 0
        networks = instances(
            _directed(domain),
            max_nodes=domain.node_cap(extent),
            max_destinations=domain.max_destinations,
            max_tree_nodes=domain.max_tree_nodes,
            awkward_names=awkward_names,
            min_nodes=domain.min_nodes,
            min_destinations=least,
        )
        if is_wrm and domain.max_weight is None and not domain.assume:
            return networks
        return _fitted(networks.map(partial(space.on_network, domain)), domain, extent)
    if issubclass(definition.case_type, SetCover):
        elements = min(extent, domain.max_destinations or extent)
        covers = set_covers(max_elements=elements, max_sets=domain.node_cap(extent))
        return _fitted(_named(covers.map(description.adopt), awkward_names), domain, extent)
    # A problem of another shape has no strategy of its own, so its cases come from the search's.
    fresh = st.builds(space.fresh, st.just(domain), st.integers(1, extent), _SEEDS.map(Random))
    return _fitted(fresh, domain, extent)


def _directed(domain: Domain) -> bool | None:
    return domain.kinds[0] if len(domain.kinds) == 1 else None


def _sequences_within(domain: Domain, extent: int, awkward_names: bool) -> st.SearchStrategy[Any]:
    """Traffic that fragments, and now and then a WRM instance that is built up by events."""
    most_nodes = max(domain.node_cap(extent), domain.min_nodes)
    shared = InstanceOptions(_directed(domain), domain.max_destinations, None, awkward_names)
    traffic = sequence_editors(SequenceOptions(shared, most_nodes, domain.min_nodes), domain)
    posed = instances(
        shared.directed,
        # Building an instance up takes two more nodes.
        max_nodes=max(2, most_nodes - 2),
        max_destinations=domain.max_destinations,
        awkward_names=awkward_names,
        min_destinations=1,
    )
    built = posed.map(lambda instance: under_rule(built_up(instance), domain))
    editors = st.sampled_from((traffic, traffic, built)).flatmap(lambda chosen: chosen)
    return _fitted(editors, replace(domain, max_weight=None), extent).filter(domain.admits)


@st.composite
def _with_extras(
    draw: st.DrawFn, bases: st.SearchStrategy[Any], variant: Variant, domain: Domain
) -> Problem:
    editor = spaces.space_of(variant.kind).edit(draw(bases))
    draw_extras(draw, editor, domain)
    case: Problem = editor.build_in(domain)
    return case


@st.composite
def _named(draw: st.DrawFn, covers: st.SearchStrategy[Any], awkward_names: bool) -> Editor:
    editor: Any = spaces.edit(draw(covers))
    size = len(editor.elements)
    names = draw_awkward_names(draw, size) if awkward_names else range(size)
    editor.rename(dict(zip(editor.elements, names, strict=True)))
    named: Editor = editor
    return named


@st.composite
def _fitted(
    draw: st.DrawFn, editors: st.SearchStrategy[Any], domain: Domain, extent: int
) -> Problem:
    editor = draw(editors)
    # Fitting may add links or sets, so it comes first, or their weights would hang on its seed.
    case = spaces.fit(editor, domain, extent, Random(draw(_SEEDS)))
    if domain.max_weight is None:
        return case
    editor = spaces.edit(case)
    editor.reweigh(draw_weights(draw, editor.shares(), *domain.weight_range))
    weighted_case: Problem = editor.build_in(domain)
    return weighted_case


@st.composite
def _weighted(draw: st.DrawFn, cases: st.SearchStrategy[Any], domain: Domain) -> Problem:
    case = draw(cases)
    editor = spaces.edit(case)
    editor.reweigh(draw_weights(draw, editor.shares(), *domain.weight_range))
    built: Any = editor.build()
    if positions := getattr(case, "positions", None):
        built = built.replace(positions=positions)
    result: Problem = built
    return result
