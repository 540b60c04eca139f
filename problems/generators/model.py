"""What every generator has."""

from abc import ABC, abstractmethod
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from ...framework.errors import InputError, unknown
from ...framework.parameters.declaration import Parameters, declared
from ...framework.parameters.registry import Registry
from ...framework.streams import settle_seed, stream
from ..cover import Cover
from ..edge_list import EdgeList
from ..network import Network
from ..transforms.layers import stratified

MOST_EDGES = 200_000_000


@dataclass(frozen=True)
class Planted:
    """A generated network, and the communities that were planted in it."""

    network: Network
    truth: Cover
    seed: int

    @property
    def communities(self) -> list[set[Hashable]]:
        """With slices of time, all who were ever in each."""
        strata = self.network.strata
        nodes = [self.network.nodes[at] for at in strata.node.tolist()] if strata else self.network.nodes
        return [set(members) for members in self.truth.members(nodes)]

    @property
    def slices(self) -> list[dict[Hashable, int]] | None:
        """For each slice of time, each node's community."""
        if not (strata := self.network.strata):
            return None
        parts = (strata.stratum == at for at in range(len(strata.names)))
        return [dict(zip(strata.node[part].tolist(), self.truth.labels[part].tolist())) for part in parts]


@dataclass(frozen=True)
class Model(Parameters, ABC):
    name: ClassVar[str]

    @abstractmethod
    def draw(self, rng: np.random.Generator) -> tuple[EdgeList, Cover]:
        """The edges, among nodes that are numbered from 0, and the truth."""

    def insist(self, holds: bool, why: str) -> None:
        if not holds:
            raise InputError(f"No {self.name} network has these parameters: {why}.")


GENERATORS: Registry[type[Model]] = Registry("generator")


def generate(model: str, *, seed: int | None = None, **parameters: Any) -> Planted:
    """Draw a benchmark network with planted communities.

    Args:
        model: One of `evocom list generators`, such as "srn" for LFR.
        seed: It decides the network. Without it, one is drawn.
        **parameters: Those of `evocom list MODEL`.

    Returns:
        The `network`, its planted `communities` or, through time, `slices`, and the `seed`.

    >>> len(generate("girvan-newman", seed=1).communities)
    4
    """
    cls = GENERATORS.find(model)
    for name in parameters.keys() - declared(cls).keys():
        raise unknown(f"parameter of {model} called", name, declared(cls))
    seed = settle_seed(seed)
    edges, truth = cls(**parameters).draw(stream(seed))
    network = stratified(edges, EdgeList.build, time=edges.strata) if edges.strata else edges.build()
    return Planted(network, truth, seed)
