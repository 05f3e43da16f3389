"""From a file's bytes to a table of numbers: `containers`, then `lines` or `json_tables`, `shapes` and `values`."""
