# The provider's name, address, logo and URL are in rounds/provider.yml.
site_name: Proficiency testing
docs_dir: content

theme:
  name: material
  features: [navigation.tabs, navigation.indexes, content.code.copy]
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
      primary: custom
      toggle: {icon: material/weather-night, name: Switch to dark}
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      primary: custom
      toggle: {icon: material/weather-sunny, name: Switch to light}

plugins:
  - search
  - ptsite

markdown_extensions:
  - ptsite.guard  # Stops Zensical, which would build the site without its rounds.
  - admonition
  - attr_list
  - pymdownx.superfences
  - toc: {permalink: true}

nav:
  - Home: index.md
  - rounds/index.md
  - Manual:
      - manual/index.md
      - Step by step:
          - manual/running-a-round.md
          - manual/deciding.md
          - manual/publishing.md
          - manual/upgrading.md
      - Reference:
          - manual/desk.md
          - manual/commands.md
          - manual/preparing.md
          - manual/mail.md
          - manual/returns.md
          - manual/round-files.md
          - manual/results.md
          - manual/evaluation.md
          - manual/schemes.md
          - manual/doubts.md
          - manual/issuing.md
          - manual/history.md
          - manual/confidentiality.md
          - manual/hosting.md
          - manual/languages.md
      - Teaching:
          - manual/courses.md
          - manual/budgets.md
          - manual/lessons.md
      - For programmers:
          - manual/interface.md
          - manual/json.md
          - manual/sealed-format.md
          - manual/architecture.md
          - manual/performance.md
