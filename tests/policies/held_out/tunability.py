"""Wrong beliefs about where a tree can go."""

from tests.policies.sequences import fault, sequence
from tests.policies.sound import Fewest, MostUsed


@fault("missed", sequence("ha hb hc", 2, "h>ab h>b h>c h>c -3 h>ac"))
class VacancyZeroIsFalse(Fewest):
    """Tunability is tested with `any`, to which a vacancy on wavelength 0 is no vacancy."""

    def tunable(self, wavelength):
        return [id for id in super().tunable(wavelength) if any(self.vacancies(id))]


@fault("invalid", sequence("ab bc", 2, "a>b b>c a>c -1 b>c"))
class OneReleaseLiftsEveryConflict(MostUsed):
    """A tree's conflicts are a set of wavelengths, not counts, so the first to go lifts them."""

    def __init__(self, links, **network):
        super().__init__(links, **network)
        self.barred = {}

    def overlapping(self, id):
        """The trees that share a link with this one, itself included."""
        arcs = set(self.arcs_of(id))
        return [other for other in self.trees if not arcs.isdisjoint(self.arcs_of(other))]

    def occupy(self, id, wavelength):
        super().occupy(id, wavelength)
        overlapping = self.overlapping(id)
        self.barred[id] = {self.wavelength_of[other] for other in overlapping}
        for other in overlapping:
            self.barred[other].add(wavelength)

    def release(self, id, wavelength):
        super().release(id, wavelength)
        for other in self.overlapping(id):
            self.barred[other].discard(wavelength)

    def vacancies(self, id):
        return [each for each in self.wavelengths if each not in self.barred[id]]
