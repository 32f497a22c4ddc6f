"""The spaces of the problems on networks."""

from dataclasses import replace
from functools import partial
from typing import Any

from wrm.properties.editing.editor import Pass, Space
from wrm.properties.editing.networks import fresh, hard, mutations, passes, plain
from wrm.properties.editing.networks.editor import NetworkEditor
from wrm.properties.editing.networks.graphs import GraphEditor
from wrm.properties.editing.patterns import forms
from wrm.properties.editing.patterns.drawing import Style

REROUTING: Space[Any] = Space(
    edit=NetworkEditor,
    fresh=fresh.loaded_network,
    hard=hard.crossing_trees,
    plain=plain.network,
    on_network=fresh.unweighed,
    mutations=(*mutations.OF_GRAPHS, *mutations.OF_TREES, mutations.switch_kind),
    cuts=(mutations.merge_nodes, mutations.drop_node),
    widen=mutations.add_free_link,
    relax=mutations.drop_destination,
    shuffle=mutations.shuffle,
    rename=mutations.rename,
    pattern_form=forms.as_rerouting,
    pattern_style=Style(),
    passes=(*passes.OF_GRAPHS, *passes.OF_TREES),
    tidying=(passes.plain_order, passes.plain_ids, passes.with_letters),
    twinnings=passes.twinnings,
    plainer_name=passes.each_name,
    sort_names=passes.sort_names,
    detail=lambda instance: sum([len(tree.links) for tree in instance.trees]),
    extensions=(*[mutations.lengthen] * 3, mutations.add_free_link, mutations.swap_ends),
    chain=mutations.chain_copies,
)


def graph_space(blank: GraphEditor, *more_passes: Pass[Any]) -> Space[Any]:
    """The space of a problem on graphs without light-trees, given an editor of any one case."""
    return replace(
        REROUTING,
        edit=type(blank),
        fresh=partial(fresh.graph, blank),
        hard=partial(hard.terminals_apart, blank),
        plain=partial(plain.graph, blank),
        on_network=partial(fresh.graph_like, blank),
        mutations=mutations.OF_GRAPHS,
        pattern_form=blank.pattern_form,
        pattern_style=blank.pattern_style,
        passes=(*passes.OF_GRAPHS, *more_passes),
        tidying=(passes.plain_order, passes.with_numbers),
        detail=lambda _: 0,
        extensions=(mutations.swap_ends,),
    )
