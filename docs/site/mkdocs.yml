# Build with: mkdocs build --strict -f docs/site/mkdocs.yml
site_name: exactnet
docs_dir: ..
site_dir: ../../build/site
exclude_docs: /site/
use_directory_urls: false # So that the pages open from the disk.

# pages.py fills in the reference, and the other pages of the benchmarks.
nav:
  - Overview: index.md
  - Nets:
      - nets.md
      - fields.md
      - weights.md
      - certificates.md
      - walsh.md
      - errors.md
      - merit.md
      - star-discrepancy.md
  - Lemmas:
      - paper.md
      - every-base.md
      - lemmas.md
      - gallery.md
      - hunts.md
      - sweeps.md
  - Generators:
      - oracle.md
      - backends.md
      - libraries.md
  - Files and limits:
      - formats.md
      - limits.md
  - Reference: []
  - Benchmarks:
      - benchmarks/index.md
  - development.md

validation:
  anchors: warn
  nav: { omitted_files: warn }

theme:
  name: material
  font: false # Its fonts would come from the network.
  features: [navigation.sections, navigation.footer, toc.follow]
extra:
  generator: false
  polyfills: [iframe-worker.js] # By search.py. Under this name, the offline plugin takes it in place of a download.
extra_css: [style.css]

hooks: [pages.py, formulas.py, search.py]

markdown_extensions:
  - admonition
  - tables
  - toc: { permalink: true, toc_depth: 3 }
  - pymdownx.arithmatex: { generic: true }
  - pymdownx.highlight
  - pymdownx.superfences

plugins:
  - autorefs
  - search
  - offline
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
