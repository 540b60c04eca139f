"""The options through which a user gives communities."""

from dataclasses import dataclass
from typing import Any

from ....framework.errors import InputError
from ....framework.parameters.declaration import Flag, OptionGroup, option


@dataclass(frozen=True, eq=False)
class GivenPartitions(OptionGroup):
    """Communities that the user supplies. Each is a file or a node attribute, or in Python any form of `score`."""

    title = "Communities that you already have"

    truth: Any = option(
        None,
        "Known communities to compare the result with: a file or a node attribute. The search never sees them.",
        Flag("FILE"),
    )
    initial: Any = option(None, "Communities to start the search from. The result is never worse.", Flag("FILE"))
    fixed: Any = option(
        None,
        "The communities of some nodes. Listed nodes stay together or apart as given. All other nodes are free.",
        Flag("FILE"),
    )
    numbered_as: Any = option(
        None, "An earlier result. Each community takes the name of its best match there.", Flag("FILE")
    )
    update: Any = option(
        None,
        "An earlier result of a network that has since changed. Keep close to its communities, and keep their names.",
        Flag("FILE"),
    )
    inertia: float | None = option(
        None,
        "With update: the price of moving a node out of its community, in mean edge weights. By default a tenth of the "
        "number of edges for each node, and at most 0.3.",
        Flag("X"),
        minimum=0,
        maximum=1e6,
    )
    column: Any = option(
        None, "The column that holds the communities in such a file, by name or by number from 1.", Flag("COLUMN")
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in ("initial", "numbered_as"):
            if self.update is not None and getattr(self, name) is not None:
                raise InputError(
                    f"{name} cannot be combined with update, which starts from the earlier result and keeps its "
                    "names. Leave out one of them."
                )
