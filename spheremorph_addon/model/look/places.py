"""Where each view puts its pictures, in radii: for the nodes, and for the mouse."""

from math import radians

CHART_RADIUS = 1.1

PAIR_OFFSET, PAIR_WIDTH = 1.14, 2.34
"""In Side by Side, from the middle to each picture's centre, and to the frame."""

PLANE_TILT, PLANE_RADIUS, PLANE_DROP = radians(36), 1.1, 0.4
"""The Gnomonic view's plane: the angle that it is seen at, its size, and how far down it is."""

FRONT = radians(70)
"""Without a camera, the views face one that is turned about X by this."""
