"""Random edits to a unit. One edit changes every copy of a part, so the members stay regular.

An edit need keep no invariant. If it leaves a unit without a source, or with a light-tree that is
no tree, `Pattern.member` refuses it, and the search goes on to another.

Each tuple is drawn from evenly, so a value that is listed twice is drawn twice as often.
"""

from random import Random

from wrm.properties.editing.patterns import repeats
from wrm.properties.editing.patterns.hubs import ALL_HUBS
from wrm.properties.editing.patterns.pattern import (
    BY_BOTH_ENDS,
    BY_HEAD,
    BY_TAIL,
    EACH,
    ONCE,
    ONE_TREE,
    Unit,
    UnitLink,
)
from wrm.properties.editing.patterns.repeats import WeightRule

_EDITS_AT_ONCE = (1, 1, 2)
# The relation `meeting` would join most copies of a node to themselves alone.
_RELATIONS_WITHIN_A_NODE = (
    repeats.nearest,
    repeats.every,
    repeats.widest,
    repeats.in_a_row,
    repeats.in_a_ring,
)
_RELATIONS = (repeats.meeting, *_RELATIONS_WITHIN_A_NODE)
_RULES = (repeats.shared, repeats.by_size, repeats.by_level, repeats.rising, repeats.falling)
_TWINS = (1, 1, 2, 3, 5, 10)
_TREE_ENDS = (ONE_TREE, BY_TAIL, BY_HEAD, BY_BOTH_ENDS)
# The chance that a reordered node lists its copies from last to first.
_BACKWARDS = 0.5


def mutate(unit: Unit, rng: Random) -> Unit:
    """A unit that is one random edit away, or two. One without links is left as it is."""
    if not unit.links:
        return unit
    for edit in rng.choices(_EDITS, k=rng.choice(_EDITS_AT_ONCE)):
        unit = edit(unit, rng)
    return unit


def change_rule(unit: Unit, rng: Random) -> Unit:
    """Change how the weight of one link goes from copy to copy, and that of its head with it."""
    rule: WeightRule = rng.choice(_RULES)
    place = rng.randrange(len(unit.links))
    link = unit.links[place]
    unit = unit.with_node(link.head, unit.nodes[link.head]._replace(rule=rule))
    return unit.with_links(place, link._replace(rule=rule))


def _regroup(unit: Unit, rng: Random) -> Unit:
    """Repeat one node in another way."""
    place = rng.randrange(len(unit.nodes))
    hub = rng.choice(ALL_HUBS)
    return unit.with_node(place, unit.nodes[place]._replace(grouping=hub.grouping, k=hub.k))


def _change_twins(unit: Unit, rng: Random) -> Unit:
    place = rng.randrange(len(unit.nodes))
    return unit.with_node(place, unit.nodes[place]._replace(twins=rng.choice(_TWINS)))


def _change_link(unit: Unit, rng: Random) -> Unit:
    """Change which copies one link joins, whether it runs both ways, or its light-tree."""
    place = rng.randrange(len(unit.links))
    link = unit.links[place]
    other_link = rng.choice(unit.links)
    tree = rng.choice([None, unit.unused_tree, other_link.tree])
    changed = (
        link._replace(relation=rng.choice(_RELATIONS)),
        link._replace(two_way=not link.two_way),
        link._replace(tree=tree, tree_ends=rng.choice(_TREE_ENDS)),
    )
    return unit.with_links(place, rng.choice(changed))


def _reorder(unit: Unit, rng: Random) -> Unit:
    """List the nodes, the links and the trees in another order, which breaks ties another way."""
    old_places = rng.sample(range(len(unit.nodes)), len(unit.nodes))
    new_place = {old: new for new, old in enumerate(old_places)}
    trees = unit.unused_tree
    new_tree = rng.sample(range(trees), trees)
    nodes = [unit.nodes[old]._replace(backwards=rng.random() < _BACKWARDS) for old in old_places]
    links = [
        link._replace(
            tail=new_place[link.tail],
            head=new_place[link.head],
            tree=None if link.tree is None else new_tree[link.tree],
        )
        for link in rng.sample(unit.links, len(unit.links))
    ]
    wanted = [new_place[old] for old in unit.wanted]
    return Unit(tuple(nodes), tuple(links), tuple(wanted), unit.directed)


def _add_link(unit: Unit, rng: Random) -> Unit:
    """Join two random nodes by a link with the weights of another."""
    tail, head = rng.choices(range(len(unit.nodes)), k=2)
    relation = rng.choice(_RELATIONS_WITHIN_A_NODE if tail == head else _RELATIONS)
    link = rng.choice(unit.links)._replace(
        tail=tail, head=head, relation=relation, tree=unit.unused_tree, tree_ends=BY_BOTH_ENDS
    )
    return unit._replace(links=(*unit.links, link))


def _drop_link(unit: Unit, rng: Random) -> Unit:
    # The other edits need a link to work on.
    if len(unit.links) == 1:
        return unit
    return unit.with_links(rng.randrange(len(unit.links)))


def _subdivide(unit: Unit, rng: Random) -> Unit:
    """Put a node before the head of a link. It hides the head, or makes the way dearer."""
    place = rng.randrange(len(unit.links))
    link = unit.links[place]
    middle = len(unit.nodes)
    weights = rng.choice(((0,), link.weights))
    tree = rng.choice((None, unit.unused_tree))
    first_half = link._replace(head=middle)
    second_half = UnitLink(
        middle, link.head, two_way=link.two_way, weights=weights, rule=link.rule, tree=tree
    )
    unit = unit.with_node(middle, unit.nodes[link.head]._replace(weights=weights))
    return unit.with_links(place, first_half, second_half)


def _add_destinations(unit: Unit, rng: Random) -> Unit:
    """Add destinations that some of the links into others serve too, and perhaps all at once."""
    model = unit.wanted[-1]
    place = len(unit.nodes)
    serving = [link for link in unit.links if link.leads_into(model)]
    how_many = rng.randint(min(1, len(serving)), len(serving))
    links = [
        link._replace(head=place, relation=rng.choice((link.relation, repeats.every)))
        for link in rng.sample(serving, how_many)
    ]
    grouping = rng.choice((ONCE, EACH, EACH)).grouping
    node = unit.nodes[model]._replace(grouping=grouping, k=1)
    wanted = list(unit.wanted)
    wanted.insert(rng.randint(1, len(wanted)), place)
    return Unit((*unit.nodes, node), (*unit.links, *links), tuple(wanted), unit.directed)


_EDITS = (
    _regroup,
    _regroup,
    _change_twins,
    change_rule,
    _change_link,
    _reorder,
    _add_link,
    _drop_link,
    _subdivide,
    _subdivide,
    _add_destinations,
)
