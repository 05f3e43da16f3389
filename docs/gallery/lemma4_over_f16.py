import exactnet as en
from proofs_check.toolkit import Comparison, WeightAtLeast, statement


@statement(cases="b=16 s=1 beta=4 g=4 w=1,2", nets=en.goda_suzuki_yoshiki)
def lemma4_over_f16(case, net, *, beta: int, g: int, w: int):
    """Lemma 4 holds over F_16, where the net for α = 2 and s = 1 has dyadic points."""
    case.claim(
        WeightAtLeast("hamming", net, None, g + 1, effort=None),
        WeightAtLeast("dick", net, beta, max(0, beta * (g * w - net.s * (beta - 1) // 2)) + 1, effort=None),
        Comparison("dyadic", "the base of the same points over the prime field", en.to_prime_field(net).b, "==", 2),
    )
