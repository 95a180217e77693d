site_name: $title
docs_dir: content

# These three let the site open from a disk, with no server and no network.
use_directory_urls: false
plugins: [search, ptsite-teaching]
theme:
  name: material
  font: false
  language: $language
  features: [navigation.tabs, navigation.indexes]
  palette:
    - scheme: default
      primary: custom
      toggle: {icon: material/weather-night, name: $dark}
    - scheme: slate
      primary: custom
      toggle: {icon: material/weather-sunny, name: $light}

markdown_extensions:
  - toc: {permalink: true}

nav:
  - $start: index.md

# ptsite's own pages in the other language.
exclude_docs: |
$others
