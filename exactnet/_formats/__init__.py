"""Files of nets and of points. docs/formats.md describes them."""
