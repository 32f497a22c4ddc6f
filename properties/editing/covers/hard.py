"""Set systems that no reduction shrinks, and plain random ones of every density.

Each function returns an editor for `spaces.fit`. Every choice comes from the given `rng`.
"""

from random import Random

from wrm.problems import SetCover
from wrm.properties.cases.domain import Domain
from wrm.properties.cases.weights import narrow_band
from wrm.properties.editing.covers.editor import CoverEditor
from wrm.properties.editing.weights import spread

# So many sets hold each element. With 1, each would be forced.
_FREQUENCIES = (2, 3, 3, 4, 5, 6)


def regular(case_type: type[SetCover], domain: Domain, extent: int, rng: Random) -> CoverEditor:
    """Sets of about one size and weight, of which equally many hold each element."""
    elements, number = _sizes(domain, extent, rng)
    frequency = min(rng.choice(_FREQUENCIES), (number + 1) // 2)
    sets: list[list[int]] = [[] for _ in range(number)]
    for element in rng.sample(elements, len(elements)):
        smallest_first = sorted(sets, key=lambda members: len(members) + 2 * rng.random())
        for members in smallest_first[:frequency]:
            members.append(element)
    weights = narrow_band(number, *domain.weight_range, rng)
    return CoverEditor(case_type(elements, sets, weights))


def plain(case_type: type[SetCover], domain: Domain, extent: int, rng: Random) -> CoverEditor:
    """Each set holds each element with one chance."""
    elements, number = _sizes(domain, extent, rng)
    # The square favours sparse systems, whose covers have more than a set or two.
    chance = rng.random() ** 2 + 1 / number
    sets = [[each for each in elements if rng.random() < chance] for _ in range(number)]
    editor = CoverEditor(case_type(elements, sets))
    editor.forget_weights()
    spread(editor, domain, rng)
    return editor


def _sizes(domain: Domain, extent: int, rng: Random) -> tuple[range, int]:
    """The elements, and the number of sets. One of the two is the extent, if the domain allows."""
    sizes = [extent, rng.randint((extent + 1) // 2, extent)]
    elements, sets = rng.sample(sizes, 2)
    return range(min(elements, domain.max_destinations or elements)), max(1, domain.node_cap(sets))
