"""Means over a net of products of functions of digits: the methods "points" and "digits"."""
