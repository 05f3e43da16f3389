"""Lower bounds on minimum weights without a search. `finder` proposes a certificate, and `checker` alone is trusted."""
