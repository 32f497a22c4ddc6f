"""Random edits to networks."""

from itertools import chain, pairwise
from random import Random

from wrm.model import Link
from wrm.properties.cases.names import random_names
from wrm.properties.editing.networks.editor import NetworkEditor


def _place(editor: NetworkEditor, link: Link, rng: Random) -> None:
    """Add a link: free, as a tree of its own, or as part of a tree that it touches."""
    editor.links.insert(rng.randint(0, len(editor.links)), link)
    choice = rng.random()
    if choice < 0.35:
        near = [g for g in editor.groups if link[0] in chain(*g.links)]
        if near:
            rng.choice(near).links.append(link)
    elif choice < 0.8:
        editor.new_group([link])


def add_link(editor: NetworkEditor, rng: Random) -> None:
    if len(editor.nodes) > 1:
        u, v = rng.sample(editor.nodes, 2)
        _place(editor, (u, v), rng)


def drop_link(editor: NetworkEditor, rng: Random) -> None:
    if editor.links:
        editor.drop_links([rng.choice(editor.links)])


def reverse_link(editor: NetworkEditor, rng: Random) -> None:
    """Turn a link round, or give it an opposite."""
    if editor.links:
        u, v = rng.choice(editor.links)
        if not editor.directed or rng.random() < 0.5:
            editor.drop_links([(u, v)])
        _place(editor, (v, u), rng)
        editor.inherit((v, u), (u, v))


def move_link(editor: NetworkEditor, rng: Random) -> None:
    """Plug one end of a link in elsewhere."""
    if editor.links:
        old = rng.choice(editor.links)
        node = rng.choice(editor.nodes)
        new = (old[0], node) if rng.random() < 0.5 else (node, old[1])
        _replace_link(editor, old, new)


def _replace_link(editor: NetworkEditor, old: Link, new: Link) -> None:
    """Give a link's place, light-tree and weight to another."""
    if group := editor.holder(old):
        group.links.append(new)
    editor.links[editor.links.index(old)] = new
    editor.inherit(new, old)
    if new != old:
        editor.free([old])


def subdivide_link(editor: NetworkEditor, rng: Random) -> None:
    if editor.links:
        editor.subdivide(rng.choice(editor.links), rng.choice((2, 2, 2, 2, 3, 4, 12)))


def bypass_link(editor: NetworkEditor, rng: Random) -> None:
    """Give a link a twin of another tree's, by way of a new node. Ties are where searches slip."""
    if editor.links:
        u, v = rng.choice(editor.links)
        (node,) = editor.new_nodes()
        editor.links += [(u, node), (node, v), (v, node)][: rng.randint(2, 3)]
        editor.new_group([(u, node)])
        rng.shuffle(editor.groups)


def add_node(editor: NetworkEditor, rng: Random) -> None:
    feeders = rng.sample(editor.nodes, min(len(editor.nodes), rng.choice((0, 1, 1, 2, 2, 2, 3))))
    (node,) = editor.new_nodes()
    for feeder in feeders:
        _place(editor, (feeder, node) if rng.random() < 0.8 else (node, feeder), rng)
    if feeders and rng.random() < 0.6:
        editor.destinations.append(node)


def clone_node(editor: NetworkEditor, rng: Random) -> None:
    """Add a node linked as another is. What misled the target once may mislead it twice."""
    editor.clone({rng.choice(editor.destinations or editor.nodes)})


def burst_node(editor: NetworkEditor, rng: Random) -> None:
    """Make a node a cluster of twins that a hub joins at no cost, or at little.

    At no cost the optimum stays as it was, but a target may pay for each twin.
    """
    node, known = rng.choice(editor.destinations or editor.nodes), len(editor.nodes)
    editor.clone({node}, rng.choice((1, 2, 2, 3)))
    members, weight = [node, *editor.nodes[known:]], rng.choice((0, 0, 1))
    (hub,) = editor.new_nodes()
    spokes = [(member, hub) for member in members]
    spokes += [(hub, member) for member in members] if editor.directed else []
    editor.links += spokes
    for part in (hub, *spokes):
        editor.price(part, weight)


def drop_node(editor: NetworkEditor, rng: Random) -> None:
    editor.drop_nodes([rng.choice(editor.nodes)])


def merge_nodes(editor: NetworkEditor, rng: Random) -> None:
    u, v = (
        rng.choice(editor.links)
        if editor.links and rng.random() < 0.6
        else rng.choices(editor.nodes, k=2)
    )
    editor.rename({v: u})


def plant_tree(editor: NetworkEditor, rng: Random) -> None:
    """Lay a new tree over some nodes, on new links or on links taken from other trees."""
    if len(editor.nodes) > 1:
        nodes = rng.sample(editor.nodes, rng.randint(2, min(len(editor.nodes), 6)))
        links = [(rng.choice(nodes[:at]), nodes[at]) for at in range(1, len(nodes))]
        editor.links += links
        editor.new_group(links)


def grow_tree(editor: NetworkEditor, rng: Random) -> None:
    if editor.groups:
        group = rng.choice(editor.groups)
        inside = {node for link in group.links for node in link}
        border = [(u, v) for u, v in editor.links if (u in inside) != (v in inside)]
        if border:
            link = rng.choice(border)
            editor.free([link])
            group.links.append(link)


def split_tree(editor: NetworkEditor, rng: Random) -> None:
    """Make one link, in a tree or free, a tree of its own."""
    if editor.links:
        editor.new_group([rng.choice(editor.links)])


def merge_trees(editor: NetworkEditor, rng: Random) -> None:
    if editor.groups:
        group = rng.choice(editor.groups)
        inside = {node for link in group.links for node in link}
        near = [
            other
            for other in editor.groups
            if other is not group and not inside.isdisjoint(chain(*other.links))
        ]
        if near:
            other = rng.choice(near)
            group.links, other.links = group.links + other.links, []


