"""The record of a run: DEAP's logbook, and the totals that the stopping rules read."""

import math
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np
from deap.tools import Logbook

from ..individuals.feasibility import INFEASIBLE
from ..individuals.pareto import hypervolume, reference_point
from .stopping import Tally

_ROUNDING_TOLERANCE = 1e-12  # A smaller relative gain is a rounding error, not an improvement.


@dataclass
class History:
    """The statistics of every generation so far.

    Attributes:
        reference: The reference point of the hypervolume, in weighted objectives. It is fixed for the whole run.
        sense: The factor that turns a reported score into a merit. It is negative if the objective is minimised.
        tally: The totals so far.
        logbook: One row for each generation.
    """

    reference: list[float] | None = None
    sense: float = 1.0
    tally: Tally = field(default_factory=Tally)
    logbook: Logbook = field(default_factory=Logbook)

    def record(self, fitness_matrix: np.ndarray, evaluations: int, seconds: float, columns: dict[str, Any]) -> None:
        """Add a generation.

        Args:
            fitness_matrix: For each member, its weighted objectives and then its merit.
            evaluations: The number of evaluations in this generation.
            seconds: The duration of the whole run so far.
            columns: Further columns for the logbook.
        """
        generation = len(self.logbook)
        evaluations += self.tally.evaluations
        scores = self._scores(fitness_matrix)
        best, best_improved = _running_maximum(self.tally.best, float(fitness_matrix[:, -1].max()))
        volume, volume_improved = _running_maximum(self.tally.hypervolume, scores.get("hypervolume"))
        stagnant = 0 if best_improved or volume_improved else self.tally.stagnant + 1
        self.tally = Tally(generation, evaluations, seconds, best, volume, stagnant)
        self._add_row({"generation": generation, "evaluations": evaluations, "seconds": seconds} | scores | columns)

    def to_data(self) -> dict[str, Any]:
        """Return the history as plain data, for a checkpoint."""
        # DEAP keeps the columns of a `MultiStatistics` in chapters, apart from the rows.
        chapters = {name: rows for name, rows in self.logbook.chapters.items() if len(rows) == len(self.logbook)}
        rows = [
            row | {name: chapter[generation] for name, chapter in chapters.items()}
            for generation, row in enumerate(self.logbook)
        ]
        return {"reference": self.reference, "sense": self.sense, "tally": asdict(self.tally), "rows": rows}

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> "History":
        """Rebuild a history from the result of `to_data`."""
        history = cls(data["reference"], data["sense"], Tally(**data["tally"]))
        for row in data["rows"]:
            history._add_row(row)
        return history

    def _scores(self, fitness_matrix: np.ndarray) -> dict[str, float]:
        """Return the best and mean score of the feasible members and, with several objectives, their hypervolume."""
        points = fitness_matrix[:, :-1]
        merits = fitness_matrix[:, -1]
        feasible = merits > INFEASIBLE
        if not feasible.any():
            return {"best": math.nan, "mean": math.nan}
        merits = merits[feasible]
        scores = {"best": float(merits.max()) / self.sense, "mean": float(merits.mean()) / self.sense}
        if points.shape[1] > 1:
            self.reference = self.reference or reference_point(points[feasible])
            scores["hypervolume"] = hypervolume(points[feasible], self.reference)
        return scores

    def _add_row(self, row: dict[str, Any]) -> None:
        self.logbook.header = list(row)
        self.logbook.record(**row)


def _running_maximum(previous: float | None, current: float | None) -> tuple[float | None, bool]:
    """Return the higher of two values, and whether the current one is an improvement."""
    if previous is None or current is None:
        return current, current is not None
    return max(previous, current), current > previous + _ROUNDING_TOLERANCE * abs(previous)
