"""The Sobolev space H_{α,s}: its kernel and worst-case errors. docs/errors.md derives the methods."""
