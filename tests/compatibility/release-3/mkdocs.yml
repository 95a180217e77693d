site_name: Test
docs_dir: content
theme: material
plugins: [search, ptsite]
exclude_docs: |
  /methods/
  /uncertainty/
  /cs/
