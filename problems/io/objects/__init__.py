"""Networks from Python objects: graphs, matrices and data frames."""
