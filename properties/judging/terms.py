"""The options under which a fault was found: recording them, and judging under them again.

A saved case is a regression test only under its finding's options. Without `--max-weight` a case
with weights would be skipped, and without `--bound` a dear answer would pass. So a finding records

- `terms`: the options in force, typed or declared, with the keys of `[tool.wrm]`;
- `declared`: what the target declared at the time, by which a changed declaration is noticed;
- `defined_at`: where the target is, by which it is known under another name.

A saved file is only data. No key of it can name a program to run, or a module to import.
"""

import os
import shlex
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from wrm.errors import InputError
from wrm.options import MANNERS, TERMS, options_of, words_for
from wrm.properties.cases.domain import assumptions, in_order
from wrm.properties.judging.trial import Setup, Trial
from wrm.properties.targets import places
from wrm.text import show

_LIMITS = [options_of("replay")[key] for key in ("timeout", "memory")]
#: The options that a finding records, by their names in Python.
_RECORDED = {option.name: option for option in (*TERMS.values(), *MANNERS, *_LIMITS)}


def record(trial: Trial, folder: Path | None) -> dict[str, Any]:
    """The keys that a finding of this trial has, if its case is saved in `folder`."""
    keys: dict[str, Any] = {"terms": _with_keys(_in_force(trial))}
    if declared := _declared(trial):
        keys["declared"] = _with_keys(declared)
    if trial.setup and folder and (known_at := trial.setup.places):
        keys["defined_at"] = places.seen_from(folder, known_at[0])
    return keys


def is_saved_for(setup: Setup, finding: Mapping[str, Any], folder: Path) -> bool:
    """Whether a finding in `folder` has terms, and is one of this target's."""
    if not isinstance(finding.get("terms"), dict):
        return False
    own_places = [places.seen_from(folder, place) for place in setup.places]
    if finding.get("defined_at") in own_places:
        return True
    # A function in hand has only its bare name, which many modules share.
    name = finding.get("target")
    if setup.function is not None or not isinstance(name, str):
        return False
    return _plain_words(name) == _plain_words(setup.target.name)


def saved_options(finding: Mapping[str, Any]) -> dict[str, Any]:
    """A finding's terms, but for the problem, which its case tells. Raises InputError."""
    options = _with_names(finding["terms"], "terms")
    options.pop("problem", None)
    return options


def options_to_restore(trial: Trial, finding: Mapping[str, Any]) -> dict[str, Any]:
    """The saved options that are not in force, and that the user has not stated anew."""
    in_force = _in_force(trial)
    restated = restated_since(trial, finding)
    return {
        name: value
        for name, value in saved_options(finding).items()
        if name not in restated and value != in_force.get(name)
    }


def restated_since(trial: Trial, finding: Mapping[str, Any]) -> set[str]:
    """The options that the user gives now, and those that are declared otherwise than they were.

    A declaration that an option overrode when the fault was found says nothing new.
    """
    declared_then = _with_names(finding.get("declared", {}), "declared")
    changed = {name for name, value in _declared(trial).items() if value != declared_then.get(name)}
    return changed.union(trial.setup.options if trial.setup else ())


def as_typed(options: Mapping[str, Any]) -> str:
    """Options as they are written on a command line."""
    return shlex.join(words_for(options))


def _in_force(trial: Trial) -> dict[str, Any]:
    stated = trial.setup.options if trial.setup else {}
    return _declared(trial) | _plain(stated, trial)


def _declared(trial: Trial) -> dict[str, Any]:
    # What wrm declares of its own algorithms is no statement of the user's.
    if trial.setup and trial.setup.is_built_in:
        return {}
    return _plain(trial.runner.declared, trial)


def _plain(options: Mapping[str, Any], trial: Trial) -> dict[str, Any]:
    """Options as plain data, with one spelling for each value."""
    plain: dict[str, Any] = {}
    for name, value in options.items():
        if name == "problem" and not isinstance(value, str):
            plain[name] = trial.promise.reference
        elif name == "assume":
            plain[name] = in_order(assumptions(value))
        elif isinstance(value, str | int | float) and name != "extra":
            plain[name] = value
        elif not isinstance(value, Mapping):
            plain[name] = _RECORDED[name].checked(value, name)
    return plain


def _with_keys(options: Mapping[str, Any]) -> dict[str, Any]:
    return {_RECORDED[name].key: value for name, value in options.items()}


def _with_names(table: Any, label: str) -> dict[str, Any]:
    """The checked values of a saved table. Raises InputError."""
    if not isinstance(table, dict):
        raise InputError(f'"{label}" must be an object, not {show(table)}')
    by_key = {option.key: option for option in _RECORDED.values()}
    options = {}
    for key, value in table.items():
        if key not in by_key:
            raise InputError(f'"{label}" has the unknown key {show(key)}')
        options[by_key[key].name] = by_key[key].checked(value, f'{key} in "{label}"')
    return options


def _plain_words(target: str) -> list[str]:
    """A target's name or command line, so that `./a.py:f` and `a.py:f` are one."""
    return [os.path.normpath(word) for word in target.split()]
