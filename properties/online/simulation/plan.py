"""What a simulation is to run, checked before any of it starts."""

import math
import warnings
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from wrm.errors import InputError
from wrm.model import Link
from wrm.online.scheme import Scheme, Step, check_extra_names
from wrm.online.traffic import Request, poisson_requests
from wrm.problems.loading import as_problem, variant_of_wrm
from wrm.problems.sequences.case import EventSequence
from wrm.problems.sequences.events import Event
from wrm.problems.variants.variant import Variant
from wrm.properties.cases.domain import Domain
from wrm.properties.judging.promise import Promise
from wrm.properties.judging.trial import Setup
from wrm.properties.online.simulation.extras import NetworkExtras, choose_extras
from wrm.properties.shrinking import shrinker
from wrm.properties.targets.runner import DEFAULT_TIMEOUT
from wrm.properties.targets.target import Target
from wrm.text import show
from wrm.topology import Topology

NO_REROUTING = "none"
# An empty network forgets that it was empty at least as fast as e^-t, in mean holding times.
_WARM_UP_TIME = 10


@dataclass(frozen=True)
class Algorithm:
    """What gets a row at each load. Without a target, it is Phase 1 with fewest-hop paths."""

    name: str
    target: Target | None = None
    #: What its gain is measured from. An algorithm that has no baseline moves no tree.
    baseline: "Algorithm | None" = None
    #: Whether its target is a whole policy, and not only the scheme's step.
    is_policy: bool = False

    @property
    def reroutes(self) -> bool:
        """Whether it has a Phase 2."""
        return self.baseline is not None


class Job(NamedTuple):
    """One replication. `choice` is the place of its extras among the plan's choices."""

    choice: int
    load: float
    algorithm: Algorithm
    replication: int

    @property
    def target(self) -> Target | None:
        """What its algorithm runs."""
        return self.algorithm.target


def algorithms_of(
    names: Mapping[Target, str],
    policies: Collection[Target],
    *,
    under_variant: bool,
    with_none: bool,
) -> tuple[Algorithm, ...]:
    """An algorithm for each named target, each after its baseline.

    On plain WRM a target has no part in Phase 1, so `none` is the baseline of all. Under a variant
    each is its own baseline, and `none` runs only if it is asked for, or for the `policies`, whose
    rerouting cannot be switched off.
    """
    none = Algorithm(NO_REROUTING)
    algorithms = [none] if with_none or policies or not under_variant else []
    for target, name in names.items():
        baseline = none
        if under_variant and target not in policies:
            baseline = Algorithm(f"{name} (no rerouting)", target)
            algorithms.append(baseline)
        algorithms.append(Algorithm(name, target, baseline, target in policies))
    return tuple(algorithms)


