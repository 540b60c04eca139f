"""The features that a problem or a local search can declare support for."""

from collections.abc import Callable
from enum import Enum
from typing import Any, TypeVar

F = TypeVar("F", bound=Callable[..., Any])


class Feature(Enum):
    """Something that a network has, or that a user asks for. The value names it in messages and in the docs."""

    SIGNED = "signed networks"
    DIRECTED = "directed networks"
    BIPARTITE = "bipartite networks"
    LAYERS = "layers"
    SLICES = "time slices"
    CONSTRAINTS = "constraints"
    UPDATES = "updates"


EVERY_NETWORK = frozenset({Feature.SIGNED, Feature.DIRECTED, Feature.BIPARTITE})


def supports(*features: Feature) -> Callable[[F], F]:
    """Declare what a local search operator supports. An algorithm supports what its default local search does."""

    def declare(operator: F) -> F:
        vars(operator)["supports"] = frozenset(features)
        return operator

    return declare


def features_of(operator: object) -> frozenset[Feature]:
    """Return what an operator has declared with `supports`."""
    return getattr(operator, "supports", frozenset())
