"""PCACD's Figures 3 and 5."""

from harness import Effort, Trials, table
from scipy.stats import mannwhitneyu

NETWORKS = ("karate", "dolphins", "polbooks", "adjnoun", "football", "jazz")


def pcacd(effort: Effort) -> None:
    many, few = effort.seeds(30), effort.seeds(10)
    runs = {
        name: [
            Trials(name, "pcacd", many),
            Trials(name, "cacd", many),
            Trials(name, "cacd", few, improve=None),
            Trials(name, "mocd", few),
            Trials(name, "louvain", many),
        ]
        for name in NETWORKS
    }
    rows = (
        [
            name,
            *(each.median() for each in trials),
            f"{mannwhitneyu(trials[0]['q'], trials[1]['q']).pvalue:.2g}",
        ]
        for name, trials in runs.items()
    )
    table("Median Q", ["Network", "pcacd", "cacd", "CACD−", "mocd", "louvain", "p, pcacd against cacd"], rows)
    fronts = {name: trials["front"] for name, trials in zip(("pcacd", "cacd"), runs["karate"])}
    rows = (
        [
            name,
            f"{sum(any(q > 0.41978 for _, q, *_ in front) for front in each)} of {many}",
            f"{sum(any(count == 2 and q >= 0.3714 for count, q, *_ in front) for front in each)} of {many}",
        ]
        for name, each in fronts.items()
    )
    table("Karate's front", ["Algorithm", "Holds Q = 0.4198", "Holds the two-way split"], rows)
