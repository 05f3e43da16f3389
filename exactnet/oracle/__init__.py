"""Ground truth for other generators: are these points right and, if not, what is wrong?"""

from ._boxes import Box, BoxCount, count_boxes, t_value_of_points
from ._compare import Comparison, compare
from ._conformance import BackendMismatch, check_backend
from ._findings import Finding
from ._identification import Identification
from ._identify import identify
from ._recover import recover_net
from ._scrambles import Scramble, Witness

__all__ = [
    "BackendMismatch",
    "Box",
    "BoxCount",
    "Comparison",
    "Finding",
    "Identification",
    "Scramble",
    "Witness",
    "check_backend",
    "compare",
    "count_boxes",
    "identify",
    "recover_net",
    "t_value_of_points",
]
