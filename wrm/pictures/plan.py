"""The geometry that all panels of a picture share: nodes, links, and the places of labels."""

import cmath
import math
from collections.abc import Iterable, Sequence

from wrm.model import Link, Node
from wrm.pictures import symbols
from wrm.pictures.curves import Curve, plan_curves
from wrm.pictures.layout import Points
from wrm.pictures.lettering import text_width
from wrm.pictures.panels import Panel
from wrm.pictures.placement import place_nodes
from wrm.pictures.room import Room
from wrm.pictures.scene import Scene
from wrm.pictures.subject import Subject
from wrm.pictures.symbols import MOST_STRAYS
from wrm.problems.diagrams import GraphDiagram
from wrm.problems.folding import Folding

_MOST_NODES_LABELLED = 300
_MOST_LINKS_LABELLED = 1200
# A small graph is spread out, step by step, until every weight and every extra has room.
_ZOOMS = (1.0, 1.25, 1.55, 1.9)
_MOST_LINKS_ZOOMED = 120
_ALONG = (0.5, 0.42, 0.58, 0.35, 0.65, 0.28, 0.72, 0.2, 0.8)
# The width and the height of a usual tag, with a margin.
_TAG_ROOM = 30 + 22j
_AROUND = tuple(cmath.rect(1, math.pi * k / 6) for k in (9, 3, 0, 6, 11, 7, 1, 5, 10, 8, 2, 4))


