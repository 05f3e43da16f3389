"""Minimum Hamming weights by enumeration over information sets, after Brouwer and Zimmermann.

The dual is a linear code of some dimension k, with one column for each row of the net. An information
set is k columns on which the words take every value once. Round w on such a set weighs the words with
w non-zero digits there. A word that no round has met is heavy on every set, and so is heavy.

`family` holds the sets and the proof, `rounds` weighs the words, and `method` decides what to do next.
"""
