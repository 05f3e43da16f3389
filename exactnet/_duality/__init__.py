"""Dual nets, minimum weights, t-values and weight enumerators.

Throughout, `alpha=None` stands for the Hamming weight, and row `j * n + a - 1` of a net is
position a of coordinate j.
"""
