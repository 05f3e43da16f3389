"""Runs of many cases: grids, workers, clusters, the journal and hunts. There is no mathematics here."""
