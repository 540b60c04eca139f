"""The result of a search, and the files that it becomes."""

import json
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from ...framework.errors import InputError
from ...framework.storage.files import PathLike, ensure_writable, write_text
from ...problems.evaluation.solution import Solution
from ...problems.evaluation.succession import Earlier, succession
from ...problems.evaluation.timeline import Timeline
from ...problems.io.writing.writers import WRITERS, Written, timeline_csv
from ...problems.network import Network
from ..report import PICTURES, check_picture, draw, save_picture
from ..report.sketch import sketch

FORMAT_VERSION = 1


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """What `detect` found.

    Attributes:
        best: The chosen `Solution`.
        front: With several objectives, the solutions that none dominates; otherwise `best` alone.
        confidence: With several objectives, for each node, the share of good solutions that place it as `best` does.
        levels: From `multiscale`, up to four solutions of the front, coarsest first, each nested in the one before.
        profiles: For each community its `title`, `size`, `hubs`, `findings` and more, as in the JSON.
        changes: With `numbered_as`, the communities that were `born`, `ended`, `merged` and `split`.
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
    parameters: dict[str, Any]
    network: Network
    best: Solution
    front: list[Solution]
    generations: int
    evaluations: int
    seconds: float
    stopped_by: str
    history: list[dict[str, Any]]
    confidence: dict[Hashable, float] | None
    levels: list[Solution] = field(default_factory=list)
    earlier: Earlier | None = None

    def __post_init__(self) -> None:
        if self.earlier:
            self.best.names = succession(self.earlier, self.best.cover)[0]

    @property
    def changes(self) -> dict[str, Any] | None:
        return succession(self.earlier, self.best.cover)[1] if self.earlier else None

    @cached_property
    def profiles(self) -> list[dict[str, Any]]:
        return self.best.profiler.listed(self.network.nodes)

    def __repr__(self) -> str:
        found = f"{self.best.cover.count:,} communities of {len(self.network):,} nodes"
        return f"<Result: {found}, modularity {self.best.modularity:.6f}; {self.algorithm}, seed {self.seed}>"

    def _repr_html_(self) -> str:
        from ..report.cell import result_cell

        return result_cell(replace(self, front=[self.best], levels=[]).to_dict())

    def to_frame(self) -> Any:
        """A pandas table with a row for each node or, with `time`, for each node in each `slice`.

        Beside `community` it has the levels from `level_1` on, `title`, `centrality`, `bridging` and `confidence`.
        """
        try:
            import pandas
        except ImportError as error:
            raise InputError(
                "to_frame needs pandas. Without it, best.labels and best.membership say as much."
            ) from error
        best, strata = self.best, self.network.strata
        called = Written(best.cover, best.labels, best.names, {}).called
        if isinstance(best, Timeline) and strata:
            nodes = pandas.Index([self.network.nodes[at] for at in strata.node], name="node", tupleize_cols=False)
            return pandas.DataFrame({"slice": strata.stratum, "community": called(best.by_copy)}, nodes)
        columns: dict[str, Any] = {"community": called(best.labels)}
        if best.cover.overlapping:
            columns["communities"] = list(map(called, np.split(best.cover.groups, best.cover.starts[1:-1])))
        columns |= self._level_columns() if self.levels else {}
        columns |= {"title": [self.profiles[at]["title"] for at in best.labels], **best.profiler.roles()}
        columns |= {} if self.confidence is None else {"confidence": list(self.confidence.values())}
        return pandas.DataFrame(columns, pandas.Index(list(self.network.nodes), name="node", tupleize_cols=False))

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
            **({"changes": self.changes} if self.earlier else {}),
            **{
                name: getattr(self, name) for name in ("generations", "evaluations", "seconds", "stopped_by", "history")
            },
            "profiles": self.best.profiler.listed(names),
            "roles": {
                role: dict(zip(names, each.round(4).tolist())) for role, each in self.best.profiler.roles().items()
            },
            "drawing": sketch(self.network, names, self.best, self.front, self.levels),
        }
        return document | (
            {} if self.confidence is None else {"confidence": dict(zip(names, self.confidence.values()))}
        )

    def save(self, path: PathLike, levels: bool = False, figure: str | Sequence[str] = "network") -> None:
        """Write .json, .csv, .graphml, .gexf, .clu, .html, .png, .svg or .pdf, whole or not at all.

        With `levels`, a CSV or graph file gets a column for each: `level_1` is the coarsest. `figure` is what
        an image shows: one kind of `plot`, or several.
        """
        suffix = check_output(path)
        best, more = self.best, self._level_columns() if levels else {}
        written = Written(best.cover, best.labels, best.names, more)
        if suffix == ".csv" and isinstance(best, Timeline):
            write_text(path, timeline_csv(self.network, written.called(best.by_copy)))
        elif suffix in WRITERS:
            write_text(path, WRITERS[suffix](self.network, written))
        elif suffix in PICTURES:
            save_picture(self.to_dict(), path, figure)
        else:
            write_text(path, json.dumps(self.to_dict(), allow_nan=False) + "\n")

    def _level_columns(self) -> dict[str, np.ndarray]:
        return {f"level_{at}": each.labels for at, each in enumerate(self.levels or [self.best], 1)}

    def plot(self, ax: Any = None, kind: str = "network") -> Any:
        """A matplotlib figure of the "network", "front", "convergence", "flows" or "sizes"; on the axes, if given."""
        return draw(self.to_dict(), kind, ax)


def _solution_at(front: list[Any], index: int) -> Any:
    if not 0 <= index < len(front):
        raise InputError(f"The front has no solution {index}: it runs from 0 to {len(front) - 1}.")
    return front[index]


def picked(document: dict[str, Any], index: int) -> dict[str, Any]:
    """`Result.pick`, for a result's JSON."""
    chosen = _solution_at(document["front"], index)
    if chosen == document["best"]:
        return document
    kept = {
        name: value for name, value in document.items() if name not in ("confidence", "changes", "profiles", "roles")
    }
    drawing = document["drawing"]
    links = {"links": [drawing["links"][1 + index], *drawing["links"][1:]]} if "links" in drawing else {}
    return kept | {"best": chosen, "drawing": drawing | links}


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
