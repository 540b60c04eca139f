"""What a result says about the strength of a network's structure."""

from .result import Result


def doubt(result: Result) -> str | None:
    """Why the communities should not be taken at their word, if there is a reason."""
    bits = result.best.bits_saved
    if bits is None or bits > 0 or not len(result.network.weights):
        return None
    if result.parameters["choose"] == "description-length":
        return "No communities: no division describes this network better than leaving it whole."
    if result.algorithm == "memetic" and result.best.cover.count > 1:
        return "These communities may be noise: they save no bits against one community. Try -a multiscale."
    return None
