"""How soon `wrm fuzz` finds each faulty policy, how short its story is, and that sound ones pass.

`faults` runs the search, `rarity` counts the random sequences that show each fault, and `sound`
runs the search on the policies that have none.
"""

import argparse
import math
from concurrent.futures import ThreadPoolExecutor
from statistics import median
from typing import NamedTuple

from tests.benchmarks.mutants_command import print_table, report_of
from tests.policies import referee, registry


class Run(NamedTuple):
    """Seconds of search before the first finding, infinite for a miss, and its shrunk size."""

    seconds: float = math.inf
    events: int | None = None

    def __str__(self):
        return "missed" if self.events is None else f"{self.seconds:.1f} s, {self.events} events"


def search(policy, seed, seconds):
    options = ["--first", "--seed", seed, "--seconds", seconds, "--no-builtin-corpus"]
    findings = report_of("fuzz", registry.target_of(policy), *options)["findings"]
    if not findings:
        return Run()
    (finding,) = findings
    # A finding counts only if the naive referee, which shares no code with wrm, sees it too.
    confirmed = referee.first_fault(policy, finding["instance"])
    assert confirmed == (finding["kind"], finding["event"]), (policy, seed, confirmed, finding)
    return Run(finding["found_after"], len(finding["instance"]["events"]))


def chosen(half, options):
    policies = registry.faulty(half)
    return {name: each for name, each in policies.items() if name in (options.only or policies)}


def faults(options):
    seeds = range(1, options.seeds + 1)
    summary = []
    with ThreadPoolExecutor(options.jobs) as pool:
        for half in options.half or registry.HALVES:
            pending = {
                name: [pool.submit(search, policy, seed, options.seconds) for seed in seeds]
                for name, policy in chosen(half, options).items()
            }
            runs = {name: [each.result() for each in futures] for name, futures in pending.items()}
            rows = [[name, *map(str, each)] for name, each in runs.items()]
            print_table([half, *[f"seed {seed}" for seed in seeds]], rows)
            every = [run for each in runs.values() for run in each]
            if found := [run for run in every if run.events is not None]:
                seconds = median(run.seconds for run in every)
                events = median(run.events for run in found)
                summary.append([half, f"{len(found)} of {len(every)}", f"{seconds:.2f}", events])
    print_table(["half", "runs that found", "median search, s", "median events"], summary)


def rarity(options):
    rows = [
        [half, name, f"{referee.share_showing(policy, options.sequences):.2%}"]
        for half in options.half or registry.HALVES
        for name, policy in chosen(half, options).items()
    ]
    print_table(["half", "policy", f"of {options.sequences:,} random sequences"], rows)


def sound(options):
    targets = ["wrm.online:Scheme", *map(registry.target_of, registry.SOUND.values())]

    def row(target):
        report = report_of("fuzz", target, "--seed", 1, "--seconds", options.seconds)
        counts = [report["workload"][key] for key in ("arrivals", "rescued", "beyond_figure_1")]
        verdict = "; ".join(each["message"] for each in report["findings"]) or report["verdict"]
        return [target, verdict, *[f"{each:,}" for each in (report["cases"], *counts)]]

    with ThreadPoolExecutor(options.jobs) as pool:
        rows = list(pool.map(row, targets))
    print_table(["policy", "verdict", "sequences", "requests", "rescued", "by a chain"], rows)


PARTS = {"faults": faults, "rarity": rarity, "sound": sound}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=PARTS)
    parser.add_argument("--half", action="append", choices=registry.HALVES)
    parser.add_argument("--only", nargs="+", metavar="POLICY")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--seconds", type=float, help="30 for faults, and 60 for sound policies")
    parser.add_argument("--sequences", type=int, default=2000)
    parser.add_argument("--jobs", type=int, default=1)
    options = parser.parse_args()
    options.seconds = options.seconds or (60 if options.part == "sound" else 30)
    PARTS[options.part](options)


if __name__ == "__main__":
    main()