class NetworkPlan(Scene):
    """A scene, and where everything in it goes."""

    def __init__(
        self, subject: Subject, diagram: GraphDiagram, folding: Folding, panels: Sequence[Panel]
    ) -> None:
        super().__init__(subject, diagram, folding, panels)
        links = list(self.ends)
        self.detailed = (
            len(self.kinds) <= _MOST_NODES_LABELLED and len(links) <= _MOST_LINKS_LABELLED
        )
        self.text_size = 12.0 if len(self.kinds) <= 30 else 11.0
        widest = max(text_width(name, self.text_size) for name in self.names.values())
        self.names_inside = self.detailed and widest <= 24
        self.radius = max(11.0, widest / 2 + 3) if self.names_inside else 5.5
        number = {node: index for index, node in enumerate(self.kinds)}
        pairs = [(number[u], number[v]) for u, v in self.ends.values()]
        if self.folded and not diagram.directed:
            pairs = [(min(pair), max(pair)) for pair in pairs]
        points = self._place(number, pairs)
        for zoom in _ZOOMS:
            self.points = dict(zip(self.kinds, map(complex, zoom * points), strict=True))
            curves = plan_curves(zoom * points, pairs, self.radius + 12 if self.detailed else None)
            self.curves: dict[Link, Curve] = dict(zip(links, curves, strict=True))
            self._is_crowded = False
            self.crosses: dict[Link, complex] = {}
            self.tags: dict[Link, complex] = {}
            self.extra_places: dict[Link, complex] = {}
            self.weight_places: dict[Node, complex] = {}
            self.name_places = dict(self.points) if self.names_inside else {}
            self.corner, self.size = self._label(panels)
            placed = len(self.tags) + len(self.weight_places)
            wanted = len(self.link_weights) + len(self.node_weights)
            wanted += len(self.trees) * (self.folded or self.has_strands)
            all_have_room = placed >= wanted and not self._is_crowded
            if all_have_room or len(links) > _MOST_LINKS_ZOOMED or not self.detailed:
                break

    def reach(self, node: Node) -> float:
        """How far a node's symbol reaches from its centre."""
        return symbols.node_radius(self.kinds[node], self.radius)

    def name_size(self, node: Node) -> complex:
        """The width and the height of a name that stands beside its node."""
        bold = self.kinds[node] in ("source", "destination")
        return complex(text_width(self.names[node], self.text_size, bold) + 3, self.text_size + 1)

    def _place(self, number: dict[Node, int], pairs: list[tuple[int, int]]) -> Points:
        styles = {*self.styles.values(), *self.link_weights.values(), *self.node_weights.values()}
        styles.update(self.trees.values())
        tags = max((symbols.tag_size(style).real for style in styles), default=0)
        gap = max(2 * self.radius + 8 + tags, 44 if self.names_inside else 58)
        gap += max([symbols.note_size(text).real for text in self.link_extras.values()], default=0)
        gap += 16 * self.diagram.directed + 24 * self.folded
        length = max(gap + 32, 132 if len(number) <= 4 else 104) + 14 * self.diagram.directed
        # A stray between two of the network's nodes must not pull the network out of shape.
        known, links = len(self.groups), len(self.bundles)
        given = {} if self.folded else self.subject.positions or self.diagram.positions
        return place_nodes(
            len(number),
            [pair for i, pair in enumerate(pairs) if i < links or max(pair) >= known],
            {number[node]: given[node] for node in self.groups if node in given},
            [number[self.leader(node)] for node in self.diagram.terminals] or [0],
            length if self.detailed else 60,
            gap,
        )

    def _label(self, panels: Sequence[Panel]) -> tuple[complex, complex]:
        """Place crosses, a tag for each tree, names, then more tags. Returns corner and size."""
        number = {link: index for index, link in enumerate(self.curves)}
        curves = list(self.curves.values()) if self.detailed else []
        room = Room(list(self.points.values()), self.radius + 1.5, curves)

        def on_link(places: dict[Link, complex], link: Link, size: complex, needed: bool) -> None:
            curve, (u, v) = self.curves[link], self.ends[link]
            if u != v:
                curve = curve.trimmed(self.reach(u), self.reach(v) + 8 * self.diagram.directed)
            shift = 0j
            if places is not self.crosses and link not in self.trees and self.has_opposite(link):
                # On its own side of the pair, or it would seem to be the weight of either arc.
                way = 1j * (self.points[v] - self.points[u])
                way /= abs(way) + 1e-9
                shift = way * (abs(way.real) * size.real + abs(way.imag) * size.imag) / 2
            centres = [curve.at(t) + shift for t in _ALONG]
            if places is self.extra_places:
                centres += _off_the_link(curve, size)
            place, clear = room.find(centres, size, number[link])
            self._is_crowded |= places is self.extra_places and not clear
            if clear or needed:
                room.take(place, size)
                places[link] = place

        faults = dict.fromkeys(self.key(link) for panel in panels for link in panel.fault_links)
        for link in [link for link in faults if link in self.curves][:MOST_STRAYS]:
            if self.has_strands and self.detailed and link in self.trees:
                # Its cross will sit on a corner of its tag, which keeps the many panels small.
                on_link(self.tags, link, symbols.tag_size(self.trees[link]), needed=True)
            else:
                on_link(self.crosses, link, 16 + 16j, needed=True)

        def tag(links: Iterable[Link], needed: bool) -> None:
            for link in links if self.detailed else ():
                style = self.trees.get(link) or self.link_weights.get(link)
                if style and link not in self.tags:
                    on_link(self.tags, link, symbols.tag_size(style), needed)

        tag((self.key(link) for panel in panels for link in self.taken(panel)), False)
        tagged = {self.trees.get(link) for link in self.tags}
        by_length = sorted(self.trees, key=lambda k: abs(self.curves[k].end - self.curves[k].start))
        longest = {self.trees[link]: link for link in by_length}
        tag((link for style, link in longest.items() if style not in tagged), True)
        if not self.names_inside:
            self._place_names(room)
        for node, style in self.node_weights.items() if self.detailed else ():
            size = symbols.tag_size(style)
            place, clear = self._beside(node, size, room)
            if clear:
                self.weight_places[node] = place
                room.take(place, size)
        for link, text in self.link_extras.items() if self.detailed else ():
            on_link(self.extra_places, link, symbols.note_size(text), needed=True)
        tag(self.bundles, False)
        low, high = room.bounds()
        return low - (8 + 8j), high - low + (16 + 16j)

    def _place_names(self, room: Room) -> None:
        nodes = sorted(self.kinds, key=lambda node: self.kinds[node] == "node")
        if not self.detailed:
            nodes = [node for node in nodes[:_MOST_NODES_LABELLED] if self.kinds[node] != "node"]
        for node in nodes:
            size = self.name_size(node)
            self.name_places[node], _ = self._beside(node, size, room)
            room.take(self.name_places[node], size)

    def _beside(self, node: Node, size: complex, room: Room) -> tuple[complex, bool]:
        places = [
            self.points[node]
            + way * (self.reach(node) + gap + symbols.HALO * self.diagram.chooses_nodes)
            + complex(_side(way.real) * size.real, _side(way.imag) * size.imag) / 2
            for gap in (2.5, 6)
            for way in _AROUND
        ]
        return room.find(places, size, beside=self.points[node])


def _off_the_link(curve: Curve, size: complex) -> list[complex]:
    """Places for a label on either side of a link, far enough out to clear a tag on it."""
    way = 1j * (curve.at(0.6) - curve.at(0.4))
    way /= abs(way) + 1e-9
    both = size + _TAG_ROOM
    reach = (abs(way.real) * both.real + abs(way.imag) * both.imag) / 2
    return [curve.at(t) + side * reach * way for t in _ALONG[:5] for side in (1, -1)]


def _side(component: float) -> float:
    return max(-1.0, min(1.0, 1.6 * component))
