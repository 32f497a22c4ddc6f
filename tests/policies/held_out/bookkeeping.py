"""Books that drift away from the true state of the network."""

from tests.policies.sequences import fault, sequence
from tests.policies.sound import Chaining, Fewest, MostUsed


@fault("invalid", sequence("ab ba", 1, "a>b b>a -1 b>a", directed=True))
class DepartureFreesBothDirections(MostUsed):
    """A departure frees the reverse of each link too, which is right only if undirected."""

    def depart(self, id):
        holders = self.holders[self.wavelength_of[id]]
        for u, v in self.trees[id].links:
            holders.pop((v, u), None)
        super().depart(id)


@fault("missed", sequence("ha hb hc", 2, "h>ab h>c h>c -2 h>ac h>b"))
class MoveFreesTakenLinksOnly(Fewest):
    """A move leaves the old entries for the new tree to overwrite, but that takes only some."""

    def move(self, id, vacancy):
        self.occupy(id, vacancy)


@fault("invalid", sequence("ha hb hc", 3, "h>a h>ab h>c h>bc h>c h>c h>a"))
class FailedChainNotUndone(Chaining):
    """The trial move of a chain is not taken back if it frees a tree but opens no route."""

    def chain(self, first, vacancy, stuck, source, destinations):
        home = self.wavelength_of[first]
        self.move(first, vacancy)
        helped = sorted({self.wavelength_of[id] for id in stuck if self.vacancies(id)})
        if not helped:
            self.move(first, home)
            return None
        rest = Fewest.reroute(self, helped, source, destinations)
        if rest is None:
            return None
        self.move(first, home)
        return rest._replace(moves={first: vacancy, **rest.moves})
