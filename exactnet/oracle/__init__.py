"""Ground truth for other generators: are these points right and, if not, what is wrong?"""

from ._boxes import Box, BoxCount, count_boxes, t_value_of_points
from ._compare import Comparison, compare
from ._conformance import BackendMismatch, check_backend
from ._findings import Finding
from ._recover import recover_net

__all__ = [
    "BackendMismatch",
    "Box",
    "BoxCount",
    "Comparison",
    "Finding",
    "check_backend",
    "compare",
    "count_boxes",
    "recover_net",
    "t_value_of_points",
]
