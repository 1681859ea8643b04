"""A morph as a plain mesh that any 3D program can play."""

from .resampling import Resampled, resample

__all__ = ["Resampled", "resample"]
