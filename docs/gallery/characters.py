from itertools import product

import exactnet as en
from proofs_check.toolkit import Comparison, ForAll, Prime, statement


@statement(cases=["b=2 s=2 m=2", "b=3 s=1 m=2", "b=3 s=2 m=1"], nets=en.all_nets)
def characters(case, net, *, b: Prime):
    """The sum of wal_k over a net is N if k, cut to n digits, is in the dual, and else 0."""
    dual, points = en.DualNet(net), list(net.points())

    def walsh_sum(k):
        in_dual = tuple(k_j % b**net.n for k_j in k) in dual
        return Comparison(sum(en.walsh(k, x, b=b) for x in points), "==", net.size if in_dual else 0)

    case.claim(ForAll("sum", "Σ wal_k(x) is N or 0", product(range(b ** (net.n + 1)), repeat=net.s), walsh_sum))
