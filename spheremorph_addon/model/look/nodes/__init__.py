"""The node groups, written as Python formulas: one part of the picture in each module."""
