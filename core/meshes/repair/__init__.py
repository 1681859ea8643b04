"""What keeps a mesh from being a sphere, and what can be done about it."""
