"""Running a search: its settings and budget, threads, Dask and checkpoints."""
