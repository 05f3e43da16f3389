"""The field Q(ω_b), Walsh functions and Walsh coefficients."""
