import exactnet as en
from proofs_check.toolkit import Comparison, statement


@statement(cases=["b=2 s=2,3 m=2", "b=3 s=2 m=2", "b=4 s=3 m=1"], nets=en.all_nets)
def duality(case, net):
    """The t-value by counting points in boxes is m + 1 - min(μ_1(P), m + 1)."""
    by_boxes = en.oracle.t_value_of_points(net.points(), b=net.b)
    weight = en.min_dick_weight(net, 1).value
    case.claim(Comparison("t", "t by boxes and by the dual", by_boxes, "==", net.m + 1 - min(weight, net.m + 1)))
