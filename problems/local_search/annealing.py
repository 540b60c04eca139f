"""Simulated annealing on a `Score`.

There is no fixed cooling schedule. The schedule sets the *downhill rate*: the fraction of the nodes that make a move
for the worse in one sweep. The target rate falls linearly, and after each sweep the temperature is adjusted towards
it. So the method suits any score and any range of weights, and it spends most of its sweeps at the temperatures at
which the communities form.

The constants below were tuned by experiment. Changing any of them changes the result of a seeded run.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from ...framework.control.deadline import deadline_passed
from ...framework.control.effort import count_effort
from ..kernels.annealing import ADJUSTMENT_RATE, HIGHEST_GAIN, NOISE_TABLE_SIZE, TEMPERATURE, heat_bath, metropolis
from ..kernels.draws import random_state
from ..scores.score import Score
from .graft import graft_regions
from .leiden import leiden, split_disconnected
from .moves import Mover, move_nodes

# The target downhill rate of the last sweep.
_FINAL_DOWNHILL_RATE = 0.003
# The first temperature, in units of `Score.typical_weight_norm`. It is only a guess, which the warm-up corrects.
_INITIAL_TEMPERATURE = 0.15
# The number of sweeps at the start in which the temperature adjusts quickly to the first target rate.
_WARM_UP_SWEEPS = 8
# The most that the logarithm of the temperature can rise in one sweep. The warm-up adjusts at this speed.
_MAX_LOG_RISE_PER_SWEEP = 0.2
# The most that it can rise in all sweeps after the warm-up together. A longer run therefore adjusts more gently.
_MAX_LOG_RISE_PER_RUN = 8

# The sweeps run in stages, and the deadline is checked between stages. This is the usual number of stages.
_STAGES = 20
# The least effort of a stage, so that the Python code between stages takes little of the time.
_MIN_STAGE_EFFORT = 100_000
# The most effort of a stage, so that a run stops soon after its deadline.
_MAX_STAGE_EFFORT = 10_000_000

# The effort for trying new communities after cooling, as a fraction of the effort for cooling.
_NEW_COMMUNITY_EFFORT_FRACTION = 0.03

# The effort of one short run in `reheat`, in passes over all edges.
_REHEAT_PASSES = 3
# The least effort of one short run, which applies to small graphs.
_MIN_REHEAT_EFFORT = 1_000_000
# The cost of a short run with the node moves and the graft that follow it, relative to the run alone.
_REHEAT_COST_FACTOR = 1.5
# The range from which each short run draws its first downhill rate.
_REHEAT_DOWNHILL_RATES = (0.06, 0.2)

# Evenly spaced quantiles of the noise that the two kernels add to the gain of a move.
_EXPONENTIAL_NOISE = -np.log((np.arange(NOISE_TABLE_SIZE) + 0.5) / NOISE_TABLE_SIZE)
_GUMBEL_NOISE = -np.log(_EXPONENTIAL_NOISE)


def anneal(
    score: Score, start: np.ndarray, effort: float, downhill_rate: float, rng: np.random.Generator
) -> np.ndarray:
    """Heat a partition until it has the given downhill rate, cool it, and finish with Leiden.

    Returns `start` itself if the new partition is worse.
    """
    if deadline_passed() or not len(score.graph.indices):
        return start
    cooled = _heat_and_cool(score, start, effort, downhill_rate, rng)
    mover = Mover(score, leiden(score, cooled, rng))
    gain = mover.try_new_communities(int(_NEW_COMMUNITY_EFFORT_FRACTION * effort), rng)
    labels = leiden(score, mover.labels, rng) if gain > 0 else mover.labels
    return labels if score.value(labels) >= score.value(start) else start


def reheat(score: Score, labels: np.ndarray, effort: float, rng: np.random.Generator) -> np.ndarray:
    """Anneal many times, briefly, and keep from each run only the regions of the graph that improved.

    A short run makes more regions worse than it makes better. A search that compared whole partitions would reject
    nearly every run, and so would never leave a local optimum that is confined to one region.
    """
    entries = len(score.graph.indices)
    effort_per_run = max(_REHEAT_PASSES * entries, _MIN_REHEAT_EFFORT)
    runs = int(effort / (_REHEAT_COST_FACTOR * effort_per_run)) if entries else 0
    for _ in range(runs):
        if deadline_passed():
            break
        cooled = _heat_and_cool(score, labels, effort_per_run, rng.uniform(*_REHEAT_DOWNHILL_RATES), rng)
        move_nodes(score, cooled, rng)
        labels = graft_regions(score, labels, cooled)
    return split_disconnected(score, labels)


def bind_sweep_kernel(mover: Mover, dense: bool) -> Callable[..., int]:
    """Choose the kernel that runs annealing sweeps, and bind it to the partition that `mover` holds.

    A dense graph gets Metropolis sweeps, which keep a table of the weight between each community and each node. A
    sparse graph gets heat-bath sweeps, which need only linear memory.
    """
    score = mover.score
    if not dense:
        far = mover.far_communities()
        return partial(heat_bath, *score.graph, mover.sums, far, mover.labels, mover.sizes, *mover.scratch)
    community_weights = np.zeros(score.matrix.shape, np.float32)
    for row, label in zip(score.matrix, mover.labels.tolist()):
        community_weights[label] += row
    used_labels = np.zeros(len(score) + 1, np.uint32)
    return partial(metropolis, score.matrix, community_weights, mover.sums, mover.labels, mover.sizes, used_labels)


def _heat_and_cool(
    score: Score, start: np.ndarray, effort: float, downhill_rate: float, rng: np.random.Generator
) -> np.ndarray:
    """Run the sweeps of one annealing, and return the best partition at the end of any sweep after the warm-up."""
    best = start.copy()
    annealing_state = np.zeros(4)  # The state that the kernels keep from one stage to the next.
    annealing_state[TEMPERATURE] = _INITIAL_TEMPERATURE * score.typical_weight_norm
    annealing_state[ADJUSTMENT_RATE] = _MAX_LOG_RISE_PER_SWEEP
    run_sweeps = bind_sweep_kernel(Mover(score, start.copy()), score.is_dense)
    noise = rng.permutation(_EXPONENTIAL_NOISE if score.is_dense else _GUMBEL_NOISE)
    kernel_rng = random_state(rng)

    spent = 0
    sweeps_done = 0
    effort_per_sweep = float(len(score.graph.indices))  # An estimate, until a stage has measured it.
    while (spent < effort or sweeps_done <= _WARM_UP_SWEEPS) and not deadline_passed():
        sweeps = _sweeps_in_stage(effort, spent, effort_per_sweep)
        if sweeps_done < _WARM_UP_SWEEPS:
            sweeps = min(sweeps, _WARM_UP_SWEEPS - sweeps_done)
        elif sweeps_done == _WARM_UP_SWEEPS:
            annealing_state[
                HIGHEST_GAIN
            ] = -np.inf  # Forget the best partition of the warm-up, which is close to `start`.
            annealing_state[ADJUSTMENT_RATE] = min(
                _MAX_LOG_RISE_PER_SWEEP, _MAX_LOG_RISE_PER_RUN * effort_per_sweep / effort
            )
        spent_before_sweep = spent + effort_per_sweep * np.arange(sweeps)
        target_rates = np.interp(spent_before_sweep, (0, effort), (downhill_rate, _FINAL_DOWNHILL_RATE))
        stage_effort = run_sweeps(best, annealing_state, target_rates, noise, kernel_rng)
        spent += stage_effort
        sweeps_done += sweeps
        effort_per_sweep = stage_effort / sweeps
    count_effort(spent)
    return best


def _sweeps_in_stage(effort: float, spent: int, effort_per_sweep: float) -> int:
    """The number of sweeps to run before the next check of the deadline. It is at least 1."""
    stage_effort = min(max(effort / _STAGES, _MIN_STAGE_EFFORT), _MAX_STAGE_EFFORT)
    remaining = max(effort - spent, 0)
    return int(min(stage_effort, remaining) / effort_per_sweep) + 1
