"""How strong the evidence for a result's communities is, in words.

The evidence is `bits_saved`: how much shorter the communities make a compressed description of the network.
"""

from typing import NamedTuple

import numpy as np

from ...problems.local_search.leiden import leiden
from ...problems.scores.description import Description
from ...problems.scores.quadratic import modularity_of
from .result import CountDecidedBy, Result

# Each grade of evidence, with the bits per node from which it applies.
_GRADES = ((2.0, "strong"), (0.5, "moderate"), (0.0, "weak"))
# Where modularity's communities have no evidence, coarser ones are tried, on networks for which that is quick.
_COARSER_RESOLUTIONS = (0.7, 0.5, 0.3)
_MAX_EDGES_FOR_COARSER = 1_000_000


class Verdict(NamedTuple):
    sentence: str
    doubtful: bool  # Whether the communities should not be trusted, so that a program gets a notice.
    suggest_multiscale: bool  # Whether `multiscale` may well have a better-supported answer.


def verdict_on(result: Result) -> Verdict | None:
    """Return the verdict, or None if the evidence cannot be measured."""
    strongest_grade = _GRADES[0][0]
    bits = result.best.bits_saved_up_to(strongest_grade * len(result.network))
    if bits is None or not result.network.n_edges:
        return None
    count = result.best.cover.count
    by_modularity = result.count_decided_by is CountDecidedBy.MODULARITY
    if bits > 0:
        grade = _grade(bits / len(result.network))
        sentence = f"These {count:,} communities fit the network better than chance. The evidence is {grade}."
        return Verdict(sentence, False, by_modularity)
    if result.count_decided_by is CountDecidedBy.EVIDENCE:
        sentence = "No communities: no split that was found describes this network better than leaving it whole."
        return Verdict(sentence, True, False)
    if count == 1:
        return Verdict("With these settings, the whole network is one community.", False, by_modularity)
    if by_modularity and result.stopped_by != "interrupt" and (fewer := _coarser_count_with_evidence(result)):
        sentence = f"The evidence for these {count:,} communities is weak. A split into {fewer:,} is better supported."
        return Verdict(sentence, False, True)
    sentence = "These communities may be noise: they describe the network no better than leaving it whole."
    return Verdict(sentence, by_modularity, by_modularity)


def doubt(result: Result) -> str | None:
    """Return the reason not to trust the communities, if there is one."""
    bits = result.best.bits_saved_up_to(0.0)
    if bits is None or bits > 0:
        return None
    verdict = verdict_on(result)
    if verdict is None or not verdict.doubtful:
        return None
    if verdict.suggest_multiscale:
        return f"{verdict.sentence} The algorithm multiscale tests whether there are any."
    return verdict.sentence


def _grade(bits_per_node: float) -> str:
    return next(word for threshold, word in _GRADES if bits_per_node >= threshold)


def _coarser_count_with_evidence(result: Result) -> int | None:
    """Return the number of communities in a coarser partition that does save bits, if one is found."""
    network = result.network
    if network.n_edges > _MAX_EDGES_FOR_COARSER:
        return None
    quality = modularity_of(network)
    description = Description(network)
    rng = np.random.default_rng(0)
    partitions = [
        leiden(quality.at_resolution(resolution), result.best.cover.labels, rng) for resolution in _COARSER_RESOLUTIONS
    ]
    best = max(partitions, key=description.bits_saved)
    count = int(best.max()) + 1
    return count if description.bits_saved(best) > 0 and count < result.best.cover.count else None
