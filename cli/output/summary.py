"""The summary of a solution or a result, for people who may be new to community detection."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from .alternatives import show_front, show_how_to_pick, show_levels
from .over_time import show_changes, show_slices
from .terminal import counted, notice, say, show, show_table

if TYPE_CHECKING:
    import numpy as np

    from ...algorithms import Result
    from ...algorithms.pipeline.verdict import Verdict
    from ...problems import Network, Solution
    from ...problems.evaluation.tree import Tree

_MAX_COMMUNITIES = 12
_MAX_TEXT_LENGTH = 40
# With titles and findings in the table, there is room for fewer names.
_MEMBERS_BESIDE_FINDINGS = 3
_FINDINGS = 2

_MEASURE_NAMES = {"coverage": "coverage", "nmi_across_slices": "NMI across slices"}
_STOP_REASONS = {
    "converged": "more search was unlikely to find anything better",
    "generations": "it had done the planned number of generations",
    "evaluations": "it had done the planned number of evaluations",
    "stagnation": "the result had stopped improving",
    "time_limit": "the time limit was reached",
    "target": "the target score was reached",
    "interrupt": "it was interrupted",
}


def say_what_was_read(name: str, network: "Network") -> None:
    from ...problems.reading import describe_edge_columns

    size = f"{counted(len(network), 'node')}, {counted(network.n_edges, 'edge')}"
    line = f"Read {'standard input' if name == '-' else name}: {size}; {network.kind}."
    columns = describe_edge_columns(network.reading)
    say(f"{line} {columns}" if columns else line)
    for message in network.notices:
        notice(str(message))


class Commands(NamedTuple):
    """The commands that a summary suggests, without the options that it adds to them."""

    same_network: str  # Reads the same network in the same way.
    same_run: str  # Finds the same solutions.


def show_result(result: "Result", whole_front: bool, commands: Commands) -> None:
    """Print the summary of a run."""
    from ...algorithms.pipeline.progress import progress_bar

    with progress_bar("evidence"):
        verdict = result.verdict
    show_solution(result.best, _evidence_lines(verdict, commands), result.stability)
    if result.best.slices:
        show_slices(result.best.slices, result.parameters["coupling"])
    if result.community_tree:
        _show_tree(result.community_tree)
    if result.changes:
        show_changes(result)
    if result.levels:
        show_levels(result, commands.same_run)
    if verdict and verdict.alternative is not None:
        _show_alternative(result, verdict.alternative, commands.same_run)
    # Measuring a front takes time. Levels are the more useful view of it, and after Ctrl-C nobody wants to wait.
    # Where no split has evidence, it would only repeat the verdict for each of its solutions.
    lacks_evidence = verdict and verdict.doubtful and verdict.alternative is not None
    skip_front = result.levels or result.stopped_by == "interrupt" or lacks_evidence
    if len(result.front) > 1 and (whole_front or not skip_front):
        show_front(result, whole_front)
    show()
    _show_effort(result)


def show_solution(solution: "Solution", evidence: Sequence[str] = (), stability: "np.ndarray | None" = None) -> None:
    """Print the measures of a solution, and a table of its largest communities."""
    cover = solution.cover
    show(f"{counted(cover.count, 'community', 'communities')}, modularity {solution.modularity:z.6f}", bold=True)
    show("Modularity measures how well the groups are separated, up to 1. Even a random network can reach 0.3 or more.")
    if solution.network.n_edges and list(solution.objectives.values()) not in ([], [solution.modularity]):
        show(_objectives_line(solution.objectives))
    for line in evidence or _evidence_in_bits(solution):
        show(line)
    if cover.overlapping and not solution.slices:
        show(f"In several communities: {counted(int((cover.membership_counts > 1).sum()), 'node')}")
    if solution.truth:
        show(f"Agreement with the known communities: {_agreement(solution.truth)}")
        show("NMI, ARI and GNMI are 1 for perfect agreement, and near 0 for none. NME is an error rate, so 0 is best.")
    show()
    _show_communities(solution, stability)
    hidden = cover.count - _MAX_COMMUNITIES
    if hidden > 0:
        show(f"There are {hidden:,} more, none of them larger. To write them all, add: -o communities.csv")
    show()
    show("Edges leaving: the share of the members' connections that go to other communities. Lower is more distinct.")
    show("Closest to: the community that most of those go to. Main members: the best connected within the community.")
    if stability is not None:
        show(_stability_legend(stability))


def _show_alternative(result: "Result", position: int, command: str) -> None:
    solution = result.front[position]
    found = f"{counted(solution.cover.count, 'community', 'communities')}, modularity {solution.modularity:z.6f}"
    show()
    show(f"Not chosen, but the best split by modularity: {found}", bold=True)
    _show_communities(solution)
    what = "it" if solution.cover.count <= _MAX_COMMUNITIES else "it, with its smaller communities"
    show_how_to_pick(result, what, f"{command} --pick {position}")


def _stability_legend(stability: "np.ndarray") -> str:
    from ...problems.stability import FRAGILE

    meaning = "Stability: how much of a community is found again when a fifth of the edges is left out, from 0 to 1."
    count = int((stability <= FRAGILE).sum())
    if not count:
        return f"{meaning} None is fragile ({FRAGILE} or less)."
    verb, pronoun = ("is", "it") if count == 1 else ("are", "them")
    return f"{meaning} {count:,} of {len(stability):,} {verb} fragile ({FRAGILE} or less), so do not rely on {pronoun}."


def _evidence_lines(verdict: "Verdict | None", commands: Commands) -> list[str]:
    if verdict is None:
        return []
    if verdict.suggest_multiscale:
        advice = f"To look for the best-supported communities, run: {commands.same_network} -a multiscale"
        return [verdict.sentence, advice]
    return [verdict.sentence]


def _objectives_line(objectives: dict[str, float]) -> str:
    if list(objectives) == ["intra", "inter"]:  # The two terms of modularity have a plain meaning.
        inside = f"{objectives['intra']:.0%} of the connections stay inside a community"
        return f"{inside}, where chance would give {-objectives['inter']:.0%}."
    return "Objectives: " + ", ".join(f"{name} {value:.6g}" for name, value in objectives.items())


def _evidence_in_bits(solution: "Solution") -> list[str]:
    if solution.bits_saved is None:
        return []
    return [f"Evidence: {solution.bits_saved:,.1f} bits. Above 0, these communities fit better than chance."]


def _agreement(measures: dict[str, float]) -> str:
    return ", ".join(f"{_MEASURE_NAMES.get(name, name.upper())} {value:.4f}" for name, value in measures.items())


def _show_communities(solution: "Solution", stability: "np.ndarray | None" = None) -> None:
    from ...algorithms.pipeline.progress import progress_bar

    with progress_bar("summary"):
        profiles = solution.profiler.to_list(range(len(solution.network)), _MAX_COMMUNITIES)
    names = solution.names or range(solution.cover.count)
    has_findings = any(profile["findings"] for profile in profiles)
    header = ["Community", "Nodes", "Edges leaving", "Closest to"]
    if stability is not None:
        header.append("Stability")
    number_columns = range(len(header))
    header += ["Title", "Main members", "What sets it apart"] if has_findings else ["Main members"]
    rows = []
    for community, profile in enumerate(profiles):
        closest = names[profile["nearest"][0]["community"]] if profile["nearest"] else ""
        row = [names[community], f"{profile['size']:,}", _share_leaving(profile, solution.network.signed), closest]
        if stability is not None:
            row.append(_stability_cell(stability[community]))
        rows.append(row + _description(solution.network, profile, has_findings))
    show_table(header, rows, right=number_columns, clip=len(header) - 1)


def _stability_cell(stability: float) -> str:
    from ...problems.stability import FRAGILE

    return f"fragile {stability:.2f}" if stability <= FRAGILE else f"{stability:.2f}"


def _share_leaving(profile: dict[str, Any], signed: bool) -> str:
    inside = profile["weight_inside"]
    outside = profile["weight_outside"]
    if profile["conductance"] is None:
        return ""
    if signed or inside is None or outside is None:
        # Signed weights cancel in those sums, and huge ones overflow. Conductance is nearly the same share.
        return f"{profile['conductance']:.0%}"
    return f"{outside / (2 * inside + outside):.0%}"  # An edge inside is a connection of two members.


def _description(network: "Network", profile: dict[str, Any], has_findings: bool) -> list[str]:
    from ...problems.evaluation.findings import format_value

    shown_names = network.display_names()
    members = [str(shown_names.get(node, network.nodes[node])) for node in profile["hubs"]]
    if not has_findings:
        return [", ".join(members)]
    findings = "; ".join(
        f"{finding['attribute']} = {format_value(finding)}: "
        f"{finding['share']:.0%} of members, {finding['elsewhere']:.0%} of others"
        for finding in profile["findings"][:_FINDINGS]
    )
    main_members = ", ".join(members[:_MEMBERS_BESIDE_FINDINGS])
    return [profile["title"][:_MAX_TEXT_LENGTH], main_members[:_MAX_TEXT_LENGTH], findings]


def _show_tree(tree: "Tree") -> None:
    leaves = tree.levels[-1].cover
    largest = int((leaves.groups == 0).sum())
    show()
    show(
        f"Tree: {counted(len(tree.levels), 'level')}, which end in {counted(leaves.count, 'leaf', 'leaves')} "
        f"of at most {counted(largest, 'node')}."
    )


def _show_effort(result: "Result") -> None:
    effort = f"{counted(result.evaluations, 'grouping')} in {result.seconds:.2f} s"
    if result.generations:
        effort += f", over {counted(result.generations, 'generation')} (rounds of improvement)"
    show(f"The {result.algorithm} algorithm compared {effort}.")
    reason = _STOP_REASONS.get(result.stopped_by, result.stopped_by)
    show(f"It stopped because {reason}. To repeat this run, add: --seed {result.seed}")
