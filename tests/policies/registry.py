"""The policies, by name.

To add a fault, subclass a sound policy in any module of `tuned/` or `held_out/`, override one
step, and mark the class:

    @fault("missed", sequence("ab bc", 2, "a>b b>c b>c -2 a>c"))
    class NeverReroutes(Fewest):
        def reroute(self, wavelengths, source, destinations):
            return None

`fault` and `sequence` are in `sequences.py`. The witness must end at its first fault, and the
class's first base must pass it: `test_policies.py` finds the class and checks both. A subclass
inherits its base's bound. Another sequence may show the same slip as another kind of finding.
Nothing is tuned on `held_out/`.
"""

import importlib
import pkgutil

from tests.policies.sound import Chaining, Fewest, MostUsed

HALVES = ("tuned", "held_out")
SOUND = {policy.__name__: policy for policy in (Fewest, MostUsed, Chaining)}


def faulty(half):
    """The faulty policies of a half. Each has a `kind`, a `witness` and its `extras`."""
    package = importlib.import_module(f"{__package__}.{half}")
    found = {}
    for module in pkgutil.iter_modules(package.__path__, f"{package.__name__}."):
        for name, member in vars(importlib.import_module(module.name)).items():
            if hasattr(member, "witness") and member.__module__ == module.name:
                found[name] = member
    return found


def target_of(policy):
    """How the command line names a policy."""
    return f"{policy.__module__}:{policy.__name__}"
