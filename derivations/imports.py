"""Names that are imported on first use, and import paths that were released and have moved since.

All three packages use this, so it lies in the lowest. It loads nothing that Python has not loaded already.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Mapping
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import CodeType, ModuleType
from typing import Any


def lazy(module: str, homes: Mapping[str, tuple[str, ...]]) -> tuple[Callable[[str], Any], Callable[[], list[str]]]:
    """The `__getattr__` and `__dir__` of a module that offers names from other modules, imported when asked for."""
    home_of = {name: home for home, names in homes.items() for name in names}

    def attribute(name: str) -> Any:
        if name in home_of:
            return getattr(import_module(home_of[name]), name)
        return _moved_child(module, name)

    return attribute, lambda: sorted({*vars(sys.modules[module]), *home_of})


def moved(paths: Mapping[str, str | tuple[str, ...]]) -> None:
    """Keep old modules working for `import`, for `python -m` and in pickles. Call it in the top package.

    Each maps to its new path, or to several if it was split. A package that is gone maps to (), and its modules are
    listed one by one.
    """
    _HOMES.update({old: (new,) if isinstance(new, str) else new for old, new in paths.items()})


_HOMES: dict[str, tuple[str, ...]] = {}


def _moved_child(package: str, name: str) -> ModuleType:
    if f"{package}.{name}" not in _HOMES:
        raise AttributeError(f"module {package!r} has no attribute {name!r}")
    return import_module(f"{package}.{name}")


class _OldPaths:
    """Python's finder and loader of an old module: a view of the new ones, with the very same objects."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if name not in _HOMES:
            return None
        is_package = any(old.startswith(f"{name}.") for old in _HOMES)
        return ModuleSpec(name, self, is_package=is_package)  # type: ignore[arg-type]  # importlib.abc is slow to load.

    def create_module(self, spec: ModuleSpec) -> None:
        """A plain module will do."""

    def exec_module(self, old: ModuleType) -> None:
        homes = [import_module(home) for home in _HOMES[old.__name__]]

        def attribute(name: str) -> Any:
            for home in homes:
                if not name.startswith("__") and hasattr(home, name):
                    return getattr(home, name)
            return _moved_child(old.__name__, name)

        public = sorted({name for home in homes for name in dir(home) if not name.startswith("_")})
        vars(old).update(__getattr__=attribute, __all__=public, __dir__=lambda: public)

    def get_code(self, name: str) -> CodeType | None:
        """What `python -m` runs."""
        if not _HOMES[name]:
            return None
        source = f"import runpy; runpy.run_module({_HOMES[name][0]!r}, run_name='__main__', alter_sys=True)"
        return compile(source, name, "exec")


# First in line, so that what an upgrade leaves of an old folder is never imported.
sys.meta_path.insert(0, _OldPaths())
