"""The tables of a result's other solutions: its levels and its front."""

from math import ceil
from typing import TYPE_CHECKING

from .terminal import show, show_table

if TYPE_CHECKING:
    from ...algorithms import Result
    from ...problems import Solution

_FRONT_ROWS = 12  # About this many are shown, unless the user asks for the whole front.
_EVIDENCE = "Trust only those whose evidence is above 0."


def show_levels(result: "Result", command: str) -> None:
    rows = []
    for number, level in enumerate(result.levels, 1):
        how_to_get = f"--pick {result.front.index(level)}"
        if level is result.best:
            how_to_get += "  (shown above)"
        largest = (level.cover.groups == 0).sum()
        counts = [f"{level.cover.count:,}", f"{largest:,}"]
        rows.append([number, *counts, f"{level.modularity:.4f}", _evidence(level), how_to_get])
    show()
    header = ["Level", "Communities", "Largest", "Modularity", "Evidence", "To get it"]
    show_table(header, rows, right=range(5))
    show(f"Each level splits the communities of the one before. {_EVIDENCE}")
    show_how_to_pick(result, "a level", f"{command} --pick N")
    show("To write all levels to a CSV or graph file, add --levels. To list more solutions, add --front.")


def show_how_to_pick(result: "Result", what: str, command: str) -> None:
    show(f"To get {what}, run: {command}")
    if result.stopped_by in ("time_limit", "interrupt"):
        show("This search was cut short, so another run may find other solutions, and number them differently.")


def show_front(result: "Result", whole: bool) -> None:
    front = result.front
    stride = 1 if whole else ceil(len(front) / _FRONT_ROWS)
    rows = [
        _front_row(index, solution, solution is result.best)
        for index, solution in enumerate(front)
        if index % stride == 0 or solution is result.best or solution.level
    ]
    header = ["Solution", "Communities", "Modularity", *_objective_cells(front[0]), "Evidence"]
    if front[0].truth:
        header.append("NMI")
    show()
    show_table([*header, ""], rows, right=range(len(header)))
    show(f"These are the other groupings that the search kept. {_EVIDENCE}")
    if len(rows) < len(front):
        show(f"To list all {len(front)} solutions, add --front.")
    show(f"To use another one, add: --seed {result.seed} --pick N")


def _front_row(index: int, solution: "Solution", is_best: bool) -> list[object]:
    objectives = _objective_cells(solution).values()
    row = [index, f"{solution.cover.count:,}", f"{solution.modularity:.4f}", *objectives, _evidence(solution)]
    if solution.truth:
        row.append(f"{solution.truth.get('nmi', solution.truth['gnmi']):.3f}")
    remarks = ["shown above"] if is_best else []
    if solution.level:
        remarks.append(f"best at --resolution {solution.level[0]:.2g} to {solution.level[1]:.2g}")
    return [*row, ", ".join(remarks)]


def _objective_cells(solution: "Solution") -> dict[str, str]:
    """Return the first two objectives by their headings. The two terms of modularity are shown as plain shares."""
    first_two = dict(list(solution.objectives.items())[:2])
    if list(first_two) == ["intra", "inter"]:
        return {"Edges inside": f"{first_two['intra']:.1%}", "By chance": f"{-first_two['inter']:.1%}"}
    return {name: f"{value:.4f}" for name, value in first_two.items()}


def _evidence(solution: "Solution") -> str:
    return "" if solution.bits_saved is None else f"{round(solution.bits_saved):,}"
