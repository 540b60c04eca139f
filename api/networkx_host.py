"""A back end for networkx. networkx imports this module at start-up, so the rest of evocom is imported on use.

The arguments of networkx's functions change between its versions, in their names, their order and their defaults. So
the functions here declare none, and each call is matched against the signature in the installed networkx.
"""

from typing import Any

# The arguments that evocom acts on. Any other one must have its default value.
_SUPPORTED_ARGUMENTS = ("G", "weight", "resolution", "seed", "metric", "threshold", "backend")
_METRICS = ("modularity", "cpm")  # evocom's problems have the same names.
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


def louvain_communities(*args: Any, **kwargs: Any) -> list[set[Any]]:
    return _find_communities(_Call("louvain_communities", args, kwargs))


def leiden_communities(*args: Any, **kwargs: Any) -> list[set[Any]]:
    return _find_communities(_Call("leiden_communities", args, kwargs))


def can_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    try:
        call = _Call(name, args, kwargs)
    except TypeError as error:
        return str(error)
    return call.why_unsupported() or True


class _Call:
    """The arguments of one call, with the defaults of the installed networkx filled in."""

    def __init__(self, name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> None:
        from inspect import signature

        import networkx

        declared = signature(getattr(networkx.community, name))
        bound = declared.bind(*args, **kwargs)
        bound.apply_defaults()
        values = dict(bound.arguments)
        self.graph = convert_to_nx(values["G"])
        self.weight = values["weight"]
        self.resolution = values["resolution"]
        self.seed = values["seed"]
        self.metric = values.get("metric", "modularity")
        self.threshold = values.get("threshold", _THRESHOLD)
        self.unsupported_names = list(values.pop("backend_kwargs", ()))
        for argument, value in values.items():
            if argument not in _SUPPORTED_ARGUMENTS and not _is_default(value, declared.parameters[argument].default):
                self.unsupported_names.append(argument)

    def why_unsupported(self) -> str | None:
        if self.unsupported_names:
            return f"evocom does not support setting {', '.join(self.unsupported_names)}"
        if self.threshold > _THRESHOLD:
            return "evocom cannot stop at an intermediate level, so it does not support a larger threshold"
        if self.metric not in _METRICS:
            return f"evocom supports the metrics {' and '.join(_METRICS)}, not {self.metric!r}"
        if callable(self.weight) or self.resolution < 0:
            return "evocom needs the weight as an attribute name, and a resolution of 0 or more"
        if self.metric == "modularity" and any(value < 0 for _, _, value in _edges(self.graph, self.weight)):
            return "evocom defines modularity for negative weights differently from networkx; use evocom.detect"
        return None


def _is_default(value: Any, default: Any) -> bool:
    """Compare a value with a default. `==` gives an array for an array, and that counts as different."""
    return value is default or (value == default) is True


def _find_communities(call: _Call) -> list[set[Any]]:
    from warnings import catch_warnings

    from .framework import Notice
    from .hosting import detect_for_host, seed_of
    from .problems.edge_list import EdgeList

    graph = call.graph
    # networkx caches the wrapper, and would warn at the next call that the cached graph may be stale.
    getattr(graph, "__networkx_cache__", {}).get("backends", {}).pop("evocom", None)
    if reason := call.why_unsupported():
        raise NotImplementedError(reason)
    position = {node: index for index, node in enumerate(graph)}
    edges = [(position[u], position[v], value) for u, v, value in _edges(graph, call.weight)]
    if not edges:
        return [{node} for node in graph]
    sources, targets, weights = zip(*edges)
    network = EdgeList(list(graph), sources, targets, weights, graph.is_directed(), mirrored=False).build("add")
    with catch_warnings(action="ignore", category=Notice):
        result = detect_for_host(network, call.resolution, seed_of(call.seed), problem=call.metric, effort=0)
    return sorted(result.best.communities, key=lambda members: max(position[node] for node in members))


def _edges(graph: Any, weight: Any) -> Any:
    return ((u, v, 1) for u, v in graph.edges()) if weight is None else graph.edges(data=weight, default=1)
