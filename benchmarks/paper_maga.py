"""MAGA's Tables III to V, and its Figures 4 to 6 and 8. A run may end early, at the published or the best known Q."""

from harness import Case, Effort, Trials, table, targets
from scipy.stats import mannwhitneyu

# Network: generations, published Q and seeds.
TABLE_V = {
    "karate": (100, 0.420, 10),
    "jazz": (8000, 0.445, 10),
    "celegans_metabolic": (8000, 0.452, 10),
    "email": (10_000, 0.581, 3),
    "pgp": (20_000, 0.881, 1),
}


def _goal(name: str) -> float:
    return float(targets()[name]["best_seen"]) - 1e-6


def bipartite(effort: Effort) -> None:
    ten = effort.seeds(10)
    women = {
        name: Trials("southern_women", name, ten, target=_goal("southern_women")) for name in ("maga", "sga", "moga")
    }
    women["maga, copies in the elite"] = Trials(
        "southern_women", "maga", ten, target=_goal("southern_women"), distinct_elite=False
    )
    rows = (
        [name, runs.reaching(_goal("southern_women")), runs.mean(), max(runs["generations"])]
        for name, runs in women.items()
    )
    table("Southern women", ["Algorithm", "Runs at Q = 0.3455", "Mean Q", "Most generations"], rows)
    starts = {
        (name, start): Trials(name, "brim", ten, initialise=start)
        for name in ("southern_women", "scotland_gcc")
        for start in ("alone", "side_together", "side_at_random")
    }
    table(
        "BRIM",
        ["Network", "Start", "Median Q", "Best Q"],
        ([*key, runs.median(), max(runs["q"])] for key, runs in starts.items()),
    )
    scotland = {
        name: Trials("scotland_gcc", name, effort.seeds(4 if name == "moga" else 16))
        for name in ("maga", "sga", "moga")
    }
    rows = (
        [name, max(runs["q"]), runs.median(), f"{mannwhitneyu(runs['q'], scotland['maga']['q']).pvalue:.2g}"]
        for name, runs in scotland.items()
    )
    table("Scotland", ["Algorithm", "Best Q", "Median Q", "p against maga"], rows)


def models(effort: Effort) -> None:
    """Each seed is a new network."""

    def row(ratio: float) -> list[object]:
        case, easy = Case("bipartite", {"p_out": 0.9 * ratio}), ratio <= 0.2
        seeds, generations = effort.seeds(10 if easy else 4), 2000 if easy else 3000
        runs = [Trials(case, name, seeds, generations=generations) for name in ("maga", "sga", "moga")[: 2 + easy]]
        runs.append(Trials(case, "brim", seeds, initialise="alone"))
        cells = [f"{each.mean('nmi'):.3f}" + f" ({each.reaching(1, 'nmi')})" * easy for each in runs]
        return [f"{ratio:g}", *cells[:-1], *[""] * (not easy), cells[-1]]

    ratios = (0.1, 0.2) if effort.quick else (0.1, 0.2, 0.3, 0.4, 0.5, 0.7)
    table("Model networks: mean NMI (runs at 1)", ["p_out / p_in", "maga", "sga", "moga", "brim"], map(row, ratios))


def table_5(effort: Effort) -> None:
    runs = {
        name: Trials(name, "maga", effort.seeds(seeds), generations=generations, target=q - 0.0005)
        for name, (generations, q, seeds) in list(TABLE_V.items())[: 2 if effort.quick else None]
    }
    rows = (
        [
            name,
            f"{TABLE_V[name][1]:.3f}",
            max(each["q"]),
            each.median(),
            each.reaching(TABLE_V[name][1] - 0.0005),
            f"{each.median('generations'):,.0f}",
            f"{each.median('seconds'):,.1f}",
        ]
        for name, each in runs.items()
    )
    table(
        "Table V", ["Network", "Published", "Best Q", "Median Q", "Runs that reach it", "Generations", "Seconds"], rows
    )
