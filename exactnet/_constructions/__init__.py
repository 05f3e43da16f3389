"""Constructions of nets, one to a module."""
