"""The space of sequences of events."""

from collections.abc import Callable
from random import Random
from typing import Any

from wrm.model import Instance
from wrm.problems import definition_of
from wrm.problems.sequences.case import EventSequence
from wrm.problems.sequences.events import Arrival
from wrm.problems.variants.variant import Variant
from wrm.properties.cases.domain import Domain
from wrm.properties.editing import variants
from wrm.properties.editing.editor import Space
from wrm.properties.editing.extras import Extras
from wrm.properties.editing.networks import REROUTING
from wrm.properties.editing.sequences import fresh, from_instances, mutations, passes
from wrm.properties.editing.sequences.editor import SequenceEditor

_Generator = Callable[[Domain, int, Random], SequenceEditor]

# An instance that is built up by events gets two more nodes.
_ADDED_NODES = 2
# Events take a link's filler in and out again, so only a small instance can be built up exactly.
_MOST_HARD_NODES = 14


def edit(case: EventSequence) -> SequenceEditor:
    """An editor that starts from a sequence."""
    editor = SequenceEditor(case.nodes, case.links, case.wavelengths, case.directed, case.events)
    if case.needs_code:
        editor.extras = _extras(case.network.kind)
        editor.extras.values = variants.values_of(case.network)
    return editor


def under_rule(editor: SequenceEditor, domain: Domain) -> SequenceEditor:
    """The editor, given open extras if the domain's trees are lit under a variant."""
    if domain.rule is not None:
        editor.extras = _extras(domain.rule)
    return editor


def _extras(kind: str) -> Extras:
    variant = definition_of(kind)
    assert isinstance(variant, Variant)
    return Extras(variant, easing=(mutations.add_link,))


def _with_extras(generator: _Generator) -> _Generator:
    return lambda domain, extent, rng: under_rule(generator(domain, extent, rng), domain)


def _hard(domain: Domain, extent: int, rng: Random) -> SequenceEditor:
    """A WRM instance that is hard, or only loaded, built up by events."""
    generator = rng.choice([REROUTING.hard or REROUTING.fresh, REROUTING.fresh])
    nodes = max(2, min(extent - _ADDED_NODES, rng.randint(4, _MOST_HARD_NODES)))
    instance = generator(Domain(networks=domain.networks), nodes, rng).build()
    assert isinstance(instance, Instance)
    return from_instances.built_up(instance)


def _detail(case: EventSequence) -> int:
    groups = sum(len(event.destinations) for event in case.events if isinstance(event, Arrival))
    # A wavelength fewer is a panel fewer to read, which is worth any longer requests.
    return case.wavelengths * 10**6 + groups + variants.rank_of_extras(case.network)


SEQUENCES: Space[Any] = Space(
    edit=edit,
    fresh=_with_extras(fresh.fragmented),
    hard=_with_extras(_hard),
    plain=_with_extras(fresh.uniform_traffic),
    on_network=lambda domain, instance: under_rule(from_instances.built_up(instance), domain),
    mutations=(*mutations.ALL, variants.change_extra),
    cuts=(mutations.merge_nodes, mutations.drop_node),
    widen=mutations.add_link,
    relax=mutations.drop_destination,
    shuffle=mutations.shuffle,
    rename=mutations.rename,
    items=lambda editor: editor.events,
    shortcuts=(passes.other_traffic,),
    passes=(*passes.ALL, variants.plainer_extras),
    tidying=(passes.plain_order, passes.plain_ids, passes.plain_names),
    plainer_name=passes.each_name,
    sort_names=passes.sort_names,
    detail=_detail,
)
