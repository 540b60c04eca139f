"""Decide where to draw nodes and communities. It is a force layout in which each community holds together."""

from typing import NamedTuple

import numpy as np

from .scene import Circles, CommunityLayout, Edges, NodeLayout
from .sketch import MAX_COMMUNITIES

# A step of the simulation takes time for each pair of nodes. This budget of pairs times steps sets the number of steps.
_PAIR_BUDGET = 3e8
_MIN_STEPS = 40
_MAX_STEPS = 300

# The pull of an edge between communities, relative to one inside.
_PULL_BETWEEN = 0.12

# The pull towards the centre of a node's community, and towards the centre of the picture.
_GRAVITY = 0.4

# Points that are each turned by this angle, in radians, fill a disc evenly.
_GOLDEN_ANGLE = 2.4

# Overlapping circles are pushed apart in this many steps, unless there are so many that it would take too long.
_SEPARATION_STEPS = 200
_MAX_CIRCLES_TO_SEPARATE = 200

# Many tiny communities would hide the rest. So beyond the first few, those far smaller than the largest are left out.
_MIN_COMMUNITIES_DRAWN = 12
_MAX_SIZE_RATIO = 200

_DECIMALS = 4


class _Springs(NamedTuple):
    """Edges that pull their ends together."""

    sources: np.ndarray
    targets: np.ndarray
    pulls: np.ndarray


def node_layout(labels: list[int], stored_edges: list[list[int]], edge_count: int) -> NodeLayout:
    """Lay out every node. `stored_edges` has rows of two ends and a sign, and `edge_count` counts all the edges."""
    sources, targets, signs = np.array(stored_edges, int).reshape(-1, 3).T
    _, consecutive_labels = np.unique(labels, return_inverse=True)
    is_loop = sources == targets
    points = _place_nodes(consecutive_labels, sources[~is_loop], targets[~is_loop], signs[~is_loop])
    degrees = np.bincount(np.append(sources, targets), minlength=len(labels))
    return NodeLayout(
        circles=_circles(points, _node_radii(degrees)),
        edges=Edges(sources=sources.tolist(), targets=targets.tolist(), weights=signs.tolist()),
        has_all_edges=len(stored_edges) == edge_count,
    )


def community_layout(sizes: list[int], stored_links: list[list[float]]) -> CommunityLayout:
    """Lay out the largest communities. `stored_links` has rows of two communities and their share of the weight."""
    largest = np.array(sizes[:MAX_COMMUNITIES])
    large_enough = int((largest >= largest[0] / _MAX_SIZE_RATIO).sum())
    largest = largest[: max(large_enough, _MIN_COMMUNITIES_DRAWN)]

    links = np.array(stored_links, float).reshape(-1, 3)
    links = links[links[:, :2].max(axis=1) < len(largest)]
    sources, targets = links[:, :2].astype(int).T
    shares = links[:, 2]
    centres, radii = _place_circles(np.sqrt(largest), _Springs(sources, targets, shares.clip(min=0)))
    return CommunityLayout(
        circles=_circles(centres, radii),
        edges=Edges(sources=sources.tolist(), targets=targets.tolist(), weights=shares.tolist()),
    )


def _circles(centres: np.ndarray, radii: np.ndarray) -> Circles:
    x, y = centres.round(_DECIMALS).T.tolist()
    return Circles(x=x, y=y, radius=radii.round(_DECIMALS).tolist())


def _node_radii(degrees: np.ndarray) -> np.ndarray:
    """Make nodes smaller in a larger network, and larger with more edges. The constants are a visual choice."""
    typical_radius = 0.13 / max(len(degrees), 30) ** 0.42
    relative_degrees = degrees / max(degrees.mean(), 1)
    return np.asarray(typical_radius * (0.65 + 0.35 * np.sqrt(relative_degrees)).clip(max=2.2))


def _place_nodes(labels: np.ndarray, sources: np.ndarray, targets: np.ndarray, signs: np.ndarray) -> np.ndarray:
    """Place the communities first, scatter each one's nodes around its centre, and then simulate the forces."""
    node_count = len(labels)
    is_inside = labels[sources] == labels[targets]
    degrees = np.bincount(np.append(sources, targets), minlength=node_count)
    # An edge pulls less if its ends have many others, so that dense parts do not collapse.
    pulls = np.where(is_inside, 1.0, _PULL_BETWEEN * (signs > 0)) * 2 / np.sqrt(degrees[sources] * degrees[targets])

    sizes = np.bincount(labels)
    centres, _ = _place_circles(np.sqrt(sizes), _Springs(labels[sources], labels[targets], pulls * ~is_inside))
    scatter = np.sqrt(sizes / node_count)[labels, None] / 3
    noise = np.random.default_rng(0).normal(size=(node_count, 2))
    start = (centres[labels] + scatter * noise) * np.sqrt(node_count)

    points = _simulate(start, _Springs(sources, targets, pulls), labels)
    return _fit_to_frame(points, np.zeros(node_count))[0]


