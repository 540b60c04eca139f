"""The back end of networkx's dispatch. networkx imports this file as it starts, so the rest is imported late."""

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


class Held:
    """A networkx graph on its way to us. It is not copied, so it cannot go stale."""

    __networkx_backend__ = "evocom"

    def __init__(self, graph: Any) -> None:
        self.graph = graph

    def __getattr__(self, name: str) -> Any:
        return getattr(vars(self)["graph"], name)


def convert_from_nx(graph: Any, *_: Any, **__: Any) -> Held:
    return Held(graph)


def convert_to_nx(thing: Any, **_: Any) -> Any:
    return thing.graph if isinstance(thing, Held) else thing


def louvain_communities(
    G: Any, weight: Any = "weight", resolution: float = 1, threshold: float = _THRESHOLD, max_level: int | None = None,
    seed: Any = None,
) -> list[set[Any]]:  # fmt: skip
    from warnings import catch_warnings

    from .framework import Notice
    from .hosting import divide
    from .problems.edge_list import EdgeList

    graph = convert_to_nx(G)
    getattr(graph, "__networkx_cache__", {}).get("backends", {}).pop("evocom", None)  # It would only bring a warning.
    if reason := _objection(graph, weight, resolution, threshold, max_level):
        raise NotImplementedError(reason)
    place = {node: at for at, node in enumerate(graph)}
    edges = [(place[u], place[v], value) for u, v, value in _edges(graph, weight)]
    if not edges:
        return [{node} for node in graph]
    tails, heads, weights = zip(*edges)
    network = EdgeList(list(graph), tails, heads, weights, graph.is_directed(), mirrored=False).build("add")
    with catch_warnings(action="ignore", category=Notice):
        communities = divide(network, resolution, seed, effort=0).best.communities
    return sorted(communities, key=lambda members: max(map(place.__getitem__, members)))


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
    return _objection(graph, values["weight"], values["resolution"], values["threshold"], values["max_level"]) or True


def _objection(graph: Any, weight: Any, resolution: float, threshold: float, max_level: int | None) -> str | None:
    if max_level is not None or threshold > _THRESHOLD:
        return "evocom has no levels of one run to stop at, so it cannot honour max_level or a larger threshold"
    if callable(weight) or resolution < 0:
        return "evocom takes the name of the weights, and a resolution of 0 or more"
    if any(value < 0 for _, _, value in _edges(graph, weight)):
        return "evocom's modularity of negative weights is not networkx's; evocom.detect takes them"
    return None


def _edges(graph: Any, weight: Any) -> Any:
    return ((u, v, 1) for u, v in graph.edges()) if weight is None else graph.edges(data=weight, default=1)
