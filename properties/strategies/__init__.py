"""Hypothesis strategies for WRM. Every value is valid by construction."""

from wrm.properties.strategies.covers import set_covers
from wrm.properties.strategies.distribution import record_events
from wrm.properties.strategies.events import sequences
from wrm.properties.strategies.general import instances, unicast_instances
from wrm.properties.strategies.hard import hard_problems, random_problems
from wrm.properties.strategies.parts import light_trees, requests, tree_collections
from wrm.properties.strategies.sampling import sample
from wrm.properties.strategies.shapes import (
    grid_instances,
    instances_on,
    planar_instances,
    ring_instances,
    topology_instances,
    torus_instances,
)
from wrm.properties.strategies.with_weights import problems, weighted

__all__ = [
    "grid_instances",
    "hard_problems",
    "instances",
    "instances_on",
    "light_trees",
    "planar_instances",
    "problems",
    "random_problems",
    "record_events",
    "requests",
    "ring_instances",
    "sample",
    "sequences",
    "set_covers",
    "topology_instances",
    "torus_instances",
    "tree_collections",
    "unicast_instances",
    "weighted",
]
