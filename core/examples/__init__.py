"""The paper's families and a few other graphs, built from their parameters.

Every example is full, has vertices of unit length, and stays valid when rounded to float32.
"""

from .graphs import fullerene, spiral, tree
from .lattices import acute_unsinkable, twisted_lattice
from .pairs import antipodal_pair, flipped_pair, folding_pair
from .rotors import equatorial_rotor, unshellable
from .twisted import schonhardt, shaddock, square_rotor, twisted_prism
from .ugly import antipodal, flipped, random_hull

__all__ = [
    "acute_unsinkable",
    "antipodal",
    "antipodal_pair",
    "equatorial_rotor",
    "flipped",
    "flipped_pair",
    "folding_pair",
    "fullerene",
    "random_hull",
    "schonhardt",
    "shaddock",
    "spiral",
    "square_rotor",
    "tree",
    "twisted_lattice",
    "twisted_prism",
    "unshellable",
]
