"""The searches that numba compiles. Each is tested against the definitions in the folder above."""
