"""A mutation of one's own, in the default algorithm. This file is also a plugin:

evocom compare lesmis -a memetic -a memetic:mutate=follow_hub --plugin examples/own_operator.py
"""

import numpy as np

from evocom.algorithms import detect
from evocom.problems import Network, operator


@operator("mutate")
def follow_hub(individual: np.ndarray, network: Network, rng: np.random.Generator) -> None:
    """A random node draws all its neighbours into its community."""
    hub = rng.integers(len(network))
    individual[network.neighbours(hub)] = individual[hub]


if __name__ == "__main__":
    print(f"modularity {detect('lesmis', mutate=follow_hub, mutation=1, seed=1).best.modularity:.6f}")
