"""Makes the checkout's ``core/`` importable as ``spheremorph``, and seeds Hypothesis."""

import importlib.util
import sys
from pathlib import Path

import hypothesis

CORE = Path(__file__).resolve().parents[1] / "core"

_spec = importlib.util.spec_from_file_location("spheremorph", CORE / "__init__.py")
sys.modules["spheremorph"] = importlib.util.module_from_spec(_spec)
_spec.loader.exec_module(sys.modules["spheremorph"])

hypothesis.settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
hypothesis.settings.load_profile("seeded")
