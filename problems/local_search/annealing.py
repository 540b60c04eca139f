"""Simulated annealing on a `Score`.

The temperature is steered so that a wanted share of the nodes move downhill in each sweep, and that share falls in a
straight line. So it suits any score and any spread of weights, and lingers where the network freezes.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from ...framework.control.deadline import deadline_passed
from ...framework.control.effort import spend
from ..kernels.annealing import HIGHEST, NOISES, STEERING, TEMPERATURE, heat_bath, metropolis
from ..kernels.draws import random_state
from ..scores.score import Score
from .graft import grafted
from .leiden import connected, leiden
from .moves import Mover, move_nodes

_COLD = 0.003
_FIRST_GUESS = 0.15  # The temperature, in a node's typical link. Steering takes it from there.
_WARMING, _QUICKEST = 8, 0.2  # Sweeps, and the most that the temperature's logarithm rises in one.
_RESPONSE = 8  # Over the whole annealing, the logarithm can rise by this much.
_STAGES, _LEAST, _MOST = 20, 100_000, 10_000_000  # A stage's effort, between looks at whether the run is ending.
_RALLYING = 0.03  # Of the effort.
_SHORT, _SHORTEST, _WARM = 3, 1_000_000, (0.06, 0.2)  # Of reheating: passes over the edges, effort, and `hot`.
_EXPONENTIAL = -np.log((np.arange(NOISES) + 0.5) / NOISES)
_GUMBEL = -np.log(_EXPONENTIAL)


def anneal(quality: Score, start: np.ndarray, effort: float, hot: float, rng: np.random.Generator) -> np.ndarray:
    """Heat until the share `hot` of the nodes move downhill, cool, and climb. Returns `start` if that was better."""
    if deadline_passed() or not len(quality.graph.indices):
        return start
    mover = Mover(quality, leiden(quality, _cooled(quality, start, effort, hot, rng), rng))
    if mover.rally(int(_RALLYING * effort), rng) > 0:
        mover.labels = leiden(quality, mover.labels, rng)
    return mover.labels if quality.value(mover.labels) >= quality.value(start) else start


def reheat(quality: Score, labels: np.ndarray, effort: float, rng: np.random.Generator) -> np.ndarray:
    """Many short annealings, of which each region is kept that came out better.

    A short one spoils more regions than it mends. So a trap in one region holds a search that judges only the whole.
    """
    length = max(_SHORT * len(quality.graph.indices), _SHORTEST)
    for _ in range(int(effort / (1.5 * length)) if len(quality.graph.indices) else 0):
        if deadline_passed():
            break
        cooled = _cooled(quality, labels, length, rng.uniform(*_WARM), rng)
        move_nodes(quality, cooled, rng)
        labels = grafted(quality, labels, cooled)
    return connected(quality, labels)


def _cooled(quality: Score, start: np.ndarray, effort: float, hot: float, rng: np.random.Generator) -> np.ndarray:
    """The best labels at the end of any sweep after the warming."""
    best, heat = start.copy(), np.zeros(4)
    heat[TEMPERATURE], heat[STEERING] = _FIRST_GUESS * quality.typical_link, _QUICKEST
    sweeps, noises = sweeper(Mover(quality, start.copy()), quality.dense), _EXPONENTIAL if quality.dense else _GUMBEL
    noises, state = rng.permutation(noises), random_state(rng)
    done, each, count = 0, float(len(quality.graph.indices)), 0
    while (done < effort or count <= _WARMING) and not deadline_passed():
        stage = int(min(max(effort / _STAGES, _LEAST), _MOST, max(effort - done, 0)) / each) + 1
        if count < _WARMING:
            stage = min(stage, _WARMING - count)
        elif count == _WARMING:
            heat[HIGHEST], heat[STEERING] = -np.inf, min(_QUICKEST, _RESPONSE * each / effort)
        shares = np.interp(done + each * np.arange(stage), (0, effort), (hot, _COLD))
        work = sweeps(best, heat, shares, noises, state)
        done, each, count = done + work, work / stage, count + stage
    spend(done)
    return best


def sweeper(mover: Mover, dense: bool) -> Callable[..., int]:
    quality, state = mover.quality, (mover.labels, mover.sizes)
    if dense:
        table, used = np.zeros(quality.matrix.shape, np.float32), np.zeros(len(quality) + 1, np.uint32)
        for row, label in zip(quality.matrix, mover.labels.tolist()):
            table[label] += row
        return partial(metropolis, quality.matrix, table, mover.sums, *state, used)
    return partial(heat_bath, *quality.graph, mover.sums, mover.far(), *state, *mover.scratch)