def _place_circles(radii: np.ndarray, springs: _Springs) -> tuple[np.ndarray, np.ndarray]:
    """Place circles near those that they are linked to, without overlap. Returns their centres and scaled radii."""
    count = len(radii)
    indices = np.arange(count)
    radii = radii / np.sqrt((radii**2).mean())
    angles = _GOLDEN_ANGLE * indices
    spiral = np.sqrt(indices + 0.5)[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])

    sources, targets, pulls = springs
    # The tiny term avoids 0 / 0 for a circle whose links all have no pull.
    strengths = np.bincount(np.append(sources, targets), np.tile(pulls, 2), count) + 1e-300
    relative_pulls = pulls / np.sqrt(strengths[sources]) / np.sqrt(strengths[targets])
    centres = _simulate(spiral, _Springs(sources, targets, relative_pulls), indices)

    # Spread the centres over a disc that has room for all the circles.
    extent = np.linalg.norm(centres - centres.mean(axis=0), axis=1).max()
    centres *= 1.6 * np.sqrt(count) / max(extent, 1e-9)
    if count <= _MAX_CIRCLES_TO_SEPARATE:
        centres = _separate(centres, radii)
    return _fit_to_frame(centres, radii)


def _separate(centres: np.ndarray, radii: np.ndarray) -> np.ndarray:
    """Push circles apart until there is a small margin between them. Each step removes a part of each overlap."""
    identity = np.eye(len(radii))
    wanted_distances = 1.15 * (radii[:, None] + radii) + 0.2
    for _ in range(_SEPARATION_STEPS):
        offsets = centres[:, None] - centres
        distances = np.linalg.norm(offsets, axis=2) + identity
        overlaps = (wanted_distances - distances).clip(min=0) * (1 - identity)
        centres = centres + (offsets * (overlaps / distances)[..., None]).sum(axis=1) / 3
    return centres


def _simulate(points: np.ndarray, springs: _Springs, labels: np.ndarray) -> np.ndarray:
    """Move the points by the forces of Fruchterman and Reingold, and by gravity.

    Positions and forces are complex numbers here. The temperature limits the length of a move, and falls at each step.
    """
    count = len(points)
    positions = points[:, 0] + 1j * points[:, 1]
    sizes = np.bincount(labels)
    steps = int(np.clip(_PAIR_BUDGET / count**2, _MIN_STEPS, _MAX_STEPS))
    for temperature in np.geomspace(0.15 * np.sqrt(count), 0.01, steps):
        offsets = positions[springs.targets] - positions[springs.sources]
        tensions = offsets * np.abs(offsets) * springs.pulls
        forces = _repulsion(positions)
        forces = forces + _sum_by(springs.sources, tensions, count) - _sum_by(springs.targets, tensions, count)
        own_centres = _sum_by(labels, positions, len(sizes))[labels] / sizes[labels]
        forces += (own_centres - positions) * _GRAVITY - (positions - positions.mean()) * _GRAVITY
        positions = positions + forces * np.minimum(0.3, temperature / (np.abs(forces) + 1e-9))
    return np.column_stack([positions.real, positions.imag])


def _repulsion(positions: np.ndarray) -> np.ndarray:
    """Each point pushes each other one away with a force of 1 / distance. Single precision makes this faster."""
    x = positions.real.astype(np.float32)
    y = positions.imag.astype(np.float32)
    dx = x[:, None] - x
    dy = y[:, None] - y
    inverse_squares = 1 / (dx * dx + dy * dy + 1e-3)
    return np.asarray(np.einsum("ij,ij->i", dx, inverse_squares) + 1j * np.einsum("ij,ij->i", dy, inverse_squares))


def _sum_by(groups: np.ndarray, values: np.ndarray, group_count: int) -> np.ndarray:
    """Sum complex numbers by group, which `np.bincount` cannot do by itself."""
    return np.bincount(groups, values.real, group_count) + 1j * np.bincount(groups, values.imag, group_count)


def _fit_to_frame(centres: np.ndarray, radii: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Rotate the circles so that their long axis is horizontal. Then centre and scale them to fit in [-1, 1]."""
    centres = centres - centres.mean(axis=0)
    _, principal_axes = np.linalg.eigh(centres.T @ centres)
    centres = centres @ principal_axes[:, ::-1]
    low = (centres - radii[:, None]).min(axis=0)
    high = (centres + radii[:, None]).max(axis=0)
    scale = 2 / max((high - low).max(), 1e-9)
    return (centres - (low + high) / 2) * scale, radii * scale
