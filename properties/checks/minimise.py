"""Making a corpus smaller without losing what it catches."""

import secrets
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from wrm import corpus
from wrm.corpus.case import findings_of
from wrm.errors import InputError
from wrm.model import Problem
from wrm.problems.sequences.case import EventSequence
from wrm.properties.judging import terms
from wrm.properties.judging.trial import Trial
from wrm.properties.pursuing.hangs import pursuit_of
from wrm.properties.pursuing.lost_policies import with_misstep
from wrm.properties.pursuing.triage import finding_of
from wrm.properties.shrinking.shrinker import DEFAULT_SECONDS
from wrm.properties.spaces import simplest, size

SUPERSEDED = ".superseded"


def minimise(
    folder: Path, trial: Trial | None, damaged: Callable[[str], object]
) -> Iterator[tuple[Path, Path]]:
    """Set aside repeated cases, and save a shrunk one for each that the target gets wrong.

    The large one is set aside only if it was saved for that kind of fault, for otherwise it may
    be there to catch something else. Yields each such file, and the file that stands for it.
    What is set aside moves to the hidden folder SUPERSEDED; nothing is deleted.

    Raises InputError if the target can answer nothing at all.
    """
    if trial is not None:
        _require_life(trial)
    kept: dict[Problem, tuple[Path, corpus.Case]] = {}
    for path, case in corpus.read_cases(corpus.case_files(folder), damaged):
        heir_path, heir = kept.setdefault(case.instance, (path, case))
        superseded = heir_path != path
        if superseded and not _holders(case) <= _holders(heir):
            continue
        if not superseded and trial is not None and (smaller := _shrunk(case, trial, folder)):
            heir_path = corpus.save(smaller, folder)
            is_same_fault = smaller.finding.get("kind") == case.finding.get("kind")
            superseded = is_same_fault and _holders(case) <= _holders(smaller)
            heir = smaller
        if superseded:
            kept[case.instance] = (heir_path, heir)
            _set_aside(path, folder / SUPERSEDED)
        if heir_path != path:
            yield path, heir_path


def _holders(case: corpus.Case) -> set[str]:
    """The targets that a case holds to the terms of their findings. None may lose its case."""
    return {str(finding.get("target")) for finding in findings_of(case) if "terms" in finding}


def _require_life(trial: Trial) -> None:
    """A mistyped command crashes on everything, and would shrink every case to nothing."""
    case, least = simplest(trial.promise), "link"
    if isinstance(case, EventSequence):
        case, least = case.until(1), "request"
    fault = trial.run(case).fault
    if fault and fault.kind != "refuted":
        raise InputError(f"{trial.name} fails even on a single {least}: {fault.message}")


def _shrunk(case: corpus.Case, trial: Trial, folder: Path) -> corpus.Case | None:
    if not trial.promise.admits(case.instance) or not (judgement := trial.run(case.instance)).fault:
        return None
    pursuit = pursuit_of(replace(trial), (case.instance, judgement))
    pursuit.shrink(DEFAULT_SECONDS)
    if pursuit.flaky or size(pursuit.case) >= size(case.instance):
        return None
    finding = finding_of(pursuit.steps[-1])
    finding.promise = trial.promise
    finding.needs = pursuit.needs
    finding.untested = pursuit.needs - pursuit.unrepaired
    finding.history = pursuit.history
    finding.fault = with_misstep(trial, finding.instance, finding.fault, pursuit.history or ())
    finding.circumstances = terms.record(trial, folder)
    smaller = finding.to_case(trial.name)
    note = f"{smaller.note}; shrunk from a case noted: {case.note}" if case.note else smaller.note
    return replace(smaller, note=note)


def _set_aside(path: Path, folder: Path) -> None:
    try:
        folder.mkdir(exist_ok=True)
        name = f"{secrets.token_hex(4)}-" if (folder / path.name).exists() else ""
        path.rename(folder / f"{name}{path.name}")
    except OSError as error:
        raise InputError(f"{path}: cannot be moved: {error.strerror}") from None
