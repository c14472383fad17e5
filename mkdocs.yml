site_name: Sunzone
site_dir: build/manual
strict: true
use_directory_urls: false  # so that the built manual opens from a folder, offline
theme:
  name: readthedocs
  highlightjs: false
validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Start:
      - Install and first atlas: index.md
      - start/your-country.md
      - start/demarrage.md
  - How-to:
      - how-to/quality.md
      - how-to/background.md
      - how-to/sites.md
      - how-to/qgis.md
      - how-to/python.md
      - how-to/one-place.md
      - how-to/large-runs.md
  - Reference:
      - reference/study-file.md
      - reference/inputs.md
      - reference/tables.md
      - reference/wmo-sheets.md
      - reference/gis-inputs.md
      - reference/outputs.md
      - reference/report.md
      - reference/web-map.md
      - reference/models.md
      - reference/credits.md
      - reference/architecture.md
  - Method:
      - method/method.md
      - method/zoning.md
      - method/ranking.md
      - method/pv.md
      - method/terrain.md
      - method/planning.md
      - method/accuracy.md
      - method/speed.md
