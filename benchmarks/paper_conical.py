"""PCACD's Figures 3 to 5."""

import numpy as np
from harness import OUT, Effort, Trials, table
from scipy.stats import mannwhitneyu

NETWORKS = ("karate", "dolphins", "polbooks", "adjnoun", "football", "jazz")


def pcacd(effort: Effort) -> None:
    many, few = effort.seeds(20), effort.seeds(8)
    runs = {
        name: [
            Trials(name, "pcacd", many),
            Trials(name, "cacd", many),
            Trials(name, "cacd", few, improve=None),
            Trials(name, "mocd", few),
            Trials(name, "louvain", many),
            Trials(name, "cacd", few, gene_rate=0.1),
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
    names = ["pcacd", "cacd", "CACD−", "mocd", "louvain", "cacd, `gene_rate=0.1`"]
    table("Median Q", ["Network", *names, "p, pcacd against cacd"], rows)
    _draw_convergence(runs)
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


def _draw_convergence(runs: dict[str, list[Trials]]) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 5), layout="constrained")
    for ax, (name, (islands, _, bare, *_)) in zip(figure.subplots(2, 3).flat, runs.items()):
        ax.plot(np.mean(islands["course"], axis=0), label="pcacd")
        ax.plot(np.mean(bare["course"], axis=0), "--", label="CACD−")
        ax.set(title=name, xlabel="generation", ylabel="mean best Q")
    figure.axes[0].legend(loc="lower right")
    figure.savefig(OUT / "pcacd-convergence.png", dpi=90)
