"""A result's JSON, made ready to draw. The page and the figure show the same scene."""

from typing import Any

import numpy as np

from .layout import place_discs, place_nodes
from .sketch import MOST_COMMUNITIES

# The first eight stay apart under the common kinds of colour blindness.
COLOURS = (
    *("#2a78d6", "#eb6834", "#1baf7a", "#eda100", "#e87ba4", "#4a3aa7", "#8c564b", "#56c4e8"),
    *("#008300", "#c9302c", "#a3b018", "#9467bd", "#0f6e7a", "#f2a97e", "#7f8fa6", "#b0368c"),
    *("#86d99b", "#b8a0e8", "#6b6b1f", "#1b3a6b"),
)


def scene_of(result: dict[str, Any]) -> dict[str, Any]:
    """`solutions[best]` is the best one. Communities are lists of positions in `names`."""
    drawing, best = result["drawing"], result["best"]
    names = drawing.get("nodes") or list(dict.fromkeys(name for members in best["communities"] for name in members))
    position = {name: at for at, name in enumerate(names)}
    listed = [*result["front"], *([] if best in result["front"] else [best])]
    solutions = [
        each | {"communities": [[position[name] for name in members] for members in each["communities"]]}
        for each in listed
    ]
    several = len(best["objectives"]) > 1 and result["problem"] != "correlation-clustering"
    scene: dict[str, Any] = {
        "title": f"{result['algorithm']} on {result['problem']}",
        "facts": _facts(result),
        "names": names,
        "labels": [drawing["labels"].get(name, name) for name in names] if drawing["labels"] else None,
        "colours": COLOURS,
        "solutions": solutions,
        "best": listed.index(best),
        "objectives": list(best["objectives"])[:2] if several else None,
        "progress": [[row["generation"], row["best"], row["mean"]] for row in result["history"]],
        "score": "modularity" if several else next(iter(best["objectives"]), "score").replace("_", " "),
        "confidence": [result["confidence"][name] for name in names] if "confidence" in result else None,
    }
    if "edges" not in drawing:
        for solution, links in zip(solutions, [*drawing["links"][1:], drawing["links"][0]]):
            solution |= _discs(solution["communities"], links)
        return scene
    labels, edges = np.zeros(len(names), int), np.array(drawing["edges"], int).reshape(-1, 3)
    for label, members in reversed(list(enumerate(solutions[scene["best"]]["communities"]))):
        labels[members] = label
    points = place_nodes(np.unique(labels, return_inverse=True)[1], edges).round(4).tolist()
    degrees = np.bincount(edges[:, :2].ravel(), minlength=len(names))
    radii = 0.13 / max(len(names), 30) ** 0.42 * (0.65 + 0.35 * np.sqrt(degrees / max(degrees.mean(), 1))).clip(max=2.2)
    return scene | {
        "points": points,
        "radii": radii.round(4).tolist(),
        "edges": edges.tolist(),
        "side": drawing["side"],
    }


def _discs(communities: list[list[int]], links: list[list[float]]) -> dict[str, Any]:
    sizes = np.array([len(members) for members in communities[:MOST_COMMUNITIES]])
    tails, heads, shares = np.array(links, float).reshape(-1, 3).T
    centres, radii = place_discs(np.sqrt(sizes), tails.astype(int), heads.astype(int), shares.clip(min=0))
    return {"discs": np.column_stack([centres, radii]).round(4).tolist(), "links": links}


def _facts(result: dict[str, Any]) -> str:
    network = result["network"]
    traits = [name for name in ("directed", "bipartite", "signed") if network[name]]
    parts = [f"{network['nodes']:,} nodes", f"{network['edges']:,} edges", *traits, f"seed {result['seed']}"]
    generations = f"{result['generations']:,} generation{'s' * (result['generations'] != 1)}"
    return " · ".join([*parts, f"{generations} in {result['seconds']:,.2f} s"])
