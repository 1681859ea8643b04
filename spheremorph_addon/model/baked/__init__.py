"""A clip as an object: its shape keys, its steps and their keyframes."""
