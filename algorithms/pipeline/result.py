"""The result of a search."""

import json
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ...framework.errors import InputError, warn
from ...framework.storage.files import PathLike, write_text
from ...problems.evaluation.solution import Solution
from ...problems.evaluation.succession import EarlierCover, succession
from ...problems.evaluation.tree import Tree
from ...problems.io.origin import edges_digest
from ...problems.io.writing.writers import WRITERS
from ...problems.network import Network
from ..report import PICTURE_SUFFIXES, draw, save_picture
from ..report.sketch import MAX_PROFILES, sketch
from .choice import Choice
from .result_files import FORMAT_VERSION, check_output, solution_at
from .stability import StabilityTest
from .verdict import CountDecidedBy, Verdict, verdict_on


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result:
    """What `detect` found.

    Attributes:
        best: The chosen `Solution`.
        front: With several objectives, the solutions that no other one beats in all of them. Otherwise only `best`.
        confidence: With several objectives, for each node, the share of top solutions that place it as `best` does.
        levels: From `multiscale`, up to four solutions of the front, coarsest first, each nested in the one before.
        tree: With `tree`, the `id`, `parent`, `level` and `members` of each community in it. Level 0 is `best`.
        profiles: For each community its `title`, `size`, `hubs`, `findings` and more, as in the JSON.
        stability: With `stability=True`, an array of each community's stability, from 0 to 1. It is in `profiles` too.
        changes: With `update` or `numbered_as`, the communities that were `born`, `ended`, `merged` and `split`, the
            nodes that `moved`, and the communities that `changed` by gaining or losing any member.
        algorithm, problem, seed, parameters, network: The settings of the search. Together with the communities that
            were given to it, such as `initial` and `fixed`, they repeat the run.
        generations, evaluations, seconds: What the search cost, without reading the network and compiling.
        stopped_by: The name of the stopping rule that ended the search, or "interrupt".
        history: A row of statistics for each generation.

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
    levels: list[Solution]
    community_tree: Tree | None
    node_confidence: np.ndarray | None
    generations: int
    evaluations: int
    seconds: float
    stopped_by: str
    history: list[dict[str, Any]]
    earlier: EarlierCover | None
    count_decided_by: CountDecidedBy
    stability: np.ndarray | None = None
    stability_test: StabilityTest | None = None  # With which `pick` measures the stability of another solution.

    @cached_property
    def changes(self) -> dict[str, Any] | None:
        return self._changes(self.network.nodes)

    def _changes(self, nodes: Sequence[Hashable]) -> dict[str, Any] | None:
        if self.earlier is None:
            return None
        _, changes = succession(self.earlier, self.best.cover)
        if self.community_tree:
            changes = self.community_tree.add_changes(changes)
        return changes | {"moved": [nodes[position] for position in changes["moved"]]}

    @cached_property
    def confidence(self) -> dict[Hashable, float] | None:
        return None if self.node_confidence is None else dict(zip(self.network.nodes, self.node_confidence.tolist()))

    @cached_property
    def profiles(self) -> list[dict[str, Any]]:
        return self._profiles(self.network.nodes)

    @cached_property
    def verdict(self) -> Verdict | None:
        return verdict_on(self)

    @cached_property
    def tree(self) -> list[dict[str, Any]] | None:
        return self.community_tree.to_list(self.network.nodes) if self.community_tree else None

    def __repr__(self) -> str:
        found = f"{self.best.cover.count:,} communities of {len(self.network):,} nodes"
        return f"<Result: {found}, modularity {self.best.modularity:.6f}; {self.algorithm}, seed {self.seed}>"

    def _repr_html_(self) -> str:
        from ..report.cell import result_cell

        return result_cell(replace(self, front=[self.best], levels=[], community_tree=None).to_dict())

    def pick(self, index: int) -> "Result":
        """Return a result whose best is the solution at this index of the front. This result is not changed.

        If this result has a `stability`, that of the new one is measured now.
        """
        chosen = solution_at(self.front, index)
        if chosen is self.best:
            return self
        choice = Choice(chosen, self.front, self.levels)
        if self.earlier:
            choice = choice.replacing(self.best, self.best.with_names(None)).named_after(self.earlier)
        if self.community_tree:
            choice = choice.with_tree(self.community_tree.plan)
        return replace(
            self,
            best=choice.best,
            front=choice.front,
            levels=choice.levels,
            community_tree=choice.tree,
            node_confidence=None,
            count_decided_by=CountDecidedBy.USER,
            stability=self.stability_test.measure(chosen) if self.stability_test else None,
        )

    def to_frame(self) -> Any:
        """Return a pandas table with a row for each node or, with `time`, for each node in each `slice`.

        Beside `community`, it has the levels from `level_1` on, those of a tree from `tree_1` on, `title`,
        `centrality`, `bridging`, `confidence` and the community's `stability`.
        """
        try:
            import pandas
        except ImportError as error:
            raise InputError("to_frame needs pandas. Without it, use best.labels or best.membership.") from error
        nodes, columns = self.best.to_table(self._extra_columns(bool(self.levels)))
        if self.node_confidence is not None:
            columns["confidence"] = self.node_confidence
        if self.stability is not None:
            columns["stability"] = self.stability[self.best.row_labels]
        return pandas.DataFrame(columns, pandas.Index(list(nodes), name="node", tupleize_cols=False))

    def to_dict(self) -> dict[str, Any]:
        """Return the whole result, as its JSON has it."""
        names = self.network.names()
        roles = self.best.profiler.roles()
        document = {
            "format_version": FORMAT_VERSION,
            "algorithm": self.algorithm,
            "problem": self.problem,
            "seed": self.seed,
            "parameters": self.parameters,
            "network": self.network.summary(),
            "edges_digest": edges_digest(self.network),
            "best": self.best.to_dict(names),
            "front": [solution.to_dict(names) for solution in self.front],
            "levels": [level.to_dict(names) for level in self.levels] or None,
            "tree": self.community_tree and self.community_tree.to_list(names),
            "changes": self._changes(names),
            "generations": self.generations,
            "evaluations": self.evaluations,
            "seconds": self.seconds,
            "stopped_by": self.stopped_by,
            "history": self.history,
            "profiles": self._profiles(names),
            "roles": {role: dict(zip(names, values.round(4).tolist())) for role, values in roles.items()},
            "drawing": sketch(self.network, names, self.best, self.front, self.levels, self.community_tree)
            | self._warning(names),
            "confidence": None if self.confidence is None else dict(zip(names, self.confidence.values())),
        }
        return {key: value for key, value in document.items() if value is not None}

    def save(self, path: PathLike, levels: bool = False, figure: str | Sequence[str] = "network") -> None:
        """Write .json, .csv, .graphml, .gexf, .clu, .html, .png, .svg or .pdf. A file is written whole or not at all.

        With `levels`, a CSV or graph file gets a column for each level, and `level_1` is the coarsest. `figure` says
        what an image shows: one of the kinds that `plot` takes, or several.
        """
        suffix = check_output(path)
        if suffix in WRITERS:
            if levels and not self.levels:
                warn(f"{path} gets no further levels: {self._why_no_levels()}.", "no-levels")
            best = self.best
            if suffix == ".clu" and self.community_tree:  # It has no room for the tree, whose ids must not be reused.
                best = best.with_names(best.names, self.community_tree.first_unused)
            write_text(path, best.to_text(suffix, self._extra_columns(levels)))
        elif suffix in PICTURE_SUFFIXES:
            save_picture(self.to_dict(), path, figure)
        else:
            write_text(path, json.dumps(self.to_dict(), allow_nan=False) + "\n")

    def plot(self, ax: Any = None, kind: str = "network") -> Any:
        """Return a matplotlib figure of the "network", "front", "convergence", "flows" or "sizes".

        It is drawn on the axes `ax`, if those are given.
        """
        return draw(self.to_dict(), kind, ax)

    def _profiles(self, names: Sequence[Any]) -> list[dict[str, Any]]:
        profiles = self.best.profiler.to_list(names)
        if self.stability is None:
            return profiles
        return [profile | {"stability": value} for profile, value in zip(profiles, self.stability.tolist())]

    def _warning(self, names: list[str]) -> dict[str, Any]:
        """Return what the page needs to warn of weak evidence, as further entries of the `drawing`."""
        verdict = self.verdict
        if verdict is None or not verdict.weak:
            return {}
        warning: dict[str, Any] = {"sentence": verdict.sentence, "alternative": verdict.alternative, "profiles": []}
        if verdict.alternative is not None:
            warning["profiles"] = self.front[verdict.alternative].profiler.to_list(names, MAX_PROFILES)
        return {"verdict": warning}

    def _extra_columns(self, with_levels: bool) -> dict[str, np.ndarray]:
        levels = (self.levels or [self.best]) if with_levels else []
        columns = {f"level_{number}": level.labels for number, level in enumerate(levels, 1)}
        if self.community_tree:
            # Without the digest, an update from a table could not tell that no edge has changed.
            columns["edges_digest"] = np.full(len(self.network), edges_digest(self.network), object)
            columns |= self.community_tree.columns()
        return columns

    def _why_no_levels(self) -> str:
        if self.parameters["overlap"]:
            return "overlapping communities do not nest"
        if self.parameters["choose"] != "persistence":
            return "only the algorithm multiscale looks for them"
        if self.parameters["communities"]:
            return "the number of communities is fixed"
        return "the search found communities at one scale only"
