# `mkdocs build` writes the manual to build/site, and `mkdocs serve` shows it. Both need the extra `docs`.
site_name: kenzopy
site_description: Effective homology in Python, and persistent homology of images over Z
site_dir: build/site
strict: true
use_directory_urls: false
exclude_docs: |
  *.py
  __pycache__/
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false # no page asks the network for anything
  features: [navigation.tabs, navigation.footer, search.highlight]
extra_css: [site/style.css]

markdown_extensions:
  - tables
  - toc: { permalink: true, toc_depth: 2 }
  - pymdownx.superfences

plugins:
  - search:
      separator: '[\s,:()\[\]"`]+|\.(?!\d)' # a name such as k-g-1 stays one word
  - mkdocstrings:
      handlers:
        python:
          options:
            docstring_style: null
            filters: ["!^_"]
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_attribute_values: false
            show_root_full_path: false
            show_root_heading: true
            show_signature_annotations: true
            show_source: false

hooks: [docs/site/formulas.py, docs/site/reference.py]

# docs/site/reference.py adds the pages of the two references.
nav:
  - Start:
      - index.md
      - for-topologists.md
      - for-kenzo-users.md
      - for-image-analysts.md
      - tour.md
      - terms.md
  - Spaces:
      - spaces.md
      - pairs.md
      - cohomology.md
      - covers.md
      - homotopy.md
      - shortcuts.md
      - groups.md
      - finite-spaces.md
      - bicomplexes.md
  - Pictures and data:
      - pictures.md
      - picture-files.md
      - scans.md
      - barcodes.md
      - regions.md
      - plots.md
      - batches.md
      - volumes.md
      - parameters.md
      - point-clouds.md
  - Lisp and Kenzo:
      - lisp.md
      - kenzo.md
      - transcripts.md
      - classes.md
      - notebooks.md
  - Python:
      - python.md
      - persistence.md
  - Commands:
      - commands.md
  - Project:
      - limits.md
      - performance.md
      - architecture.md
      - kernels.md
      - extending.md
      - references.md
