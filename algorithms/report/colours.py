"""The colours of communities, and of the other parts of a figure."""

# From the palettes of Okabe and Ito and of Paul Tol. They can be told apart with the common kinds of colour blindness.
PALETTE = (
    "#0072b2",
    "#e69f00",
    "#009e73",
    "#cc79a7",
    "#56b4e9",
    "#d55e00",
    "#332288",
    "#ddcc77",
    "#882255",
    "#999933",
    "#44aa99",
    "#555555",
)

TEXT = "#1c2330"
SECONDARY_TEXT = "#5b6575"
GREY = "#9aa3b2"
LIGHT_GREY = "#c4c9d2"
NEGATIVE_EDGE = "#c9302c"


def community_colour(community: int) -> str:
    """Return a community's colour. A negative number stands for several small communities, and is grey."""
    return PALETTE[community % len(PALETTE)] if community >= 0 else LIGHT_GREY