def reroot_tree(editor: NetworkEditor, rng: Random) -> None:
    """Move a tree's root, and turn its links to point away from there."""
    if not editor.groups or not (group := rng.choice(editor.groups)).links:
        return
    parents = {v: u for u, v in group.links}
    node = group.root = rng.choice(rng.choice(group.links))
    while editor.directed and node in parents:
        parent = parents.pop(node)
        group.links[group.links.index((parent, node))] = (node, parent)
        editor.links.append((node, parent))
        node = parent


def free_links(editor: NetworkEditor, rng: Random) -> None:
    """Free a whole tree, or one link of it."""
    if editor.groups and (links := rng.choice(editor.groups).links):
        editor.free(links if rng.random() < 0.5 else [rng.choice(links)])


def move_source(editor: NetworkEditor, rng: Random) -> None:
    if rng.random() < 0.5:
        editor.destinations.append(editor.source)
    editor.source = rng.choice(editor.nodes)


def move_destinations(editor: NetworkEditor, rng: Random) -> None:
    choice = rng.random()
    if editor.destinations and choice < 0.5:
        editor.destinations.pop(rng.randrange(len(editor.destinations)))
    if choice > 0.95:
        editor.destinations += editor.nodes
    elif choice > 0.25:
        editor.destinations.append(rng.choice(editor.nodes))


def shuffle(editor: NetworkEditor, rng: Random) -> None:
    """Reorder the lists, which is how ties come to be broken another way."""
    if not editor.directed:
        editor.turn([link for link in editor.links if rng.random() < 0.3])
        for group in editor.groups:
            group.links = [link if rng.random() < 0.7 else link[::-1] for link in group.links]
    for values in (editor.nodes, editor.links, editor.groups, editor.destinations):
        rng.shuffle(values)
    if editor.groups:
        rng.shuffle(rng.choice(editor.groups).links)


def rename(editor: NetworkEditor, rng: Random) -> None:
    """Rename the nodes and the trees: with numbers, with words, or with a mix of awkward names."""
    names = random_names(len(editor.nodes), rng)
    editor.rename(dict(zip(editor.nodes, names, strict=True)))
    # Ids that are also the names of nodes, or that are false, catch code that mixes them up.
    numbered = rng.random() < 0.3
    for number, group in enumerate(editor.groups):
        group.id = number if numbered else f"T{number + 1}"


def lengthen(editor: NetworkEditor, rng: Random) -> None:
    """Put a short path before the source or behind a destination, so that every route takes it.

    One of its links is in a tree. That is often an old tree, which a further link leads there.
    """
    nodes = editor.new_nodes(rng.choice((1, 2, 2, 3)))
    if editor.destinations and rng.getrandbits(1):
        path = list(pairwise([rng.choice(editor.destinations), *nodes]))
        editor.destinations.append(nodes[-1])
    else:
        path = list(pairwise([*nodes, editor.source]))
        editor.source = nodes[0]
    editor.links += path
    paid = rng.choice(path)
    trees = [group for group in editor.groups if group.links]
    if trees and rng.getrandbits(2):
        tree = rng.choice(trees)
        branch = (rng.choice(rng.choice(tree.links)), paid[0])
        editor.links.append(branch)
        tree.links += [branch, paid]
    else:
        editor.new_group([paid])


def chain_copies(editor: NetworkEditor, added: int, rng: Random) -> None:
    """Hang copies one behind another, so that what each adds to a cost or to a gap adds up.

    A copy starts at a destination of the one before, or else one link joins the two.
    """
    model = editor.copy()
    end = rng.choice(editor.destinations or editor.nodes)
    start = rng.choice(editor.nodes)
    is_linked = rng.getrandbits(1)
    last = end
    for _ in range(added):
        names = editor.absorb(model, {} if is_linked else {model.source: last})
        if is_linked:
            editor.links.append((last, names[start]))
        editor.destinations = [node for node in editor.destinations if node != last]
        editor.destinations += [names[node] for node in model.destinations]
        last = names[end]


def swap_ends(editor: NetworkEditor, rng: Random) -> None:
    """Exchange the heads of two links, which leaves every node its degree."""
    if len(editor.links) < 2:
        return
    first, second = rng.sample(editor.links, 2)
    (a, b), (c, d) = first, second if editor.directed or rng.getrandbits(1) else second[::-1]
    swapped = {first: (a, d), second: (c, b)}
    if a == d or c == b or not editor.spellings(editor.links).isdisjoint(swapped.values()):
        return
    for old, new in swapped.items():
        _replace_link(editor, old, new)


def add_free_link(editor: NetworkEditor, rng: Random) -> None:
    taken = editor.spellings(editor.links)
    absent = [(u, v) for u in editor.nodes for v in editor.nodes if u != v and (u, v) not in taken]
    editor.links += rng.sample(absent, min(1, len(absent)))


def drop_destination(editor: NetworkEditor, rng: Random) -> None:
    if len(editor.destinations) > 1:
        editor.destinations.remove(rng.choice(editor.destinations))


def switch_kind(editor: NetworkEditor, rng: Random) -> None:
    if rng.random() < 0.2:
        editor.switch_kind()


OF_GRAPHS = (
    *(add_link, drop_link, move_link, add_node, move_destinations) * 2,
    *(bypass_link, reverse_link, subdivide_link, clone_node, drop_node, merge_nodes, move_source),
    *(burst_node, shuffle),
)
OF_TREES = (split_tree, split_tree, plant_tree, grow_tree, merge_trees, reroot_tree, free_links)
