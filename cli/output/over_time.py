"""The parts of a summary about change: time slices, and what became of an earlier result's communities."""

from math import ceil
from typing import TYPE_CHECKING, Any

from .terminal import counted, show, show_table

if TYPE_CHECKING:
    from ...algorithms import Result

_MAX_SLICES = 24
_MANY_MOVED = 0.25  # As a share of the nodes.
_MAX_EVENTS = 8
_HEADINGS = {"moved": "Nodes that moved", "changed": "Communities that changed"}


def show_slices(slices: list[dict[str, Any]], coupling: float) -> None:
    from ...problems.transforms.time_slices import format_slice_bound

    rows = []
    last_community: dict[Any, int] = {}
    for number, time_slice in enumerate(slices):
        membership = time_slice["membership"]
        moved = sum(last_community.get(node, community) != community for node, community in membership.items())
        counts = (len(membership), len(set(membership.values())), moved)
        rows.append([number, format_slice_bound(time_slice["from"]), *(f"{count:,}" for count in counts)])
        last_community |= membership
    stride = ceil(len(rows) / _MAX_SLICES)
    show()
    show_table(["Slice", "From", "Nodes", "Communities", "Moved"], rows[::stride], right=(0, 2, 3, 4))
    show("In the first table, a community's nodes are all those that were ever in it.")
    if len(slices) > 1:
        show(f"The coupling between slices is {coupling:g}. For fewer moves, raise it with --set coupling=X.")


def show_changes(result: "Result") -> None:
    changes = result.changes
    assert changes is not None and result.earlier is not None
    show()
    if not (changes["changed"] or changes["ended"]):
        reason = "the edges are the same as before" if result.earlier.has_same_edges else "no node moved"
        show(f"Every community keeps its name and its members: {reason}.")
        return
    moved = counted(len(changes["moved"]), "node")
    count = len(result.tree) if result.tree else result.best.cover.count
    changed = f"{len(changes['changed']):,} of the {counted(count, 'community', 'communities')}"
    show(f"Since the earlier result, {moved} moved to another community, and {changed} gained or lost members.")
    if "inertia" in result.parameters and len(changes["moved"]) > _MANY_MOVED * len(result.network):
        show(
            "That is a lot for an update. If the earlier result is a level of multiscale or had another resolution, "
            "update from its JSON, which records the resolution, or give --resolution."
        )
    for kind, events in changes.items():
        listed = ", ".join(_describe(event) for event in events[:_MAX_EVENTS]) or "none"
        if len(events) > _MAX_EVENTS:
            listed += f", and {len(events) - _MAX_EVENTS:,} more"
        show(f"{_HEADINGS.get(kind, kind.capitalize())}: {listed}.")


def _describe(event: Any) -> str:
    """An event is a community's name, or a merger or a split with its `from` and `into`."""
    if isinstance(event, dict):
        return f"{_describe(event['from'])} into {_describe(event['into'])}"
    return " + ".join(map(str, event)) if isinstance(event, list) else str(event)
