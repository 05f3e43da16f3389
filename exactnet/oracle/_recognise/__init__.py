"""What points are, with no net given: a family and its direction numbers, other matrices, or no digital net."""
