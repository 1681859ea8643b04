"""Plain Blender data as arrays and back. Nothing here knows what a drawing is."""
