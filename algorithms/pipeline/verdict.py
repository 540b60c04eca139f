"""How strong the evidence for a result's communities is, in words.

The evidence is `bits_saved`: how much shorter the communities make a compressed description of the network.
"""

from enum import Enum, auto
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ...problems.local_search.leiden import leiden
from ...problems.scores.description import Description
from ...problems.scores.quadratic import modularity_of

if TYPE_CHECKING:
    from .result import Result

# The bits per node from which the evidence is called strong and moderate. Below that it is weak.
_STRONG = 2.0
_MODERATE = 0.5
# Where modularity's communities have no evidence, coarser ones are tried, on networks for which that is quick.
_COARSER_RESOLUTIONS = (0.7, 0.5, 0.3)
_MAX_EDGES_FOR_COARSER = 1_000_000


class CountDecidedBy(Enum):
    """What decided how many communities a result has."""

    USER = auto()  # By constraints, or by picking a solution.
    EVIDENCE = auto()
    MODULARITY = auto()
    OTHER_OBJECTIVE = auto()


class Verdict(NamedTuple):
    """What people are told about the evidence.

    Attributes:
        sentence: The verdict itself.
        weak: Whether the sentence is a warning.
        doubtful: Whether the communities should not be trusted, so that a program gets a notice.
        suggest_multiscale: Whether `multiscale` may well have a better-supported answer.
        alternative: Where weak evidence chose the result, the position on the front of the highest modularity.
    """

    sentence: str
    weak: bool = True
    doubtful: bool = False
    suggest_multiscale: bool = False
    alternative: int | None = None


def verdict_on(result: "Result") -> Verdict | None:
    """Return the verdict, or None if the evidence cannot be measured."""
    if not result.network.n_edges:
        return Verdict(
            "The network has no edges, so there is no evidence for any grouping of its nodes.", doubtful=True
        )
    bits = result.best.bits_saved_up_to(_STRONG * len(result.network))
    if bits is None:
        return None
    return _with_evidence(result, bits / len(result.network)) if bits > 0 else _without_evidence(result)


def doubt(result: "Result") -> str | None:
    """Return the reason not to trust the communities, if there is one."""
    bits = result.best.bits_saved_up_to(0.0)
    if bits is None or bits > 0:
        return None
    verdict = result.verdict
    if verdict is None or not verdict.doubtful:
        return None
    if verdict.suggest_multiscale:
        return f"{verdict.sentence} The algorithm multiscale tests whether there are any."
    if verdict.alternative is not None:
        count = result.front[verdict.alternative].cover.count
        return (
            f"{verdict.sentence} The split of highest modularity has {count:,} communities. "
            f"To get it, use pick({verdict.alternative}) on the result of detect, or --pick {verdict.alternative}."
        )
    return verdict.sentence


def _with_evidence(result: "Result", bits_per_node: float) -> Verdict:
    weak = bits_per_node < _MODERATE
    grade = "strong" if bits_per_node >= _STRONG else "moderate"
    count = result.best.cover.count
    sentence = (
        f"These {count:,} communities fit the network better than chance. The evidence is {'weak' if weak else grade}."
    )
    if result.network.reading.features:
        sentence += " But a neighbour graph does so even if the samples have no groups. To check, use --stability."
    return Verdict(
        sentence,
        weak=weak,
        suggest_multiscale=result.count_decided_by is CountDecidedBy.MODULARITY,
        alternative=_alternative(result) if weak else None,
    )


def _without_evidence(result: "Result") -> Verdict:
    count = result.best.cover.count
    if result.count_decided_by is CountDecidedBy.EVIDENCE:
        kept = "the whole network is" if count == 1 else f"each of its {count:,} connected components is"
        sentence = (
            "The evidence for any split is weak: none that was found fits the network better than chance. "
            f"So {kept} kept as one community."
        )
        return Verdict(sentence, doubtful=True, alternative=_alternative(result))
    by_modularity = result.count_decided_by is CountDecidedBy.MODULARITY
    if count == 1:
        sentence = "With these settings, the whole network is one community."
        return Verdict(sentence, weak=False, suggest_multiscale=by_modularity)
    if by_modularity and result.stopped_by != "interrupt" and (fewer := _coarser_count_with_evidence(result)):
        sentence = f"The evidence for these {count:,} communities is weak. A split into {fewer:,} is better supported."
        return Verdict(sentence, suggest_multiscale=True)
    sentence = "These communities may be noise. The evidence for them is weak: they fit no better than chance."
    return Verdict(sentence, doubtful=by_modularity, suggest_multiscale=by_modularity)


def _alternative(result: "Result") -> int | None:
    """Find the solution of highest modularity, unless the result already presents it as its best or as a level."""
    if result.count_decided_by is not CountDecidedBy.EVIDENCE:
        return None
    highest = max([result.best, *result.levels, *result.front], key=lambda solution: solution.modularity)
    return None if highest is result.best or highest in result.levels else result.front.index(highest)


def _coarser_count_with_evidence(result: "Result") -> int | None:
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
