"""Edits of a drawing. Each returns a new one, or says why it is not allowed."""
