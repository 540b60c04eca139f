"""The record of a run: DEAP's Logbook, and the tally that the stopping rules read."""

from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np
from deap.tools import Logbook

from ..individuals.feasibility import INFEASIBLE
from ..individuals.pareto import hypervolume, reference_point
from .stopping import Tally


@dataclass
class History:
    reference: list[float] | None = None  # Of the hypervolume, in weighted objectives; fixed for the run.
    sense: float = 1.0  # A score times this is a merit.
    tally: Tally = field(default_factory=Tally)
    logbook: Logbook = field(default_factory=Logbook)

    def record(self, census: np.ndarray, evaluations: int, seconds: float, extra: dict[str, Any]) -> None:
        """Add a generation, given each member's weighted objectives and merit."""
        points, merits = census[:, :-1], census[:, -1]
        feasible, several = merits > INFEASIBLE, points.shape[1] > 1
        scored = merits[feasible] if feasible.any() else np.array([np.nan])
        row = {"best": float(scored.max()) / self.sense, "mean": float(scored.mean()) / self.sense}
        if several and feasible.any():
            self.reference = self.reference or reference_point(points[feasible])
            row["hypervolume"] = hypervolume(points[feasible], self.reference)
        best, best_rose = _peak(self.tally.best, float(merits.max()))
        volume, volume_rose = _peak(self.tally.hypervolume, row.get("hypervolume"))
        stagnant = 0 if best_rose or volume_rose else self.tally.stagnant + 1
        evaluations += self.tally.evaluations
        self.tally = Tally(len(self.logbook), evaluations, seconds, best, volume, stagnant)
        row = {"generation": len(self.logbook), "evaluations": evaluations, "seconds": seconds} | row | extra
        self.logbook.header = list(row)
        self.logbook.record(**row)

    def turn(self, sense: float) -> None:
        """Restate the scores so far. With islands, format 1 stored those of a minimised objective negated."""
        for row in self.logbook if sense != self.sense else ():
            row.update({name: row[name] * self.sense / sense for name in ("best", "mean")})
        self.sense = sense

    def to_data(self) -> dict[str, Any]:
        chapters = self.logbook.chapters  # Of DEAP's MultiStatistics.
        rows = [
            row | {name: each[at] for name, each in chapters.items() if len(each) == len(self.logbook)}
            for at, row in enumerate(self.logbook)
        ]
        return {"reference": self.reference, "sense": self.sense, "tally": asdict(self.tally), "rows": rows}

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> "History":
        history = cls(data["reference"], data["sense"], Tally(**data["tally"]))
        for row in data["rows"]:
            history.logbook.header = list(row)
            history.logbook.record(**row)
        return history


def _peak(before: float | None, now: float | None) -> tuple[float | None, bool]:
    """The higher of the two, and whether it rose by more than rounding."""
    if before is None or now is None:
        return now, now is not None
    return max(before, now), now > before + 1e-12 * abs(before)
