"""Make the scene from a result's JSON. Results of earlier releases lack some keys, so those are read with defaults."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...problems.contingency import contingency
from ...problems.evaluation.findings import format_value
from ...problems.stability import FRAGILE
from ...problems.transforms.time_slices import format_slice_bound
from .colours import PALETTE
from .flows import flows_of
from .layout import community_layout, node_layout
from .scene import (
    ABSENT,
    Attribute,
    Communities,
    Convergence,
    Finding,
    FrontAxes,
    Memberships,
    Nodes,
    Profile,
    Scene,
    Solution,
    Timeline,
    Verdict,
)
from .sketch import MAX_PROFILES

# A part of a result's JSON.
Stored = dict[str, Any]

# Limits on the size of a page. With more nodes times solutions, only the best solution and the levels can be opened.
# With more nodes times slices, a single slice cannot be shown.
_MAX_LABELS_IN_SOLUTIONS = 1_000_000
_MAX_LABELS_IN_SLICES = 2_000_000


def scene_of(result: Stored) -> Scene:
    """Make the scene of a result, including its layout."""
    drawing = result["drawing"]
    nodes = _nodes(result)
    node_index = {name: node for node, name in enumerate(nodes["names"])}

    stored_solutions = list(result["front"])
    if result["best"] not in stored_solutions:
        stored_solutions.append(result["best"])
    best = stored_solutions.index(result["best"])
    levels = [stored_solutions.index(level) for level in result.get("levels", ()) if level in stored_solutions]
    communities = _communities_by_solution(result, stored_solutions, best, levels, node_index)

    timeline = None
    if "slices" in result["best"]:
        labels_by_slice = _labels_by_slice(result["best"]["slices"], node_index)
        timeline = _timeline(result["best"]["slices"], labels_by_slice)
        communities[best] = _by_time_spent(communities[best], labels_by_slice)

    layout = None
    if "edges" in drawing:
        layout = node_layout(communities[best]["main"], drawing["edges"], result["network"]["edges"])

    return Scene(
        title=f"{result['algorithm']} on {result['problem']}",
        facts=_facts(result),
        palette=list(PALETTE),
        nodes=nodes,
        solutions=[_solution(stored, communities.get(index)) for index, stored in enumerate(stored_solutions)],
        best=best,
        levels=levels,
        tree=_tree(result, node_index),
        verdict=_verdict(result),
        max_fragile_stability=FRAGILE,
        front_axes=_front_axes(result),
        convergence=_convergence(result),
        node_layout=layout,
        packed_edges=drawing.get("packed"),
        timeline=timeline,
    )


def _facts(result: Stored) -> str:
    """Describe the network and the search in one line."""
    network = result["network"]
    parts = [f"{network['nodes']:,} nodes", f"{network['edges']:,} edges"]
    parts += [kind for kind in ("directed", "bipartite", "signed") if network[kind]]
    parts += [f"{network[unit]:,} {unit}" for unit in ("layers", "slices") if unit in network]
    parts.append(f"seed {result['seed']}")
    noun = "generation" if result["generations"] == 1 else "generations"
    parts.append(f"{result['generations']:,} {noun} in {result['seconds']:,.2f} s")
    return " · ".join(parts)


def _verdict(result: Stored) -> Verdict | None:
    stored = result["drawing"].get("verdict")
    if stored is None:
        return None
    alternative = stored["alternative"]
    options = None if alternative is None else f"--seed {result['seed']} --pick {alternative}"
    return Verdict(sentence=stored["sentence"], alternative=alternative, options=options)


def _nodes(result: Stored) -> Nodes:
    drawing = result["drawing"]
    names = _node_names(result)
    labels = drawing["labels"]
    measures = {"confidence": result.get("confidence"), **result.get("roles", {})}
    return Nodes(
        names=names,
        display_names=[labels.get(name, name) for name in names] if labels else None,
        node_sets=drawing.get("side"),
        attributes=[_attribute(trait) for trait in drawing.get("traits", ())],
        measures={key: [round(values[name], 2) for name in names] for key, values in measures.items() if values},
    )


def _node_names(result: Stored) -> list[str]:
    """Read the nodes' names. Some results of the first release list them only in the communities."""
    if result["drawing"].get("nodes"):
        return list(result["drawing"]["nodes"])
    return list(dict.fromkeys(name for members in result["best"]["communities"] for name in members))


def _attribute(trait: Stored) -> Attribute:
    if trait["ranged"]:
        classes = [format_value({"from": low, "to": high}) for low, high in trait["classes"]]
    else:
        classes = [format_value({"value": value}) for value in trait["classes"]]
    return Attribute(name=trait["name"], classes=classes, codes=trait["codes"], is_ordered=trait["ranged"])


def _solution(stored: Stored, communities: Communities | None) -> Solution:
    return Solution(
        community_count=len(stored["communities"]),
        modularity=stored["modularity"],
        objectives=stored["objectives"],
        bits_saved=stored.get("bits_saved"),
        agreement=stored.get("truth") or {},
        is_level="level" in stored,
        community_names=stored.get("names"),
        first_unused=stored.get("first_unused"),
        communities=communities,
    )


def _tree(result: Stored, node_index: dict[str, int]) -> list[Solution]:
    """Make a partition of all nodes for each level of the tree below the top."""
    if "tree" not in result:
        return []
    solutions = []
    for depth, drawn in enumerate(result["drawing"]["tree_levels"], 1):
        so_far = [community for community in result["tree"] if community["level"] <= depth]
        parents = {community["parent"] for community in so_far}
        level = [community for community in so_far if community["id"] not in parents]
        # The stored links number the communities as a `Cover` does: by size, and then by the first member.
        level.sort(key=lambda community: (-len(community["members"]), node_index[community["members"][0]]))
        members = [community["members"] for community in level]
        communities = _communities(members, (), node_index)
        if drawn["links"] is not None:
            communities["layout"] = community_layout(list(map(len, members)), drawn["links"])
        names = [community["id"] for community in level]
        stored = {"communities": members, "modularity": drawn["modularity"], "objectives": {}, "names": names}
        solutions.append(_solution(stored, communities))
    return solutions


