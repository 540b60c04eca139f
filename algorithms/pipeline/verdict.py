"""What a result says about the strength of a network's structure."""

from typing import NamedTuple

import numpy as np

from ...problems.local_search.leiden import leiden
from ...problems.scores.description import Description
from ...problems.scores.quadratic import modularity_of
from .result import Result

_GRADES = ((2.0, "strong"), (0.5, "clear"), (0.0, "faint"))  # From so many bits for each node.
_COARSER = (0.7, 0.5, 0.3)
_MOST_EDGES = 1_000_000  # For a look at coarser divisions.


class Verdict(NamedTuple):
    sentence: str
    doubtful: bool  # Whether the communities should not be taken at their word.
    look_further: bool  # Whether `multiscale` may well have a better answer.


def verdict_on(result: Result) -> Verdict | None:
    bits, network, count = result.best.bits_saved, result.network, result.best.cover.count
    if bits is None or not len(network.weights):
        return None
    chosen = (
        result.parameters["choose"] in ("description-length", "persistence") or result.problem == "description-length"
    )
    ours = result.algorithm in ("memetic", "leiden", "louvain") and result.problem == "modularity" and not chosen
    if any(result.parameters.get(name) for name in ("communities", "min_size", "max_size")):
        chosen = ours = False  # The scale was asked for.
    if bits > 0:
        grade = next(word for least, word in _GRADES if bits >= least * len(network))
        saving = f"{bits:,.1f} bits against one community, {bits / len(network):.2g} for each node"
        return Verdict(f"The structure is {grade}: this division saves {saving}.", False, ours)
    if chosen or count == 1:
        return Verdict(
            "No communities: no division that was found describes this network better than leaving it whole.",
            chosen,
            ours,
        )
    cost = f"{count:,} communities take {-bits:,.1f} more bits to name than they save"
    if ours and result.stopped_by != "interrupt" and (fewer := _fewer_that_pay(result)):
        return Verdict(f"The structure is faint, and coarser than this: {cost}, and {fewer:,} would pay.", False, True)
    return Verdict(f"These communities may be noise: {cost}.", ours and result.algorithm == "memetic", ours)


def doubt(result: Result) -> str | None:
    """Why the communities should not be taken at their word, if there is a reason."""
    verdict = verdict_on(result)
    if verdict is None or not verdict.doubtful:
        return None
    return verdict.sentence + " The algorithm multiscale says whether there are any." * verdict.look_further


def _fewer_that_pay(result: Result) -> int | None:
    if len(result.network.weights) > _MOST_EDGES:
        return None
    quality, description, rng = modularity_of(result.network), Description(result.network), np.random.default_rng(0)
    coarser = [leiden(quality.at(each), result.best.cover.labels, rng) for each in _COARSER]
    best = max(coarser, key=description.bits_saved)
    return (
        int(best.max()) + 1 if description.bits_saved(best) > 0 and best.max() + 1 < result.best.cover.count else None
    )
