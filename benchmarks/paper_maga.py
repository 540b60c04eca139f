"""MAGA's Tables III to V, and its Figures 4, 5 and 8. A run may end early, at the published or the best known Q."""

from harness import Case, Effort, Trials, table, targets

# Network: generations, published Q, seeds, and the seconds after which a run is cut short.
TABLE_V = {
    "karate": (100, 0.420, 10, None),
    "jazz": (8000, 0.445, 10, None),
    "celegans_metabolic": (8000, 0.452, 10, None),
    "email": (10_000, 0.581, 3, None),
    "pgp": (20_000, 0.881, 1, None),
    "cond-mat-2003_gcc": (30_000, 0.802, 1, 600),
}


def _goal(name: str) -> float:
    return float(targets()[name]["best_seen"]) - 1e-6


def bipartite(effort: Effort) -> None:
    ten = effort.seeds(10)
    women = {
        name: Trials("southern_women", name, ten, target=_goal("southern_women")) for name in ("maga", "sga", "moga")
    }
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
        name: Trials("scotland_gcc", name, ten if name == "maga" else effort.seeds(3))
        for name in ("maga", "sga", "moga")
    }
    table(
        "Scotland",
        ["Algorithm", "Best Q", "Median Q"],
        ([name, max(runs["q"]), runs.median()] for name, runs in scotland.items()),
    )
    models = {
        ratio: Trials(Case("bipartite", {"p_out": 0.9 * ratio}), "maga", ten, generations=2000) for ratio in (0.1, 0.2)
    }
    table(
        "Model networks",
        ["p_out / p_in", "Runs at NMI 1", "Mean NMI"],
        ([ratio, runs.reaching(1, "nmi"), runs.mean("nmi")] for ratio, runs in models.items()),
    )


def table_5(effort: Effort) -> None:
    runs = {
        name: Trials(name, "maga", effort.seeds(seeds), generations=generations, time_limit=limit, target=q - 0.0005)
        for name, (generations, q, seeds, limit) in list(TABLE_V.items())[: 2 if effort.quick else None]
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
