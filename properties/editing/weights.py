"""Random edits to the weights of a case of any problem, and ways to make them plainer."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from random import Random

from wrm.properties.cases.domain import Domain
from wrm.properties.cases.weights import another, large, palette
from wrm.properties.editing.editor import Editor, chunks

# Past this many weights, the steps over pairs would crowd out those that cut faster.
_PAIRWISE = 12
# The chance that `spread` chooses the weights, and the greatest of them.
_SPREAD_CHANCE = 0.75
_SPREAD_TOPS = (3, 5, 10, 30, 100)


def fill(editor: Editor, domain: Domain, rng: Random) -> None:
    """Choose the weights that edits have left open."""
    weights, (low, high) = editor.weights(), domain.weight_range
    known = [weight for weight in weights if weight is not None]
    if not known:
        editor.reweigh(palette(editor.shares(), low, high, rng))
    elif len(known) < len(weights):
        editor.reweigh([another(known, high, rng) if w is None else w for w in weights])


def spread(editor: Editor, domain: Domain, rng: Random) -> None:
    """Mostly draw all weights evenly from a modest range, and else leave them to `fill`.

    Its styles have zeros and far scales, with which a solver's first reductions settle a case.
    """
    if domain.max_weight and rng.random() < _SPREAD_CHANCE:
        top = min(domain.max_weight, rng.choice(_SPREAD_TOPS))
        editor.reweigh([rng.randint(1, top) for _ in editor.weights()])


def _replace(weights: list[int], high: int, rng: Random) -> None:
    weights[rng.randrange(len(weights))] = another(weights, high, rng)


def _nudge(weights: list[int], high: int, rng: Random) -> None:
    """Move one weight, or all that equal it: a little, or by a share of itself."""
    at = rng.randrange(len(weights))
    old = weights[at]
    new = old + rng.choice((-1, 1)) * max(1, old >> rng.choice((0, 1, 2, 3, 5, 99, 999)))
    weights[at] = new
    if rng.random() < 0.4:
        weights[:] = [new if weight == old else weight for weight in weights]


def _swap(weights: list[int], high: int, rng: Random) -> None:
    i, j = rng.randrange(len(weights)), rng.randrange(len(weights))
    weights[i], weights[j] = weights[j], weights[i]


def _extreme(weights: list[int], high: int, rng: Random) -> None:
    weights[rng.randrange(len(weights))] = rng.choice((0, 0, 1, 1, large(rng, high)))


def _magnify(weights: list[int], high: int, rng: Random) -> None:
    """Scale them all and add a little, which turns every tie of whole solutions into a near-tie."""
    noise = rng.choice((0, 1, 1, 2, 3))
    scale = max(1, (large(rng, high) - noise) // max(1, *weights))
    scale = min(scale, rng.choice((2, 10, scale, scale)))
    weights[:] = [weight * scale + rng.randint(0, noise) for weight in weights]


_EDITS: tuple[Callable[[list[int], int, Random], None], ...] = (
    *(_replace, _nudge) * 3,
    *(_swap, _extreme, _magnify),
)
_REPAINTED = 0.08


def mutate(editor: Editor, domain: Domain, rng: Random) -> None:
    """Change a few weights, or all."""
    fill(editor, domain, rng)
    weights, (low, high) = [weight or 0 for weight in editor.weights()], domain.weight_range
    if rng.random() < _REPAINTED:
        weights = palette(editor.shares(), low, high, rng)
    elif weights:
        for edit in rng.choices(_EDITS, k=rng.choice((1, 1, 2, 3))):
            edit(weights, high, rng)
            weights = [max(0, weight) for weight in weights]
    editor.reweigh(weights)


def complexity(weights: Sequence[int]) -> int:
    """What shrinking lowers. 1 is plainest, so that a 0 stays only where it matters."""
    return 2 * (sum(weights) - len(weights)) + 3 * weights.count(0)


def plainer(editor: Editor) -> Iterator[Editor]:
    """The case with lower weights: first all together, which keeps how they compare."""
    weights = [weight or 0 for weight in editor.weights()]
    for lower in _lower(weights):
        if complexity(lower) < complexity(weights):
            edited = editor.copy()
            edited.reweigh(lower)
            yield edited


def _lower(weights: list[int]) -> Iterator[list[int]]:
    places = range(len(weights))
    values = sorted(set(weights) - {0})
    for some in chunks(places):
        yield [1 if at in some else weights[at] for at in places]
    if not values:
        return
    rank = {0: 0} | {value: at for at, value in enumerate(values, 1)}
    yield [rank[weight] for weight in weights]
    for divisor in (1 << values[-1].bit_length() // 2, 1000, 10, 2):
        yield [weight and max(1, (2 * weight + divisor) // (2 * divisor)) for weight in weights]
    yield from _with_a_smaller_unit(weights, values)
    # The heaviest few, those of one value, single weights, and pairs, each lowered alike.
    groups = [[at for at in places if weights[at] >= value] for value in values[:_PAIRWISE]]
    groups += [[at for at in places if weights[at] == value] for value in values]
    groups += [[at] for at in places]
    if len(weights) <= _PAIRWISE:
        groups += map(list, combinations(places, 2))
    for group in dict.fromkeys(map(tuple, groups)):
        room = min(weights[at] for at in group) - 1
        for step in _steps(room):
            yield [weights[at] - step * (at in group) for at in places]


def _with_a_smaller_unit(weights: list[int], values: list[int]) -> Iterator[list[int]]:
    """Weights near multiples of one unit, as the same multiples and rests of a smaller one."""
    for unit in dict.fromkeys(v // parts for v in values[:_PAIRWISE] for parts in (1, 2, 3)):
        if unit > 3:
            shares = [(2 * weight + unit) // (2 * unit) for weight in weights]
            rests = [weight - share * unit for weight, share in zip(weights, shares, strict=True)]
            for step in _steps(unit - 2 * max(map(abs, rests)) - 1):
                yield [weight - share * step for weight, share in zip(weights, shares, strict=True)]


def _steps(room: int) -> Iterator[int]:
    """All of the room, then ever less. Taking what works is a binary search for a threshold."""
    while room > 0:
        yield room
        room //= 2
