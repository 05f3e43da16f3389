from .._support.moved import keep_module_names as _keep_module_names
from ._backends import BackendMismatch, check_backend
from ._boxes import count_boxes, t_value_of_points
from ._compare import Comparison, compare
from ._decide.boxes import Box
from ._decide.counts import BoxCount
from ._decide.scrambles import Scramble, Witness
from ._explain.findings import Finding
from ._recognise.identification import Identification
from ._recognise.identify import identify
from ._recognise.recover import recover_net

_keep_module_names(__name__, ["_conformance", "_findings", "_identification", "_identify", "_recover", "_scrambles"])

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
