"""The base class of the generators, and the function `generate` that runs one."""

from abc import ABC, abstractmethod
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from ...framework.errors import InputError
from ...framework.parameters.declaration import Parameters
from ...framework.parameters.keywords import validate_keywords
from ...framework.parameters.registry import Registry
from ...framework.streams import resolve_seed, stream
from ..cover import Cover
from ..edge_list import EdgeList
from ..network import Network
from ..transforms.layers import build_with_strata

# The largest network that a generator makes. With this limit, a mistyped size gives an error before memory runs out.
MAX_EDGES = 200_000_000


@dataclass(frozen=True)
class Planted:
    """A generated network, with the communities that were planted in it.

    Attributes:
        network: The network. Its nodes are the integers from 0.
        truth: The planted communities. With time slices, it has an entry for each node in each slice in which the
            node has an edge.
        seed: The seed that generates this network again.
    """

    network: Network
    truth: Cover
    seed: int

    @property
    def communities(self) -> list[set[Hashable]]:
        """The planted communities. With time slices, each holds all nodes that were in it at any time."""
        nodes = self.network.nodes
        if self.network.strata:
            nodes = [nodes[node] for node in self.network.strata.node.tolist()]
        return [set(members) for members in self.truth.members(nodes)]

    @property
    def slices(self) -> list[dict[Hashable, int]] | None:
        """For each time slice, the community of each node. It is None if the network has no time slices."""
        strata = self.network.strata
        if not strata:
            return None
        labels = self.truth.labels
        memberships = []
        for index in range(len(strata.names)):
            in_slice = strata.stratum == index
            memberships.append(dict(zip(strata.node[in_slice].tolist(), labels[in_slice].tolist())))
        return memberships


@dataclass(frozen=True)
class Model(Parameters, ABC):
    """A random graph model. The first line of a subclass's docstring is its summary in `evocom list generators`."""

    name: ClassVar[str]

    @abstractmethod
    def draw(self, rng: np.random.Generator) -> tuple[EdgeList, Cover]:
        """Return the edges of a random network, whose nodes are numbered from 0, and its planted communities."""

    def require(self, condition: bool, explanation: str) -> None:
        """Reject the parameters, with the explanation, unless the condition holds."""
        if not condition:
            raise InputError(f"The generator {self.name} cannot use these parameters: {explanation}.")

    def require_size(self, count: float, unit: str = "edges") -> None:
        """Reject the parameters if the network would be larger than `MAX_EDGES`."""
        self.require(count <= MAX_EDGES, f"the network would have more than {MAX_EDGES:,} {unit}")


GENERATORS: Registry[type[Model]] = Registry("generator")


def generate(model: str, *, seed: int | None = None, **parameters: Any) -> Planted:
    """Generate a random benchmark network with planted communities.

    Args:
        model: A name from `evocom list generators`, such as "srn" for the LFR benchmark.
        seed: The random seed. The same seed gives the same network. By default a new one is drawn.
        **parameters: The parameters of the model, which `evocom list MODEL` shows.

    Returns:
        An object with the `network`, its planted `communities` and the `seed`. If the network has time slices, its
        attribute `slices` gives the community of each node in each slice.

    >>> len(generate("girvan-newman", seed=1).communities)
    4
    """
    model_class = GENERATORS.find(model)
    parameters = validate_keywords(parameters, [model_class], f"parameter of {model} called")
    seed = resolve_seed(seed)
    edges, truth = model_class(**parameters).draw(stream(seed))
    return Planted(_build_network(edges), truth, seed)


def _build_network(edges: EdgeList) -> Network:
    """Build the network, with one time slice for each distinct time if the edges have times."""
    if edges.strata:
        return build_with_strata(edges, EdgeList.build, time=edges.strata)
    return edges.build()
