"""A result's JSON, made ready to draw. The page, the figure and a notebook's cell show the same scene."""

from typing import Any

import numpy as np

from ...problems.evaluation.profiles import value_in
from ...problems.transforms.time_slices import spoken
from .flows import flows_of
from .layout import place_discs, place_nodes
from .sketch import MOST_COMMUNITIES, MOST_PROFILES

# From the palettes of Okabe and Ito and of Paul Tol, which stay apart under the common kinds of colour blindness.
COLOURS = (
    *("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"),
    *("#332288", "#ddcc77", "#882255", "#999933", "#44aa99", "#555555"),
)
_MOST_LABELS = 1_000_000  # In all the solutions of a page. Beyond that it has only the best and the levels.


def scene_of(result: dict[str, Any]) -> dict[str, Any]:
    """`solutions[best]` is the best one. Nodes are positions in `names`, and `y` runs down."""
    drawing, best = result["drawing"], result["best"]
    names = drawing.get("nodes") or list(dict.fromkeys(name for members in best["communities"] for name in members))
    position = {name: at for at, name in enumerate(names)}
    listed = [*result["front"], *([] if best in result["front"] else [best])]
    chosen, levels = listed.index(best), [listed.index(each) for each in result.get("levels", ()) if each in listed]
    profiles = dict(zip(levels, drawing.get("level_profiles", ()))) | (
        {chosen: result["profiles"]} if "profiles" in result else {}
    )
    several, solutions = len(best["objectives"]) > 1 and result["problem"] != "correlation-clustering", []
    for at, each in enumerate(listed):
        solutions.append({name: value for name, value in each.items() if name not in ("communities", "slices")})
        solutions[at]["count"] = len(each["communities"])
        if at in (chosen, *levels) or len(listed) * len(names) <= _MOST_LABELS:
            solutions[at] |= _division(each, position, profiles.get(at, ()))
            if "edges" not in drawing:
                solutions[at] |= _discs(each["communities"], drawing["links"][(1 + at) % len(drawing["links"])])
    by_node = {"confidence": result.get("confidence"), **result.get("roles", {})}
    scene: dict[str, Any] = {
        "title": f"{result['algorithm']} on {result['problem']}",
        "facts": _facts(result),
        "names": names,
        "labels": [drawing["labels"].get(name, name) for name in names] if drawing["labels"] else None,
        "colours": COLOURS,
        "solutions": solutions,
        "best": chosen,
        "levels": levels,
        "objectives": list(best["objectives"])[:2] if several else None,
        "progress": [[row["generation"], row["best"], row["mean"]] for row in result["history"]],
        "score": "modularity" if several else next(iter(best["objectives"]), "score").replace("_", " "),
        "measures": {key: [round(each[name], 2) for name in names] for key, each in by_node.items() if each},
        "traits": [each | {"classes": _classes(each)} for each in drawing.get("traits", ())],
        "side": drawing.get("side"),
        "packed": drawing.get("packed"),
    }
    if "slices" in best:
        scene |= _through_time(best["slices"], position, solutions[chosen])
    if "edges" in drawing:
        scene |= _nodes(np.array(solutions[chosen]["homes"]), np.array(drawing["edges"], int).reshape(-1, 3))
        scene["all_edges"] = len(drawing["edges"]) == result["network"]["edges"]
    return scene


def _division(solution: dict[str, Any], position: dict[str, int], profiles: Any) -> dict[str, Any]:
    """Each node's first community, and the further memberships as pairs."""
    homes, further = [-1] * len(position), []
    for community, members in enumerate(solution["communities"]):
        for node in map(position.__getitem__, members):
            if homes[node] < 0:
                homes[node] = community
            else:
                further.append([node, community])
    told = [
        each
        | {
            "hubs": [position[name] for name in each["hubs"]],
            "findings": [found | {"value": value_in(found)} for found in each["findings"]],
        }
        for each in profiles[:MOST_PROFILES]
    ]
    return {"homes": homes, "further": further, "profiles": told}


def _classes(trait: dict[str, Any]) -> list[str]:
    return [
        value_in(dict(zip(("from", "to"), each)) if trait["ranged"] else {"value": each}) for each in trait["classes"]
    ]


def _through_time(slices: list[dict[str, Any]], position: dict[str, int], solution: dict[str, Any]) -> dict[str, Any]:
    """A node's home becomes where it spent the most slices."""
    by_slice = np.full((len(slices), len(position)), -1)
    for labels, each in zip(by_slice, slices):
        labels[list(map(position.__getitem__, each["membership"]))] = list(each["membership"].values())
    keys, stays = np.unique((by_slice * len(position) + np.arange(len(position)))[by_slice >= 0], return_counts=True)
    communities, nodes = np.divmod(keys[np.lexsort((-keys, stays))], len(position))
    homes = np.array(solution["homes"])
    homes[nodes] = communities  # The last write wins.
    solution |= {
        "homes": homes.tolist(),
        "further": np.column_stack([nodes, communities])[homes[nodes] != communities].tolist(),
    }
    return {
        "slices": [spoken(each["from"]) for each in slices],
        "by_slice": by_slice.tolist() if by_slice.size <= 2 * _MOST_LABELS else None,
        "flows": flows_of(by_slice),
    }


def _nodes(homes: np.ndarray, edges: np.ndarray) -> dict[str, Any]:
    points = place_nodes(np.unique(homes, return_inverse=True)[1], edges)
    degrees = np.bincount(edges[:, :2].ravel(), minlength=len(homes))
    radii = 0.13 / max(len(homes), 30) ** 0.42 * (0.65 + 0.35 * np.sqrt(degrees / max(degrees.mean(), 1))).clip(max=2.2)
    return {"points": points.round(4).tolist(), "radii": radii.round(4).tolist(), "edges": edges.tolist()}


def _discs(communities: list[list[str]], links: list[list[float]]) -> dict[str, Any]:
    """Without the many tiny ones that would hide the rest."""
    sizes = np.array([len(members) for members in communities[:MOST_COMMUNITIES]])
    sizes = sizes[: max(int((sizes >= sizes[0] / 200).sum()), 12)]
    links = [each for each in links if max(each[:2]) < len(sizes)]
    tails, heads, shares = np.array(links, float).reshape(-1, 3).T
    centres, radii = place_discs(np.sqrt(sizes), tails.astype(int), heads.astype(int), shares.clip(min=0))
    return {"discs": np.column_stack([centres, radii]).round(4).tolist(), "links": links}


def title_of(scene: dict[str, Any], community: int) -> str:
    """In the best solution. A result of an earlier release has no profiles."""
    best = scene["solutions"][scene["best"]]
    if community < len(best["profiles"]):
        return str(best["profiles"][community]["title"])
    members = np.flatnonzero(np.array(best["homes"]) == community)
    if "radii" not in scene or not len(members):
        return f"Community {community}"
    return str((scene["labels"] or scene["names"])[max(members, key=scene["radii"].__getitem__)])


def colour(community: int) -> str:
    return COLOURS[community % len(COLOURS)] if community >= 0 else "#c4c9d2"


def _facts(result: dict[str, Any]) -> str:
    network = result["network"]
    traits = [name for name in ("directed", "bipartite", "signed") if network[name]]
    traits += [f"{network[name]:,} {name}" for name in ("layers", "slices") if name in network]
    parts = [f"{network['nodes']:,} nodes", f"{network['edges']:,} edges", *traits, f"seed {result['seed']}"]
    generations = f"{result['generations']:,} generation{'s' * (result['generations'] != 1)}"
    return " · ".join([*parts, f"{generations} in {result['seconds']:,.2f} s"])
