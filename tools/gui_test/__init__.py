"""A real Blender window, clicked through. All but ``__main__`` runs inside that Blender."""
