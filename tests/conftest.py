import os

from hypothesis import HealthCheck, settings

# Once galois has started OpenMP, workers cannot be forked, and each takes a second to start.
os.environ.setdefault("NUMBA_THREADING_LAYER", "forksafe")

COMMON = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("seeded", max_examples=40, derandomize=True, **COMMON)
settings.register_profile("thorough", max_examples=600, **COMMON)
settings.load_profile(os.environ.get("EXACTNET_TEST_PROFILE", "seeded"))