def _communities_by_solution(
    result: Stored, solutions: list[Stored], best: int, levels: list[int], node_index: dict[str, int]
) -> dict[int, Communities]:
    """Make the communities of all solutions or, if that would be too much, of those that the page offers first."""
    drawing = result["drawing"]
    profiles = dict(zip(levels, drawing.get("level_profiles", ())))
    if "profiles" in result:
        profiles[best] = result["profiles"]
    verdict = drawing.get("verdict")
    if verdict and verdict["alternative"] is not None:
        profiles[verdict["alternative"]] = verdict["profiles"]
    all_fit = len(solutions) * len(node_index) <= _MAX_LABELS_IN_SOLUTIONS
    included = range(len(solutions)) if all_fit else {best, *levels, *profiles}

    communities = {}
    for index in included:
        members = solutions[index]["communities"]
        communities[index] = _communities(members, profiles.get(index, ()), node_index)
        if "edges" not in drawing:
            # The stored links are those of the best solution, followed by those of the front.
            links = drawing["links"][(index + 1) % len(drawing["links"])]
            communities[index]["layout"] = community_layout(list(map(len, members)), links)
    return communities


def _communities(members: list[list[str]], profiles: Sequence[Stored], node_index: dict[str, int]) -> Communities:
    """Turn lists of members into each node's first community and its further memberships."""
    unassigned = -1
    main = [unassigned] * len(node_index)
    further = Memberships(nodes=[], communities=[])
    for community, names in enumerate(members):
        for name in names:
            node = node_index[name]
            if main[node] == unassigned:
                main[node] = community
            else:
                further["nodes"].append(node)
                further["communities"].append(community)
    described = [_profile(profile, node_index) for profile in profiles[:MAX_PROFILES]]
    return Communities(main=main, further=further, profiles=described, layout=None)


def _profile(stored: Stored, node_index: dict[str, int]) -> Profile:
    return Profile(
        title=stored["title"],
        size=stored["size"],
        weight_inside=stored["weight_inside"],
        weight_outside=stored["weight_outside"],
        conductance=stored["conductance"],
        stability=stored.get("stability"),
        hubs=[node_index[name] for name in stored["hubs"]],
        nearest=[neighbour["community"] for neighbour in stored["nearest"]],
        findings=[_finding(finding) for finding in stored["findings"]],
    )


def _finding(stored: Stored) -> Finding:
    return Finding(
        attribute=stored["attribute"], value=format_value(stored), share=stored["share"], elsewhere=stored["elsewhere"]
    )


def _had_several_objectives(result: Stored) -> bool:
    """Whether the search optimised several objectives.

    It is not enough to count a solution's `objectives`, because a problem may list further measures there. Only a
    search with several objectives has a front of several solutions, a confidence, or a hypervolume in its history.
    """
    if len(result["best"]["objectives"]) < 2:
        return False
    has_hypervolume = any("hypervolume" in row for row in result["history"])
    return len(result["front"]) > 1 or "confidence" in result or has_hypervolume


def _front_axes(result: Stored) -> FrontAxes | None:
    if not _had_several_objectives(result):
        return None
    x, y, *_ = result["best"]["objectives"]
    return FrontAxes(x=x, y=y)


def _convergence(result: Stored) -> Convergence:
    """Read the history. It records the only objective or, if there are several, the modularity."""
    first_objective = next(iter(result["best"]["objectives"]), "score")
    history = result["history"]
    return Convergence(
        score_name="modularity" if _had_several_objectives(result) else first_objective.replace("_", " "),
        generations=[row["generation"] for row in history],
        best=[row["best"] for row in history],
        mean=[row["mean"] for row in history],
    )


def _labels_by_slice(slices: list[Stored], node_index: dict[str, int]) -> np.ndarray:
    """Make the matrix that has each node's community (column) in each slice (row), or `ABSENT`."""
    labels = np.full((len(slices), len(node_index)), ABSENT)
    for row, stored in zip(labels, slices):
        membership = stored["membership"]
        row[[node_index[name] for name in membership]] = list(membership.values())
    return labels


def _timeline(slices: list[Stored], labels_by_slice: np.ndarray) -> Timeline:
    return Timeline(
        slice_starts=[format_slice_bound(stored["from"]) for stored in slices],
        communities=labels_by_slice.tolist() if labels_by_slice.size <= _MAX_LABELS_IN_SLICES else None,
        flows=flows_of(labels_by_slice),
    )


def _by_time_spent(communities: Communities, labels_by_slice: np.ndarray) -> Communities:
    """Make the community in which a node spent the most slices its main one. A tie goes to the larger community."""
    slices, present_nodes = np.nonzero(labels_by_slice != ABSENT)
    labels, nodes, slice_counts = contingency(labels_by_slice[slices, present_nodes], present_nodes)
    order = np.lexsort((-nodes, -labels, slice_counts))
    nodes = nodes[order]
    labels = labels[order]
    main = np.array(communities["main"])
    # Where an index is repeated, NumPy keeps the last value. Here that is the community with the most slices.
    main[nodes] = labels
    is_further = main[nodes] != labels
    further = Memberships(nodes=nodes[is_further].tolist(), communities=labels[is_further].tolist())
    return {**communities, "main": main.tolist(), "further": further}
