"""Files of nets and of points. docs/formats.md describes them.

`tables` finds the numbers in a file, and `nets` reads them as a net. Few commands open a file, so the public functions
import the readers only when they are called.
"""