@dataclass(frozen=True, kw_only=True)
class SimulationPlan:
    """`requests` are counted for each load and algorithm, over all its replications.

    `sizes` are the group sizes to draw from, each below the number of nodes. `warm_up` requests
    come before each replication's; None chooses by the load. `harvest` is the number of WRM
    instances to keep. `terms` hold for every target, and name the variant if there is one.
    Raises InputError, naming the option at fault.
    """

    topology: Topology
    wavelengths: int
    loads: tuple[float, ...]
    algorithms: tuple[Algorithm, ...]
    sizes: tuple[int, ...]
    requests: int
    replications: int
    seed: int
    directed: bool = False
    warm_up: int | None = None
    timeout: float = DEFAULT_TIMEOUT
    harvest: int = 0
    terms: Mapping[str, Any] = field(default_factory=dict)
    #: The oracle's time for each answer, if the user has given it.
    oracle_seconds: float | None = None
    #: The time for shrinking each finding.
    shrink_seconds: float = shrinker.DEFAULT_SECONDS

    def __post_init__(self) -> None:
        check_extra_names(self.extras.scopes)
        self.scheme(0)
        names = [each.name for each in self.algorithms]
        for name in filter(lambda name: names.count(name) > 1, names):
            raise InputError(f"two rows would be called {show(name)}; give other --names")
        if self.requests < self.replications:
            raise InputError(
                f"--requests is {self.requests}; it must be {self.replications} or more, "
                "one for each replication"
            )

    @property
    def links(self) -> tuple[Link, ...]:
        """The network's links. In a directed one, a two-way fibre is a link each way."""
        return self.topology.links_as(directed=self.directed)

    @property
    def variant(self) -> Variant | None:
        """The variant whose rule holds for every tree, if there is one."""
        return variant_of_wrm(self.terms.get("problem"))

    @property
    def domain(self) -> Domain:
        """The problem's cases on networks of this kind, with the extras that were asked for."""
        terms = {name: self.terms[name] for name in ("problem", "extra") if name in self.terms}
        networks = "directed" if self.directed else "undirected"
        return Domain(**Domain.checked(networks=networks, **terms))

    @cached_property
    def extras(self) -> NetworkExtras:
        """The variant's extras on this network."""
        settings = self.domain.settings
        if (variant := self.variant) is None:
            return NetworkExtras()
        return choose_extras(
            variant, settings, self.topology, directed=self.directed, seed=self.seed
        )

    @property
    def rivals(self) -> list[Algorithm]:
        """The algorithms that are compared in pairs: all but the baselines."""
        baselines = {each.baseline for each in self.algorithms}
        return [each for each in self.algorithms if each not in baselines]

    def setup_of(self, target: Target) -> Setup:
        """A target with its options."""
        return Setup(target, self.terms, self.timeout)

    def scheme(
        self, choice: int, step: Step | None = None, may_block: bool = False, reroute: bool = True
    ) -> Scheme:
        """The network, empty, with one choice of the extras."""
        return Scheme(
            self.links,
            wavelengths=self.wavelengths,
            step=step,
            directed=self.directed,
            nodes=self.topology.nodes,
            positions=self.topology.positions,
            problem=self.terms.get("problem"),
            may_block=may_block,
            reroute=reroute,
            **self.extras.at(choice),
        )

    def sequence(self, choice: int, events: Iterable[Event]) -> EventSequence:
        """Some events on the network, with one choice of the extras."""
        case = EventSequence(
            self.links,
            wavelengths=self.wavelengths,
            events=events,
            directed=self.directed,
            nodes=self.topology.nodes,
        )
        if (variant := self.variant) is None:
            return case
        scopes = self.extras.scopes
        extras = self.extras.at(choice).items()
        lasting = {name: value for name, value in extras if scopes[name] != "each_tree"}
        ruled = as_problem(case, variant.rule, **lasting)
        assert isinstance(ruled, EventSequence)
        return ruled

    def traffic(self, job: Job) -> Iterator[Request]:
        """A replication's requests, without end."""
        return poisson_requests(
            self.topology.nodes,
            load=job.load,
            sizes=self.sizes,
            seed=self.seed,
            replication=job.replication,
        )

    def jobs(self) -> list[Job]:
        """Every replication, in an order of which any beginning has each run's baseline."""
        return [
            Job(choice, load, algorithm, replication)
            for choice in range(len(self.extras.choices))
            for load in self.loads
            for replication in range(self.replications)
            for algorithm in self.algorithms
        ]

    def warm_up_at(self, load: float) -> int:
        """The requests that a replication offers before it starts to count."""
        if self.warm_up is not None:
            return self.warm_up
        # A load beyond all that the network can hold only fills it sooner.
        return math.ceil(_WARM_UP_TIME * min(load, len(self.links) * self.wavelengths))

    def requests_in(self, replication: int) -> int:
        """A replication's share of the requests."""
        share, rest = divmod(self.requests, self.replications)
        return share + (replication < rest)

    def length_of(self, job: Job) -> int:
        """All the requests that a job offers."""
        return self.warm_up_at(job.load) + self.requests_in(job.replication)

    def check_promise(self, target: Target, promise: Promise) -> None:
        """Raise InputError unless a target handles every instance that this traffic can make."""
        kept = {"positive", "simple", "plain"}
        if promise.is_online:
            kept |= set() if self.is_cut else {"feasible", "connected"}
        elif self.variant is None:
            # The step is asked only where a route exists, but a rule may forbid every one.
            kept.add("feasible")
        for name in sorted(promise.assume - kept):
            raise InputError(f"{target.name} assumes {name}, which the scheme's instances are not")
        if self.directed not in promise.kinds:
            advice = "this simulation is directed" if self.directed else "add --directed"
            raise InputError(f"{target.name} is for {promise.networks} networks; {advice}")
        nodes = len(self.topology.nodes)
        for name, limit, needed in [
            ("max_nodes", promise.max_nodes, nodes),
            ("max_destinations", promise.max_destinations, max(self.sizes)),
            ("max_tree_nodes", promise.max_tree_nodes, nodes),
        ]:
            if limit is not None and limit < needed:
                raise InputError(
                    f"{target.name} declares {name}={limit}, but this simulation can reach {needed}"
                )
        if nodes < promise.min_nodes or min(self.sizes) < promise.min_destinations:
            raise InputError(f"{target.name} needs more nodes or destinations than are simulated")

    @property
    def is_cut(self) -> bool:
        """Whether some requests would be blocked even by an empty network."""
        first, *others = self.topology.nodes
        for links in (self.links, [(v, u) for u, v in self.links]):
            empty = Scheme(links, wavelengths=1, directed=self.directed, nodes=[first, *others])
            if empty.arrive(0, first, others) is None:
                return True
        return False

    def warn_if_cut(self) -> None:
        """Say so, if the network `is_cut`."""
        if self.is_cut:
            warnings.warn(
                f"in {self.topology.name} some nodes cannot reach others, "
                "so some requests are blocked at any load",
                stacklevel=2,
            )
