"""A WRM instance, built up by events, so that a policy meets it in Phase 2.

There are two wavelengths. The instance's trees come to lie on one, and the other stays vacant on
their links, so all are tunable. The request must be kept off the vacant wavelength. So it comes
from a new node, whose only link to the old source is held there by a tree that cannot be moved.

A policy chooses its own routes. To force a tree onto its links, every link is first taken by a
*filler*, a request between its ends, and a tree arrives just after its own links' fillers have
left. The result is the very instance for any policy that takes the first wavelength that serves,
in some fixed order, and the fewest hops. For another it is only a busy network.
"""

from wrm.model import Instance, Link
from wrm.properties.editing.sequences.editor import MOST_EVENTS, SequenceEditor

# The events that keep the request off the vacant wavelength, and the request itself.
_FIXED_EVENTS = 3


def built_up(instance: Instance) -> SequenceEditor:
    """A sequence whose last request poses the instance, on two more nodes."""
    editor = SequenceEditor(instance.nodes, instance.links, 2, instance.directed)
    gate = editor.new_node()
    anchor = editor.new_node()
    editor.links += [(gate, instance.source), (gate, anchor)]
    # Both wavelengths of the link to the anchor are taken, so neither of these trees is tunable.
    editor.arrive(gate, [anchor])
    editor.arrive(gate, [anchor, instance.source])

    has_room = 2 * len(instance.links) + len(instance.trees) + _FIXED_EVENTS <= MOST_EVENTS
    is_a_forest = len(instance.links) < len(instance.nodes)
    # In a forest there is only one way between two nodes, so no route needs forcing.
    filled = instance.links if has_room and not is_a_forest else ()
    fillers = {_either_way(link, instance): editor.arrive(link[0], [link[1]]) for link in filled}
    for tree in instance.trees:
        links = [_either_way(link, instance) for link in tree.links]
        editor.depart([fillers.pop(link) for link in links if link in fillers])
        editor.arrive(tree.root, tree.nodes[1:])
    editor.depart(fillers.values())
    editor.arrive(gate, instance.destinations)
    return editor


def _either_way(link: Link, instance: Instance) -> object:
    return link if instance.directed else frozenset(link)
