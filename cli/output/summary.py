"""Networks, solutions and results, for people."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from .terminal import counted, notice, say, show, show_table

if TYPE_CHECKING:
    from ...algorithms import Result
    from ...problems import Network, Solution

_COMMUNITIES, _MEMBERS, _FRONT, _SLICES = 12, 8, 12, 24


def say_what_was_read(name: str, network: "Network") -> None:
    size = f"{counted(len(network), 'node')}, {counted(len(network.weights), 'edge')}"
    say(f"Read {'standard input' if name == '-' else name}: {size}; {network.kind}.")
    for message in network.notices:
        notice(str(message))


def show_solution(solution: "Solution", verdict: Sequence[str] = ()) -> None:
    cover = solution.cover
    show(f"{counted(cover.count, 'community', 'communities')}, modularity {solution.modularity:.6f}", bold=True)
    if list(solution.objectives.values()) not in ([], [solution.modularity]):
        show("Objectives: " + ", ".join(f"{name} {value:.6g}" for name, value in solution.objectives.items()))
    for line in verdict:
        show(line)
    if solution.bits_saved is not None and not verdict:
        show(f"Bits saved against one community: {solution.bits_saved:,.1f}")
    if cover.overlapping and not solution.slices:
        show(f"In several communities: {counted(int((cover.memberships > 1).sum()), 'node')}")
    if solution.truth:
        show(
            "Against the truth: "
            + ", ".join(
                f"{name if name == 'coverage' else name.upper()} {value:.4f}" for name, value in solution.truth.items()
            )
        )
    _show_communities(solution)
    if cover.count > _COMMUNITIES:
        show(f"... and {cover.count - _COMMUNITIES:,} more, none larger. -o FILE.csv writes them all.")


def _show_communities(solution: "Solution") -> None:
    from ...problems.evaluation.profiles import value_in

    network, shown = solution.network, solution.network.shown_names()
    names = solution.names or range(solution.cover.count)
    profiles = solution.profiler.listed(range(len(network)), _COMMUNITIES)
    described, rows = any(each["findings"] for each in profiles), []
    for name, each in zip(names, profiles):
        hubs = ", ".join(str(shown.get(node, network.nodes[node])) for node in each["hubs"][: 3 if described else None])
        found = "; ".join(
            f"{one['attribute']} {value_in(one)}: {one['share']:.0%}, elsewhere {one['elsewhere']:.0%}"
            for one in each["findings"][:2]
        )
        conductance = "" if each["conductance"] is None else f"{each['conductance']:.2f}"
        nearest = [names[other["community"]] for other in each["nearest"][:1]] or [""]
        told = [each["title"][:40], hubs[:40], found] if described else [hubs]
        rows.append([name, f"{each['size']:,}", conductance, *nearest, *told])
    header = [
        "Community",
        "Size",
        "Conductance",
        "Nearest",
        *(["Title", "Hubs", "What sets it apart"] if described else ["Hubs"]),
    ]
    show()
    show_table(header, rows, right=range(4), clip=len(header) - 1)


def show_result(result: "Result", whole_front: bool, command: str) -> None:
    """`command` runs evocom on the same network."""
    from ...algorithms.pipeline.verdict import verdict_on

    verdict = verdict_on(result)
    hint = [f"For the groups that the data support best, at any scale: {command} -a multiscale"]
    show_solution(result.best, [verdict.sentence, *hint * verdict.look_further] if verdict else ())
    if result.best.slices:
        _show_slices(result.best.slices, result.parameters["coupling"])
    if result.changes:
        _show_changes(result.changes)
    if result.levels:
        _show_levels(result)
    brief = result.levels or result.stopped_by == "interrupt"  # Measuring a front takes time.
    if len(result.front) > 1 and (whole_front or not brief):
        _show_front(result, whole_front)
    show()
    effort = f"{counted(result.generations, 'generation')}, {counted(result.evaluations, 'evaluation')}"
    show(f"{result.algorithm} on {result.problem}, seed {result.seed}: {effort} in {result.seconds:.2f} s.")
    show(f"Stopped by: {result.stopped_by.replace('_', ' ')}.")


def _show_slices(slices: list[dict[str, Any]], coupling: float) -> None:
    from ...problems.transforms.time_slices import spoken

    rows = []
    last: dict[Any, int] = {}
    for at, each in enumerate(slices):
        now = each["membership"]
        moved = sum(last.get(node, community) != community for node, community in now.items())
        rows.append([at, spoken(each["from"]), f"{len(now):,}", f"{len(set(now.values())):,}", f"{moved:,}"])
        last |= now
    show()
    show_table(["Slice", "From", "Nodes", "Groups", "Moved"], rows[:: -(-len(rows) // _SLICES)], right=(0, 2, 3, 4))
    show(f"A community's size counts all who were ever in it. The coupling is {coupling:g}; see --set coupling.")


def _show_changes(changes: dict[str, Any]) -> None:
    def listed(names: Any) -> str:
        return " + ".join(map(str, names)) if isinstance(names, list) else str(names)

    show()
    for kind, events in changes.items():
        told = [
            f"{listed(each['from'])} into {listed(each['into'])}" if isinstance(each, dict) else str(each)
            for each in events
        ]
        more = f", and {len(told) - _MEMBERS:,} more" * (len(told) > _MEMBERS)
        show(f"{kind.capitalize()}: {', '.join(told[:_MEMBERS]) or 'none'}{more}.")


def _show_levels(result: "Result") -> None:
    rows = [
        [
            at,
            f"{each.cover.count:,}",
            f"{(each.cover.groups == 0).sum():,}",
            f"{each.modularity:.4f}",
            f"{round(each.bits_saved or 0):,}",
            f"--pick {result.front.index(each)}" + "  (shown above)" * (each is result.best),
        ]
        for at, each in enumerate(result.levels, 1)
    ]
    show()
    show_table(["Level", "Groups", "Largest", "Modularity", "Bits", f"With --seed {result.seed}"], rows, right=range(5))
    show("Each level lies within the one before. --levels writes them all to a CSV or graph file. --front lists more.")


def _show_front(result: "Result", whole: bool) -> None:
    front = result.front
    stride = 1 if whole else -(-len(front) // _FRONT)
    shown = [(at, each) for at, each in enumerate(front) if at % stride == 0 or each is result.best or each.level]
    rows = [
        [
            at,
            f"{each.cover.count:,}",
            f"{each.modularity:.4f}",
            *(f"{value:.4f}" for value in list(each.objectives.values())[:2]),
            "" if each.bits_saved is None else f"{round(each.bits_saved):,}",
            *([f"{each.truth.get('nmi', each.truth['gnmi']):.3f}"] if each.truth else []),
            ", ".join(
                ["best"] * (each is result.best)
                + ([f"level, γ {each.level[0]:.2g} to {each.level[1]:.2g}"] if each.level else [])
            ),
        ]
        for at, each in shown
    ]
    header = [
        "Front",
        "Groups",
        "Modularity",
        *list(front[0].objectives)[:2],
        "Bits",
        *["NMI"] * bool(front[0].truth),
        "",
    ]
    show()
    show_table(header, rows, right=range(len(header) - 1))
    rest = f"--front lists all {len(front)} solutions. " if len(shown) < len(front) else ""
    show(f"{rest}To take another, add: --seed {result.seed} --pick N")
