"""Operators: read the scene, call the core, write the scene, report."""
