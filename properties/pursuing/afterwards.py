"""Findings from the failures of a run that measures, and so could not stop to shrink them."""

from collections.abc import Sequence
from pathlib import Path

from wrm.errors import InputError
from wrm.properties.judging.trial import Setup
from wrm.properties.pursuing.failure import Failure
from wrm.properties.pursuing.triage import Listener, Triage, finding_of
from wrm.properties.results.report import Report
from wrm.properties.shrinking import shrinker


def pursue_afterwards(
    setup: Setup,
    failures: Sequence[Failure],
    folder: Path,
    *,
    interrupted: bool,
    listener: Listener | None = None,
    shrink_seconds: float = shrinker.DEFAULT_SECONDS,
) -> tuple[Report, bool]:
    """A report with a finding for each kind of failure, and whether Ctrl-C has come by now.

    Findings are saved in `folder`. They are shrunk too, unless the run was `interrupted`.
    """
    report = Report("triage", setup.target.name)
    try:
        with setup.open() as trial:
            # A real network may be far above the limit on a variant's generated cases, and then
            # the shrinker could take no first step.
            trial.promise = trial.promise.for_given_cases()
            for failure in failures:
                part = Report(report.command, report.target, remarks=report.remarks)
                triage = Triage(trial, part, folder, setup.replay_command, first=True)
                triage.listener = listener or Listener()
                triage.shrink_seconds = 0.0 if interrupted else shrink_seconds
                try:
                    triage.pursue(failure, 0.0)
                except KeyboardInterrupt:
                    interrupted = True
                report.findings += part.findings[:1] or [finding_of(failure)]
    except KeyboardInterrupt:
        interrupted = True
    except InputError as error:
        report.remarks.append(f"a finding was not shrunk: {error}")
    report.findings += map(finding_of, failures[len(report.findings) :])
    return report, interrupted
