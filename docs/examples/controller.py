"""An on-line policy as one might first write it, with one slip in its bookkeeping.

It takes the first wavelength that is free, or else the first that it can clear by moving trees.
The slip is marked in `move`. It shows only after a tree has been moved.

    wrm fuzz docs/examples/controller.py:Controller --first
"""

import networkx as nx

from wrm import LightTree
from wrm.online import Admission


class Controller:
    def __init__(self, links, *, wavelengths, directed, nodes):
        self.graph = nx.DiGraph() if directed else nx.Graph()
        self.graph.add_nodes_from(nodes)
        self.graph.add_edges_from(links)
        self.key = tuple if directed else frozenset
        self.used = [set() for _ in range(wavelengths)]  # The links in use on each wavelength.
        self.links = {}  # Each live request's links.
        self.wavelength = {}  # Each live request's wavelength.

    def arrive(self, id, source, destinations):
        for may_move in (False, True):
            for wavelength, used in enumerate(self.used):
                movable = self.tunable(wavelength) if may_move else []
                closed = used.difference(*(self.links[other] for other in movable))
                route = self.route(source, destinations, closed)
                if route is None:
                    continue
                links = {self.key(link) for link in route}
                moved = {other: self.move(other) for other in movable if self.links[other] & links}
                used.update(links)
                self.links[id] = links
                self.wavelength[id] = wavelength
                return Admission(LightTree(id, source, route), wavelength, moved)
        return None

    def depart(self, id):
        self.used[self.wavelength.pop(id)] -= self.links.pop(id)

    def route(self, source, destinations, closed):
        free = nx.subgraph_view(self.graph, filter_edge=lambda *link: self.key(link) not in closed)
        paths = nx.single_source_shortest_path(free, source)
        if any(node not in paths for node in destinations):
            return None
        return {link for node in destinations for link in nx.utils.pairwise(paths[node])}

    def vacancies(self, id):
        return [each for each, used in enumerate(self.used) if not used & self.links[id]]

    def tunable(self, wavelength):
        return [id for id, on in self.wavelength.items() if on == wavelength and self.vacancies(id)]

    def move(self, id):
        vacancy = self.vacancies(id)[0]
        self.used[self.wavelength[id]] -= self.links[id]
        self.used[vacancy] |= self.links[id]
        # The slip: the tree's new wavelength is not noted. To mend it, uncomment the next line.
        # self.wavelength[id] = vacancy
        return vacancy
