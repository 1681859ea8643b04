"""The round drawing, at which a morph with no target ends."""
