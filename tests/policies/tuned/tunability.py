"""Wrong beliefs about where a tree can go."""

from tests.policies.sequences import fault, sequence
from tests.policies.sound import Fewest, MostUsed


@fault("invalid", sequence("ab ac cd ce", 3, "a>b b>e d>e b>c a>d"))
class ChecksTouchedLinksOnly(MostUsed):
    """A tree's new wavelength is checked only on the links that the route takes from it."""

    def moves(self, wavelength, links):
        moves = super().moves(wavelength, links)
        return {id: self.free_on(set(links) & set(self.arcs_of(id)))[-1] for id in moves}


@fault("missed", sequence("ha hb hc hd he", 3, "h>ab h>e h>ad h>b h>cde h>bc h>cd"))
class StaleUntunables(Fewest):
    """A tree found untunable is taken to be so until a departure, though a move frees links too."""

    def __init__(self, links, **network):
        super().__init__(links, **network)
        self.untunable = set()

    def vacancies(self, id):
        vacancies = [] if id in self.untunable else super().vacancies(id)
        if not vacancies:
            self.untunable.add(id)
        return vacancies

    def depart(self, id):
        super().depart(id)
        self.untunable.clear()
