"""The result of a search, and the files that it becomes."""

import json
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from ..framework.errors import InputError
from ..framework.files import PathLike, ensure_writable, write_text
from ..problems.evaluation.solution import Solution
from ..problems.io.writers import WRITERS
from ..problems.network import Network
from .report import PICTURES, check_picture, draw, save_picture
from .report.sketch import sketch

FORMAT_VERSION = 1


@dataclass(frozen=True, eq=False)
class Result:
    """What `detect` found.

    Attributes:
        best: The chosen `Solution`.
        front: With several objectives, the solutions that none dominates; otherwise `best` alone.
        confidence: With several objectives, for each node, the share of good solutions that place it as `best` does.
        levels: From `multiscale`, up to four solutions of the front, coarsest first, each nested in the one before.
        algorithm, problem, seed, parameters, network: What it takes to repeat the run.
        generations, evaluations, seconds, stopped_by, history: What the search took, without reading and compiling.

    >>> result = detect("karate", seed=1)
    >>> round(result.best.modularity, 4)
    0.4198
    >>> result.save("communities.csv")
    """

    algorithm: str
    problem: str
    seed: int
    parameters: dict[str, Any] = field(repr=False)
    network: Network
    best: Solution
    front: list[Solution] = field(repr=False)
    generations: int
    evaluations: int
    seconds: float
    stopped_by: str
    history: list[dict[str, Any]] = field(repr=False)
    confidence: dict[Hashable, float] | None = field(repr=False)
    levels: list[Solution] = field(default_factory=list, repr=False)

    def pick(self, index: int) -> "Result":
        """The same result, with another solution of the front as its best."""
        chosen = _solution_at(self.front, index)
        return self if chosen is self.best else replace(self, best=chosen, confidence=None)

    def to_dict(self) -> dict[str, Any]:
        """All of the result, as its JSON has it."""
        names = self.network.names()
        document = {
            "format_version": FORMAT_VERSION,
            **{name: getattr(self, name) for name in ("algorithm", "problem", "seed", "parameters")},
            "network": self.network.summary(),
            "best": self.best.to_dict(names),
            "front": [each.to_dict(names) for each in self.front],
            **({"levels": [each.to_dict(names) for each in self.levels]} if self.levels else {}),
            **{
                name: getattr(self, name) for name in ("generations", "evaluations", "seconds", "stopped_by", "history")
            },
            "drawing": sketch(self.network, names, [each.cover for each in (self.best, *self.front)]),
        }
        return document | (
            {} if self.confidence is None else {"confidence": dict(zip(names, self.confidence.values()))}
        )

    def save(self, path: PathLike, levels: bool = False) -> None:
        """Write .json, .csv, .graphml, .gexf, .clu, .html, .png, .svg or .pdf, whole or not at all.

        With `levels`, a CSV or graph file gets a column for each: `level_1` is the coarsest.
        """
        suffix = check_output(path)
        if suffix in WRITERS:
            write_text(path, WRITERS[suffix](self.network, self.best.cover, self._level_columns() if levels else {}))
        elif suffix in PICTURES:
            save_picture(self.to_dict(), path)
        else:
            write_text(path, json.dumps(self.to_dict(), allow_nan=False) + "\n")

    def _level_columns(self) -> dict[str, np.ndarray]:
        return {f"level_{at}": each.cover.labels for at, each in enumerate(self.levels or [self.best], 1)}

    def plot(self, ax: Any = None) -> Any:
        """A matplotlib figure of the result or, given axes, the network alone on them."""
        return draw(self.to_dict(), ax)


def _solution_at(front: list[Any], index: int) -> Any:
    if not 0 <= index < len(front):
        raise InputError(f"The front has no solution {index}: it runs from 0 to {len(front) - 1}.")
    return front[index]


def picked(document: dict[str, Any], index: int) -> dict[str, Any]:
    """`Result.pick`, for a result's JSON."""
    chosen = _solution_at(document["front"], index)
    kept = {name: value for name, value in document.items() if name != "confidence" or chosen == document["best"]}
    return kept | {"best": chosen}


def check_output(path: PathLike) -> str:
    """Refuse a path that a result could not be saved to. Returns its suffix."""
    suffix, known = Path(path).suffix.lower(), (".json", *WRITERS, *PICTURES)
    if suffix not in known:
        raise InputError(f"Cannot write {path}: its name must end in one of {', '.join(known)}.")
    (check_picture if suffix in PICTURES else ensure_writable)(path)
    return suffix


def read_result(path: PathLike) -> dict[str, Any]:
    """The JSON of a result, of this or any earlier format."""
    try:
        document = json.loads(Path(path).read_bytes())
        version = int(document["format_version"])
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from error
    except (ValueError, LookupError, TypeError, RecursionError) as error:
        raise InputError(f"{path} is damaged, or is no result. Make one with: evocom run ... -o result.json") from error
    if version > FORMAT_VERSION:
        raise InputError(f"{path} has format {version}, and this evocom reads up to {FORMAT_VERSION}. Upgrade evocom.")
    return dict(document)
