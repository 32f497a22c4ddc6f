"""What a picture of a graph holds: which nodes and links are drawn, and the words on each."""

from collections.abc import Hashable, Sequence
from itertools import chain

from wrm.model import Link, Node
from wrm.pictures import symbols
from wrm.pictures.lettering import labels, legible
from wrm.pictures.panels import Panel
from wrm.pictures.subject import Subject
from wrm.pictures.symbols import MOST_STRAYS, TreeStyle
from wrm.problems.diagrams import GraphDiagram, show_extras_at
from wrm.problems.folding import Folding, times


class Scene:
    """Each group of nodes, and each bundle of links, is drawn as its first member.

    Strays, which an answer names but the network lacks, are drawn too.
    """

    def __init__(
        self, subject: Subject, diagram: GraphDiagram, folding: Folding, panels: Sequence[Panel]
    ) -> None:
        self.subject, self.diagram, self.folded = subject, diagram, bool(folding.caption)
        self.groups = {group[0]: group for group in folding.nodes}
        self.bundles = {bundle[0]: bundle for bundle in folding.links}
        self._leaders = folding.leaders
        self._keys = {link: bundle[0] for bundle in folding.links for link in bundle}
        if not diagram.directed:
            self._keys |= {(v, u): key for (u, v), key in self._keys.items()}

        named = [link for panel in panels for link in (*panel.fault_links, *self.taken(panel))]
        strays = [link for link in dict.fromkeys(named) if link not in self._keys]
        self.strays_left_out = max(len(strays) - MOST_STRAYS, 0)
        #: For each link that is drawn, the nodes that are drawn at its ends.
        self.ends = {(u, v): (self.leader(u), self.leader(v)) for u, v in self.bundles}
        self.ends |= {link: link for link in strays[:MOST_STRAYS]}
        self._joined = set(self.ends.values())

        roles, marked = diagram.roles(), [node for panel in panels for node in panel.fault_nodes]
        self.kinds: dict[Node, symbols.Kind] = {node: roles[node] for node in self.groups}
        for node in chain(*self.ends.values(), marked[:MOST_STRAYS]):
            self.kinds.setdefault(self.leader(node), "unknown")
        self.names = dict(
            zip(self.kinds, labels(list(self.kinds), 20, subject.own_font), strict=True)
        )
        for node, group in self.groups.items():
            extras = show_extras_at(diagram.node_extras, group, " ({})")
            self.names[node] += times(group) + legible(extras, subject.own_font)
        self.link_extras = {
            link: legible(show_extras_at(diagram.link_extras, bundle), subject.own_font)
            for link, bundle in self.bundles.items()
            if diagram.link_extras
        }
        self.styles = self._tree_styles(folding.weighted) if diagram.trees else {}
        self._tag_weights()
        # Each wavelength has its own tree on a link, and the link needs room for the widest tag.
        strands = [strand for panel in panels for strand in panel.strands]
        strands.sort(key=lambda strand: symbols.tag_size(strand.style).real)
        self.trees |= {link: strand.style for strand in strands for link in strand.links}
        self.has_strands = bool(strands)

    def _tree_styles(self, groups: list[list[int]]) -> dict[Hashable, TreeStyle]:
        """By each light-tree's id, the style that its group shares."""
        subject, trees = self.subject, self.diagram.trees or ()
        firsts = [trees[group[0]] for group in groups]
        ids = labels([tree.id for tree in firsts], 12, subject.own_font)
        tags = [
            id + times(group) + f" ({subject.label(group)})" * subject.is_weighted
            for id, group in zip(ids, groups, strict=True)
        ]
        for at, group in enumerate(groups):
            members = [trees[place].id for place in group]
            extras = show_extras_at(self.diagram.tree_extras, members, " ({})")
            tags[at] += legible(extras, subject.own_font)
        styles = symbols.tree_styles(firsts, tags)
        return {trees[at].id: styles[trees[group[0]].id] for group in groups for at in group}

    def _tag_weights(self) -> None:
        """Give each link its light-tree or its weight, and each node its weight."""
        diagram, label, payments = self.diagram, self.subject.label, self.diagram.payments()
        self.trees: dict[Link, TreeStyle] = {}
        self.link_weights: dict[Link, TreeStyle] = {}
        for link, bundle in self.bundles.items():
            if link in payments and diagram.trees:
                self.trees[link] = self.styles[diagram.trees[payments[link]].id]
            elif link in payments:
                weight = label([payments[each] for each in bundle])
                self.link_weights[link] = symbols.weight_style(weight + times(bundle))
        # Where the cost is the number of nodes chosen, a 1 beside each would be clutter.
        places = {node: at for at, node in enumerate(diagram.node_weights)}
        self.node_weights = {
            node: symbols.weight_style(label([places[each] for each in group]))
            for node, group in self.groups.items()
            if places and (self.subject.is_weighted or not diagram.chooses_nodes)
        }

    def taken(self, panel: Panel) -> Sequence[Link]:
        """The links of a panel's answer. It has none where an answer is a list of nodes."""
        return () if self.diagram.chooses_nodes else panel.links or ()

    def leader(self, node: Node) -> Node:
        """The node that is drawn for this one."""
        return self._leaders.get(node, node)

    def key(self, link: Link) -> Link:
        """The link that is drawn for this one, which may be given either way round."""
        return self._keys.get(link, link)

    def has_opposite(self, link: Link) -> bool:
        """Whether another arc is drawn beside it, the other way."""
        u, v = self.ends[link]
        return self.diagram.directed and u != v and (v, u) in self._joined
