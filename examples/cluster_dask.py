"""A search on a Dask cluster. It needs `pip install distributed`, and prints the same result as a serial run.

`backend=` takes any `concurrent.futures.Executor`. To use a cluster that is already running, connect with
`Client("tcp://scheduler:8786")`. Its workers need evocom, but not the network's file or this script.
"""

from distributed import Client, LocalCluster

from evocom.algorithms import detect

if __name__ == "__main__":  # Dask's worker processes import this file.
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster,
        Client(cluster) as client,
    ):
        result = detect("lesmis", seed=1, backend=client.get_executor())
    print(f"{len(result.best.communities)} communities, modularity {result.best.modularity:.6f}")
