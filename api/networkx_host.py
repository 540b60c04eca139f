"""A back end for networkx. networkx imports this module at start-up, so the rest of evocom is imported on use."""

from typing import Any

_THRESHOLD = 1e-07  # networkx's default.
_DOCS = "Gives the best of a short memetic search, which is seldom below the best of many runs of Leiden."


def info() -> dict[str, Any]:
    return {
        "backend_name": "evocom",
        "project": "evocom",
        "package": "evocom",
        "short_summary": "Communities by evolution.",
        "functions": {name: {"additional_docs": _DOCS} for name in ("louvain_communities", "leiden_communities")},
    }


class WrappedGraph:
    """What networkx takes for this back end's own graph type. It holds no copy, so it cannot go stale."""

    __networkx_backend__ = "evocom"

    def __init__(self, graph: Any) -> None:
        self.graph = graph

    def __getattr__(self, name: str) -> Any:
        return getattr(vars(self)["graph"], name)


def convert_from_nx(graph: Any, *_: Any, **__: Any) -> WrappedGraph:
    return WrappedGraph(graph)


def convert_to_nx(graph: Any, **_: Any) -> Any:
    return graph.graph if isinstance(graph, WrappedGraph) else graph


def louvain_communities(
    G: Any,
    weight: Any = "weight",
    resolution: float = 1,
    threshold: float = _THRESHOLD,
    max_level: int | None = None,
    seed: Any = None,
) -> list[set[Any]]:
    from warnings import catch_warnings

    from .framework import Notice
    from .hosting import detect_for_host
    from .problems.edge_list import EdgeList

    graph = convert_to_nx(G)
    # networkx caches the wrapper, and would warn at the next call that the cached graph may be stale.
    getattr(graph, "__networkx_cache__", {}).get("backends", {}).pop("evocom", None)
    if reason := _why_unsupported(graph, weight, resolution, threshold, max_level):
        raise NotImplementedError(reason)
    position = {node: index for index, node in enumerate(graph)}
    edges = [(position[u], position[v], value) for u, v, value in _edges(graph, weight)]
    if not edges:
        return [{node} for node in graph]
    sources, targets, weights = zip(*edges)
    network = EdgeList(list(graph), sources, targets, weights, graph.is_directed(), mirrored=False).build("add")
    with catch_warnings(action="ignore", category=Notice):
        communities = detect_for_host(network, resolution, seed, effort=0).best.communities
    return sorted(communities, key=lambda members: max(position[node] for node in members))


def leiden_communities(
    G: Any, weight: Any = "weight", resolution: float = 1, max_level: int | None = None, seed: Any = None
) -> list[set[Any]]:
    return louvain_communities(G, weight, resolution, max_level=max_level, seed=seed)


def can_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    from inspect import signature

    try:
        given = signature(globals()[name]).bind(*args, **kwargs)
    except TypeError as error:  # A later networkx may have more arguments.
        return str(error)
    given.apply_defaults()
    values: dict[str, Any] = {"threshold": _THRESHOLD} | given.arguments
    graph = convert_to_nx(values["G"])
    return (
        _why_unsupported(graph, values["weight"], values["resolution"], values["threshold"], values["max_level"])
        or True
    )


def _why_unsupported(graph: Any, weight: Any, resolution: float, threshold: float, max_level: int | None) -> str | None:
    if max_level is not None or threshold > _THRESHOLD:
        return "evocom cannot stop at an intermediate level, so it supports neither max_level nor a larger threshold"
    if callable(weight) or resolution < 0:
        return "evocom needs the weight as an attribute name, and a resolution of 0 or more"
    if any(value < 0 for _, _, value in _edges(graph, weight)):
        return "evocom defines modularity for negative weights differently from networkx; use evocom.detect"
    return None


def _edges(graph: Any, weight: Any) -> Any:
    return ((u, v, 1) for u, v in graph.edges()) if weight is None else graph.edges(data=weight, default=1)
