"""Figures of merit. docs/errors.md and docs/merit.md derive the methods."""
