"""pytest, with an exit status that Blender's shutdown cannot spoil."""

import pytest

from .scratch_blender import leave

if __name__ == "__main__":
    leave(int(pytest.main()))
