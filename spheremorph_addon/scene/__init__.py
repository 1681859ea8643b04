"""Reading and writing the scene."""
