"""Books that drift away from the true state of the network."""

from tests.policies.sequences import fault, sequence
from tests.policies.sound import Fewest, MostUsed


@fault("invalid", sequence("ab bc bd", 2, "b>d b>c c>a b>da -1 b>d"))
class DepartsFromFirstWavelength(Fewest):
    """A departure frees the wavelength of the admission, though the tree has moved since."""

    def __init__(self, links, **network):
        super().__init__(links, **network)
        self.admitted_on = {}

    def occupy(self, id, wavelength):
        super().occupy(id, wavelength)
        self.admitted_on.setdefault(id, wavelength)

    def depart(self, id):
        self.wavelength_of[id] = self.admitted_on.pop(id)
        super().depart(id)


@fault("missed", sequence("ab ac", 1, "a>c b>ac a>b"))
class BlockedRequestKeepsReservation(MostUsed):
    """Paths are reserved one destination at a time, and not given back if a later one fails."""

    def arrive(self, id, source, destinations):
        admission = super().arrive(id, source, destinations)
        if admission is None:
            wavelength = self.preference()[-1]
            paths = self.paths(wavelength, (), source)
            for node in destinations:
                if node not in paths:
                    break
                self.holders[wavelength].update(dict.fromkeys(self.arcs(paths[node]), id))
        return admission


@fault("invalid", sequence("ab", 1, "b>a a>b"))
class OneSpelling(MostUsed):
    """An undirected link is booked only in the direction of the signal."""

    def arcs_of(self, id):
        return self.trees[id].links


@fault("invalid", sequence("ab bc", 4, "a>b a>b c>a a>b -1 b>c a>c -2 c>a b>c"))
class SecondMoveFreesFirstWavelength(Fewest):
    """A move frees the wavelength that the tree left first, which is right only once."""

    def __init__(self, links, **network):
        super().__init__(links, **network)
        self.moved_from = {}

    def move(self, id, vacancy):
        self.release(id, self.moved_from.setdefault(id, self.wavelength_of[id]))
        self.occupy(id, vacancy)
