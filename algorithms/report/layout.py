"""Where to draw nodes: a force layout in which communities hold together."""

import numpy as np

_WORK = 3e8  # Pairs of nodes times iterations.
_BETWEEN = 0.12  # The pull of an edge between communities, against one inside.


def place_nodes(labels: np.ndarray, edges: np.ndarray) -> np.ndarray:
    """Positions within [-1, 1]. `edges` has rows of two ends and a sign."""
    rng, n = np.random.default_rng(0), len(labels)
    tails, heads, signs = edges[edges[:, 0] != edges[:, 1]].T
    inside = labels[tails] == labels[heads]
    degrees = np.bincount(np.append(tails, heads), minlength=n)
    pulls = np.where(inside, 1.0, _BETWEEN * (signs > 0)) * 2 / np.sqrt(degrees[tails] * degrees[heads])
    sizes = np.bincount(labels)
    centres = place_discs(np.sqrt(sizes), labels[tails], labels[heads], pulls * ~inside)[0]
    spread = np.sqrt(sizes / n)[labels, None] / 3
    start = (centres[labels] + spread * rng.normal(size=(n, 2))) * np.sqrt(n)
    return _framed(_relax(start, tails, heads, pulls, labels), np.zeros(n))[0]


def place_discs(
    radii: np.ndarray, tails: np.ndarray, heads: np.ndarray, weights: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Centres and radii, within [-1, 1], of discs that do not overlap and lie near those they are linked to."""
    n, turns = len(radii), np.arange(len(radii))
    radii = radii / np.sqrt((radii**2).mean())
    points = np.sqrt(turns + 0.5)[:, None] * np.column_stack([np.cos(2.4 * turns), np.sin(2.4 * turns)])
    strengths = np.bincount(np.append(tails, heads), np.tile(weights, 2), n) + 1e-300
    points = _relax(points, tails, heads, weights / np.sqrt(strengths[tails]) / np.sqrt(strengths[heads]), turns)
    points *= 1.6 * np.sqrt(n) / max(np.linalg.norm(points - points.mean(axis=0), axis=1).max(), 1e-9)
    for _ in range(200 if n <= 200 else 0):
        gaps = points[:, None] - points
        distances = np.linalg.norm(gaps, axis=2) + np.eye(n)
        overlaps = (1.15 * (radii[:, None] + radii) + 0.2 - distances).clip(min=0) * (1 - np.eye(n))
        points += (gaps * (overlaps / distances)[..., None]).sum(axis=1) / 3
    return _framed(points, radii)


def _relax(
    points: np.ndarray, tails: np.ndarray, heads: np.ndarray, pulls: np.ndarray, labels: np.ndarray
) -> np.ndarray:
    """Fruchterman and Reingold's forces, with gravity to the centre and to each community's own."""
    n, z = len(points), points[:, 0] + 1j * points[:, 1]
    sizes, rounds = np.bincount(labels), int(np.clip(_WORK / n**2, 40, 300))

    def summed(groups: np.ndarray, values: np.ndarray, count: int) -> np.ndarray:
        return np.bincount(groups, values.real, count) + 1j * np.bincount(groups, values.imag, count)

    for heat in np.geomspace(0.15 * np.sqrt(n), 0.01, rounds):
        x, y = z.real.astype(np.float32), z.imag.astype(np.float32)
        dx, dy = x[:, None] - x, y[:, None] - y
        closeness = 1 / (dx * dx + dy * dy + 1e-3)
        tension = (z[heads] - z[tails]) * np.abs(z[heads] - z[tails]) * pulls
        force = np.einsum("ij,ij->i", dx, closeness) + 1j * np.einsum("ij,ij->i", dy, closeness)
        force = force + summed(tails, tension, n) - summed(heads, tension, n)
        force += (summed(labels, z, len(sizes))[labels] / sizes[labels] - z) * 0.4 - (z - z.mean()) * 0.4
        z = z + force * np.minimum(0.3, heat / (np.abs(force) + 1e-9))
    return np.column_stack([z.real, z.imag])


def _framed(points: np.ndarray, radii: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Turned so that the long side lies flat, centred, and scaled to fit."""
    points = points - points.mean(axis=0)
    points = points @ np.linalg.eigh(points.T @ points)[1][:, ::-1]
    low, high = (points - radii[:, None]).min(axis=0), (points + radii[:, None]).max(axis=0)
    scale = 2 / max((high - low).max(), 1e-9)
    return (points - (low + high) / 2) * scale, radii * scale
