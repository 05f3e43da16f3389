# Build with: mkdocs build --strict -f docs/site/mkdocs.yml
site_name: exactnet
docs_dir: ..
site_dir: ../../build/site
exclude_docs: /site/
use_directory_urls: false # So that the pages open from the disk.

# A page of docs/ that is not listed here joins the end of the manual, or of the benchmarks.
nav:
  - Overview: index.md
  - Manual:
      - nets.md
      - weights.md
      - certificates.md
      - errors.md
      - merit.md
      - oracle.md
      - libraries.md
      - formats.md
      - limits.md
      - paper.md
      - lemmas.md
      - sweeps.md
  - Reference: []
  - Benchmarks:
      - benchmarks/index.md
  - development.md

validation:
  anchors: warn

theme:
  name: material
  font: false # Its fonts would come from the network.
  features: [navigation.sections, navigation.footer, toc.follow]
extra:
  generator: false
extra_css: [style.css]

hooks: [pages.py, formulas.py]

markdown_extensions:
  - admonition
  - tables
  - toc: { permalink: true, toc_depth: 3 }
  - pymdownx.arithmatex: { generic: true }
  - pymdownx.highlight
  - pymdownx.superfences

plugins:
  - autorefs
  - mkdocstrings:
      handlers:
        python:
          paths: [../..]
          options:
            extensions: [public_names.py]
            docstring_section_style: list
            docstring_options: { warn_missing_types: false, returns_multiple_items: false, returns_named_value: false }
            filters: ["!^_"]
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_bases: false
            show_root_heading: true
            show_root_full_path: false
            show_source: false
            line_length: 84
