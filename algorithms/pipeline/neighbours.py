"""The two meanings of the keyword `neighbours`.

It is an older name for the reading option `knn`, and it is also MOEA/D's neighbourhood size. Both are released. So if
the algorithm has that parameter, the data decides: a table of samples gives `knn`, as it does for any other algorithm.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ...framework.errors import InputError, MissingFile, warn
from ...framework.parameters.keywords import keywords_for
from ...problems.io.networks import builtin_name, is_path, read_quietly
from ...problems.io.options import ReadOptions
from ...problems.io.tables.sheets import is_frame


def resolve_neighbours(graph: Any, keywords: Mapping[str, Any]) -> dict[str, Any]:
    """Return the keywords, with `neighbours` renamed to `knn` if that is its meaning for this data."""
    others = {name: value for name, value in keywords.items() if name != "neighbours"}
    if _means_knn(graph, others, keywords["neighbours"]):
        return others | {"knn": keywords["neighbours"]}
    return dict(keywords)


def _means_knn(graph: Any, keywords: Mapping[str, Any], count: Any) -> bool:
    if keywords.keys() & {"knn", "nearest", "neighbors"} or not _could_be_samples(graph):
        return False
    reading = ReadOptions.from_settings(keywords_for(ReadOptions, keywords) | {"nodes": None, "metric": "euclidean"})
    if reading.bipartite or reading.format in ("adjacency", "biadjacency"):
        return False
    try:
        network = read_quietly(graph, reading)
    except MissingFile:
        raise
    except InputError:
        return True  # It is not a network, so samples are the only possible reading.
    is_matrix = _is_array(graph) or network.reading.is_matrix
    if not is_matrix:
        return False
    if network.bipartite:
        warn(
            f"neighbours={count} was taken as knn={count}: each row is a sample, joined to its {count} nearest. Write "
            "knn to say so. If the matrix is a bipartite network and you meant MOEA/D's parameter, add bipartite=True.",
            "ambiguous-neighbours",
        )
        return True
    warn(
        f"neighbours={count} was taken as MOEA/D's parameter, and the matrix as a network. Add format='adjacency' to "
        f"say so. If its rows are samples, write knn={count} instead.",
        "ambiguous-neighbours",
    )
    return False


def _could_be_samples(graph: Any) -> bool:
    if is_path(graph):
        return str(graph) != "-" and not builtin_name(graph)  # Standard input can only be read once.
    return is_frame(graph) or _is_array(graph)


def _is_array(graph: Any) -> bool:
    """Return whether it is a NumPy array or a SciPy sparse matrix."""
    return isinstance(graph, np.ndarray) or hasattr(graph, "toarray")
