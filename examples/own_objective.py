"""An objective of one's own, in plain Python: many edges inside, in communities of about six."""

from collections import Counter

import numpy as np

from evocom.algorithms import detect
from evocom.problems import Network, objective


@objective("teams")
def teams(labels: np.ndarray, network: Network) -> float:
    inside = (labels[network.sources] == labels[network.targets]).sum()
    return inside - sum((size - 6) ** 2 for size in Counter(labels.tolist()).values())


if __name__ == "__main__":
    best = detect("karate", problem=teams, seed=1).best
    print(best.objectives, "sizes", [len(members) for members in best.communities])
