"""The one intake of points, for the oracle, the figures of merit and the commands.

`intake` takes every form of points and checks it. `exact` gives them as integers over common denominators, and
`sample` and `cells` place them in the cells of a grid, allowing for a tolerance and for rounding.
"""
