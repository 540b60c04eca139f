"""Long runs of `memetic` against the best known modularity, each with the command that repeats its best."""

import argparse

from harness import pool, public, table, targets

from evocom.algorithms import detect


def _attempt(job: tuple[str, float, int]) -> list[object]:
    name, seconds, seed = job
    history = detect(public(name), seed=seed, backend="serial", time_limit=seconds).history
    first = max(history, key=lambda row: row["best"])
    known, repeat = (
        float(targets()[name]["best_seen"]),
        f"`--seed {seed} --generations {first['generation']}`",
    )
    return [name, known, first["best"], f"{first['best'] - known:+.6f}", f"{seconds:g}", repeat]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("networks", nargs="*", help="by default all of over 3,000 nodes")
    parser.add_argument("--seconds", type=float, default=600)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    names = options.networks or [name for name in targets() if len(public(name)) > 3000]
    rows = pool().map(_attempt, [(name, options.seconds, options.seed) for name in names])
    table("Records", ["Network", "Best known", "Ours", "Difference", "Seconds", "To repeat"], rows, digits=6)
