"""The scene: all that is needed to draw a result. The page, the figures and the notebook cell draw the same one.

This module is its only definition. `scene_builder.scene_of` makes it, and the page's scripts receive it as JSON with
these same keys. Unlike a result's JSON it is never stored, so it may change between releases.

Conventions:

- A node is an index into `Nodes.names`. A community is an index from 0, and the largest comes first.
- Long tables are stored by column, which keeps the page small: entry i of each list belongs to row i.
- Coordinates lie within [-1, 1], and y runs downwards.
- Every key is always present. A part that does not apply is None.
"""

from typing import TypedDict

# In `Timeline.communities`, this marks a node that has no edge in the slice.
ABSENT = -1

# In `Flows`, this stands for all the communities that are too small to be drawn separately.
OTHER_COMMUNITIES = -1


class Attribute(TypedDict):
    """A node attribute, with its values sorted into classes."""

    name: str
    classes: list[str]  # The text of each class.
    codes: list[int]  # For each node the index of its class, or -1 if it has no value.
    is_ordered: bool  # Whether the classes are ranges of numbers, in rising order.


class Nodes(TypedDict):
    """What is known of the nodes. Each list has one entry per node."""

    names: list[str]
    display_names: list[str] | None  # None if they equal the names.
    node_sets: list[int] | None  # In a bipartite network, 0 or 1.
    attributes: list[Attribute]
    measures: dict[str, list[float]]  # Confidence, centrality and bridging in the best solution, where they are known.


class Circles(TypedDict):
    """The positions and sizes of nodes, or of communities."""

    x: list[float]
    y: list[float]
    radius: list[float]


class Edges(TypedDict):
    """Edges between circles."""

    sources: list[int]
    targets: list[int]
    weights: list[float]


class NodeLayout(TypedDict):
    """The picture of a network that is small enough to draw every node."""

    circles: Circles  # One for each node.
    edges: Edges  # Only the sign of a weight is kept: it is 1 or -1.
    has_all_edges: bool  # False if only each node's strongest edges are included.


class CommunityLayout(TypedDict):
    """The picture of a larger network, which is drawn as its communities."""

    circles: Circles  # One for each of the largest communities.
    edges: Edges  # A weight is the share of the network's total weight that lies between two communities.


class Finding(TypedDict):
    """An attribute value that is unusually common in a community."""

    attribute: str
    value: str  # The value or the range, as text.
    share: float  # The share of the members that have it.
    elsewhere: float  # The share of the other nodes that have it.


class Profile(TypedDict):
    """The description of a community. A number is None if it is undefined, or too large for a float."""

    title: str
    size: int
    weight_inside: float | None
    weight_outside: float | None
    conductance: float | None
    stability: float | None  # None unless it was measured.
    hubs: list[int]  # The members with the most weight inside, strongest first.
    nearest: list[int]  # The communities to which it has the most weight.
    findings: list[Finding]


class Memberships(TypedDict):
    """Pairs of a node and a community."""

    nodes: list[int]
    communities: list[int]


class Communities(TypedDict):
    """The communities of one solution."""

    main: list[int]  # For each node its largest community or, with time slices, the one it was in most often.
    further: Memberships  # The nodes' other communities.
    profiles: list[Profile]  # For the first communities. It is empty if the result has none for this solution.
    layout: CommunityLayout | None  # None if the scene has a `node_layout`.


class Solution(TypedDict):
    """A solution of the front, or the best solution."""

    community_count: int
    modularity: float
    objectives: dict[str, float]
    bits_saved: float | None
    agreement: dict[str, float]  # With the known communities, by measure. It is empty if none were given.
    is_level: bool  # Whether it holds over a wide range of resolutions.
    community_names: list[int | str] | None  # The names that were carried over from an earlier partition.
    first_unused: int | None  # The name of the next new community, if it does not follow from the other names.
    communities: Communities | None  # None if they were left out to keep the page small. The best always has them.


class Verdict(TypedDict):
    """The warning that the evidence for the best solution is weak."""

    sentence: str
    alternative: int | None  # The solution of highest modularity, if another was chosen. An index into `solutions`.
    options: str | None  # The options of the command line that pick it.


class FrontAxes(TypedDict):
    """The names of the two objectives over which the front is plotted."""

    x: str
    y: str


class Convergence(TypedDict):
    """The population's scores in each generation."""

    score_name: str
    generations: list[int]
    best: list[float]
    mean: list[float]


class FlowBlocks(TypedDict):
    """The bars of the flow diagram: one for each community in each slice."""

    slices: list[int]
    communities: list[int]
    tops: list[float]
    sizes: list[int]


class FlowRibbons(TypedDict):
    """The bands of the flow diagram: the nodes that go from one community to another, or stay, in the next slice."""

    slices: list[int]  # The earlier of the two slices.
    sources: list[int]
    targets: list[int]
    source_tops: list[float]
    target_tops: list[float]
    sizes: list[int]


class Flows(TypedDict):
    """A flow diagram. Tops and heights are measured in nodes, downwards from the top."""

    blocks: FlowBlocks
    ribbons: FlowRibbons
    height: float


class Timeline(TypedDict):
    """The best solution of a network that was cut into time slices."""

    slice_starts: list[str]  # When each slice begins, as text.
    communities: list[list[int]] | None  # For each slice, each node's community or `ABSENT`. None if too large.
    flows: Flows


class Scene(TypedDict):
    """A result, ready to draw."""

    title: str  # The algorithm and the problem.
    facts: str  # One line about the network and the search.
    palette: list[str]  # The communities' colours, which repeat.
    nodes: Nodes
    solutions: list[Solution]  # The front in its stored order, followed by the best solution if it is not on it.
    best: int  # An index into `solutions`.
    levels: list[int]  # Indices into `solutions`, coarsest first. Each level nests in the one before.
    tree: list[Solution]  # The levels of a tree below the best solution. A leaf is repeated in all later levels.
    verdict: Verdict | None
    max_fragile_stability: float
    front_axes: FrontAxes | None  # None if the search had one objective.
    convergence: Convergence
    node_layout: NodeLayout | None  # None if the network is drawn as its communities.
    packed_edges: str | None  # The edges of a network with no `node_layout`. See `sketch.pack_edges` for the format.
    timeline: Timeline | None


def best_solution(scene: Scene) -> Solution:
    return scene["solutions"][scene["best"]]


def best_communities(scene: Scene) -> Communities:
    communities = best_solution(scene)["communities"]
    assert communities is not None
    return communities


def display_names(scene: Scene) -> list[str]:
    return scene["nodes"]["display_names"] or scene["nodes"]["names"]


def community_title(scene: Scene, community: int) -> str:
    """The title of a community of the best solution.

    Some results have no profiles, such as those of the first release. The member with the most edges then gives the
    title, if the nodes are drawn.
    """
    communities = best_communities(scene)
    if community < len(communities["profiles"]):
        return communities["profiles"][community]["title"]
    members = [node for node, main in enumerate(communities["main"]) if main == community]
    layout = scene["node_layout"]
    if layout is None or not members:
        return f"Community {community}"
    radii = layout["circles"]["radius"]
    return display_names(scene)[max(members, key=lambda node: radii[node])]
