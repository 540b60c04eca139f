"""The parts of a run that are special to an update: where it starts, and when it keeps the earlier partition."""

from dataclasses import replace

from ...problems.constraints import Constraints
from ...problems.cover import Cover
from ...problems.inputs import Inputs
from ...problems.local_search.leiden import split_disconnected
from ...problems.local_search.updating import earlier_labels
from ...problems.representations import Representation
from ...problems.scores.anchored import default_inertia
from .request import Request


def with_update_defaults(request: Request, inputs: Inputs) -> Request:
    """Add the default inertia, and the earlier result's resolution, so that the update stays at its scale."""
    if request.partitions.inertia is None:
        request = replace(request, partitions=replace(request.partitions, inertia=default_inertia(inputs.network)))
    resolution = inputs.earlier_resolutions.get(request.problem.name)
    return request if resolution is None else request.with_defaults({"resolution": resolution})


def keeps_earlier(inputs: Inputs, constraints: Constraints | None) -> bool:
    """Return whether this is an update with nothing to do: no edge has changed, and the constraints are met."""
    if inputs.updated is None or not (inputs.earlier and inputs.earlier.has_same_edges):
        return False
    return constraints is None or constraints.met_by(earlier_labels(inputs.updated))


def start_of_update(inputs: Inputs, representation: Representation) -> Cover:
    """Return the earlier partition, with each new node alone.

    A community that is no longer connected is split. Otherwise the price could hold it together.
    """
    assert inputs.updated is not None
    labels = earlier_labels(inputs.updated)
    if representation.constraints is None and not keeps_earlier(inputs, None):
        labels = split_disconnected(representation.search_score(), labels)
    return Cover.of(labels)
