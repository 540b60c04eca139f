"""Choosing the coupling between slices from the data (Pamfil, Howison, Lambiotte and Porter, 2019).

Multislice modularity is the likelihood of a planted partition in which a node keeps its community with probability p,
if the coupling is log(1 + p·K / (1 − p)) / log(θ_in / θ_out). So the division and the coupling are fitted in turn.
"""

from typing import NamedTuple

import numpy as np

from ..network import Network, Strata
from ..scores.multislice import coupled, multislice_of, successions
from ..scores.quadratic import modularity_of
from .leiden import leiden, singletons

_ROUNDS, _SETTLED = 4, 0.1
_LOOSE, _TIGHT = 0.5, 3.0  # First couplings, in typical edges: for slices that each stand alone, and for their sum.
_WIDEST = 50.0


class _Fit(NamedTuple):
    likelihood: float
    coupling: float  # In typical edges.


def likeliest_coupling(network: Network, resolution: float, rng: np.random.Generator) -> float:
    """In the unit of the weights. Either start can hold the fit where it is, so both are tried."""
    strata = network.strata
    assert strata is not None
    positive = strata.apart.weights[strata.apart.weights > 0]
    if not len(positive) or not len(successions(strata)[0]):
        return 1.0
    unit = positive.max() * ((positive / positive.max()) ** 2).sum() / (positive / positive.max()).sum()
    plain = modularity_of(network).at(resolution)
    summed = leiden(plain, leiden(plain, singletons(len(network)), rng), rng)
    starts = {_LOOSE: singletons(len(strata.node)), _TIGHT: np.unique(summed[strata.node], return_inverse=True)[1]}
    fits = []
    for coupling, start in starts.items():
        labels = start.astype(np.int32)
        for _ in range(_ROUNDS):
            quality = multislice_of(strata, coupled(strata, coupling * unit), coupling * unit).at(resolution)
            quality.further_moves(labels)
            labels = leiden(quality, labels, rng)
            fits.append(_fit(strata, labels, unit))
            before, coupling = coupling, fits[-1].coupling
            if abs(coupling - before) <= _SETTLED * before:
                break
    return float(f"{max(fits).coupling * unit:.3g}")


def _fit(strata: Strata, labels: np.ndarray, unit: float) -> _Fit:
    """Of the positive edges, without their direction."""
    apart, (earlier, later) = strata.apart, successions(strata)
    counts = apart.weights.clip(min=0) / unit
    strengths = sum(np.bincount(ends, counts, len(labels)) for ends in (apart.sources, apart.targets))
    keys, group = np.unique(strata.stratum * len(labels) + labels, return_inverse=True)
    slices, total = keys // len(labels), counts.sum()
    volumes = np.bincount(group, strengths)
    expected = float((volumes**2 / (2 * np.bincount(slices, volumes)[slices]).clip(min=1e-300)).sum())
    inner = float(counts[labels[apart.sources] == labels[apart.targets]].sum())
    inside, between = (inner + 0.5) / (expected + 0.5), (total - inner + 0.5) / (total - expected + 0.5)
    shares = (np.bincount(group) / np.bincount(strata.stratum)[slices])[
        group
    ]  # Of its slice, in each copy's community.
    kept = labels[earlier] == labels[later]
    count, chance = float(np.exp(-np.log(shares).mean())), shares[later].mean()
    keeping = max(((kept.sum() + 0.5) / (len(kept) + 1) - chance) / max(1 - chance, 1e-9), 1 / (1 + 10 * count))
    moves = np.log(keeping * kept + (1 - keeping) * shares[later]).sum() - np.log(shares[later]).sum()
    likelihood = inner * np.log(inside) + (total - inner) * np.log(between) + np.log(shares).sum() + moves
    contrast = max(np.log(inside / between), 1e-9)
    return _Fit(float(likelihood), min(float(np.log1p(keeping * count / (1 - keeping)) / contrast), _WIDEST))
