"""A drawing on the sphere for a mesh that no point sees whole."""
