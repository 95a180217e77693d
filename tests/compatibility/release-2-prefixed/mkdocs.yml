site_name: Test
docs_dir: content
theme: material
plugins: [search, ptsite]
