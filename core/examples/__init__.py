"""The paper's families, built from their parameters.

Every example is full, has vertices of unit length, and stays valid when rounded to float32.
"""

from .twisted import schonhardt, shaddock
from .ugly import antipodal, flipped, random_hull

__all__ = ["antipodal", "flipped", "random_hull", "schonhardt", "shaddock"]
