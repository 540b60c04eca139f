"""From scanpy's bundled blood cells to a plot on which each cluster is named after its commonest cell type."""

import scanpy

import evocom

cells = scanpy.datasets.pbmc68k_reduced()
evocom.cluster(cells, key_added="cluster")

commonest = cells.obs.groupby("cluster", observed=True)["bulk_labels"].agg(lambda types: types.mode()[0])
names = [f"{cluster}: {kind}" for cluster, kind in commonest.items()]
cells.obs["cluster"] = cells.obs["cluster"].cat.rename_categories(names)
scanpy.pl.umap(cells, color="cluster", show=False).figure.savefig("cells.png", bbox_inches="tight", dpi=150)
print(*names, sep="\n")
