"""Properties, panels and menus."""
