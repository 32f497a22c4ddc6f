"""Python that imports a target without wrm, for a script that can go into a bug report."""

import contextlib
import inspect
import keyword
import re
from pathlib import Path

from wrm.importing import module_of
from wrm.properties.targets.target import Solver, Target

_IMPORTS_WRM = re.compile(rb"^\s*(import|from)\s.*\bwrm\b", re.MULTILINE)
_STAND_IN = """from unittest.mock import Mock

# With this stand-in, the target's declarations and assumptions do nothing.
stand_in = Mock(declare=lambda **_: lambda function: function)
sys.modules.update(dict.fromkeys(["wrm", "wrm.problems", "wrm.properties"], stand_in))
"""


def source_of(target: Target, *, with_wrm: bool = False, name: str = "solve") -> str | None:
    """Code after which the target is called `name`. None for a command or a built-in.

    Unless it runs `with_wrm`, as a claim must, it has a stand-in for that.
    """
    if target.is_command or target.is_built_in:
        return None
    place, _, attribute = target.name.rpartition(":")
    if file := target.file and target.file.resolve():
        module, folders = module_of(file)
        return _importing(module, attribute, folders, with_wrm, name)
    top = place.partition(".")[0]
    is_here = Path(top).is_dir() or Path(f"{top}.py").is_file()
    return _importing(place, attribute, [Path.cwd()] if is_here else [], with_wrm, name)


def source_of_function(function: Solver, *, with_wrm: bool = False) -> str | None:
    """The same for a function in hand. None unless it stands at the top of an imported module."""
    name, module = getattr(function, "__qualname__", "<"), inspect.getmodule(function)
    file = getattr(module, "__file__", None)
    if "<" in name or module is None or file is None or module.__name__ == "__main__":
        return None
    path = Path(file).resolve()
    depth = module.__name__.count(".") + (path.stem == "__init__")
    is_installed = "site-packages" in path.parts or depth >= len(path.parents)
    folders = [] if is_installed else [path.parents[depth]]
    return _importing(module.__name__, name, folders, with_wrm)


def _importing(
    module: str, attribute: str, folders: list[Path], with_wrm: bool, name: str = "solve"
) -> str:
    """`folders` go first on the path. The module is found in the first, unless it is installed."""
    if not all(part.isidentifier() and not keyword.iskeyword(part) for part in module.split(".")):
        code = f"import importlib\n\n{name} = importlib.import_module({module!r}).{attribute}"
    elif "." in attribute:
        code = f"from {module} import {attribute.partition('.')[0]}\n\n{name} = {attribute}"
    else:
        code = f"from {module} import {attribute}{f' as {name}' * (attribute != name)}"
    if not folders:
        return code
    stand_in = _STAND_IN if not with_wrm and _imports_wrm(folders[0], module) else ""
    paths = "".join(f"sys.path.insert(0, {str(folder)!r})\n" for folder in reversed(folders))
    return f"import sys\n{stand_in}\n{paths}{code}"


def _imports_wrm(root: Path, module: str) -> bool:
    """Whether a file of the module's package imports wrm, or without a package a neighbour."""
    package = root / module.partition(".")[0]
    files = package.rglob("*.py") if package.is_dir() else root.glob("*.py")
    with contextlib.suppress(OSError):
        return any(_IMPORTS_WRM.search(file.read_bytes()) for file in files)
    return True
