"""What a picture of a drawing must show at a point, found with no code of the library's."""

import numpy as np


def unit(v):
    return v / np.linalg.norm(v, axis=-1, keepdims=True)


def rgb(code):
    return np.array(list(bytes.fromhex(code[1:])))


def distances(points, tails, heads):
    """From each point to each arc."""
    normals = unit(np.cross(tails, heads))
    beside = (points @ np.cross(normals, tails).T > 0) & (points @ np.cross(heads, normals).T > 0)
    ends = [np.linalg.norm(points[:, None] - end, axis=2) for end in (tails, heads)]
    return np.where(beside, np.abs(points @ normals.T), np.minimum(*ends))


def holders(t, points):
    """The triangle that holds each point."""
    corners = unit(t.vertices)[t.faces]
    normals = np.cross(corners, np.roll(corners, -1, axis=1))
    inside = (np.einsum("pi,fsi->pfs", points, normals) > 0).all(axis=2)
    return np.where(inside.any(axis=1), inside.argmax(axis=1), t.everted or 0)


def along(tails, heads, shares):
    """Points on each arc, (arcs × shares, 3)."""
    shares = np.asarray(shares)[:, None]
    return unit(tails[:, None] * (1 - shares) + heads[:, None] * shares).reshape(-1, 3)
