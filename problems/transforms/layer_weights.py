"""Making some layers count more than others. The weight of a layer multiplies the weight of each of its edges."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...framework.errors import InputError, unknown
from ..network import Network

LayerWeights = Sequence[float] | Mapping[str, float]


def weights_by_name(weights: LayerWeights, layers: Sequence[Any]) -> dict[str, float]:
    """Return the weight of every layer, by its name as text. A layer that a mapping leaves out has the weight 1."""
    names = list(map(str, layers))
    if len(set(names)) < len(names):
        raise InputError(f"Layers with a weight need names that differ as text, but these are {list(layers)}.")
    if not isinstance(weights, Mapping):
        if len(weights) != len(names):
            raise InputError(
                f"There are {len(weights):,} layer weight(s) for {len(names):,} layer(s). Give one for each layer."
            )
        return dict(zip(names, weights))
    for name in weights:
        if name not in names:
            raise unknown("layer", name, names)
    return {name: weights.get(name, 1.0) for name in names}


def scale_edges(network: Network, factors: np.ndarray) -> Network:
    """Multiply the weight of each edge by its factor. An edge whose weight becomes zero is removed."""
    with np.errstate(over="ignore"):
        weights = network.weights * factors
    if not np.isfinite(weights).all():
        raise InputError("The layer weights make some edge weights too large. Divide them all by the same number.")
    if len(weights) and not weights.any():
        raise InputError("The layer weights leave no edge. Give some layer that has edges a weight above 0.")
    return network.with_weights(weights)
