"""Run the examples in every docstring of the installed library."""

import doctest
import inspect
import pkgutil
from importlib import import_module

import spheremorph as sm

modules = [
    import_module(found.name) for found in pkgutil.walk_packages(sm.__path__, "spheremorph.")
]
results = [doctest.testmod(module, globs={"sm": sm}) for module in [sm, *modules]]
assert sum(result.attempted for result in results) > 0
assert not any(result.failed for result in results)

calls = {name: getattr(owner, name) for owner in (sm, sm.examples) for name in owner.__all__}
bare = [
    name for name, f in calls.items() if inspect.isfunction(f) and ">>>" not in (f.__doc__ or "")
]
assert not bare, f"public functions with no example: {bare}"
