name: Publish

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions: {}

# One deployment at a time. A running one is left to finish.
concurrency:
  group: pages
  cancel-in-progress: false

jobs:
  build:
    if: github.ref == 'refs/heads/main'
    runs-on: ubuntu-latest
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "@PYTHON@"
      - run: pip install -r requirements.txt
      - name: Build from a public repository, which refuses real rounds
        if: github.event.repository.private != true
        run: ptsite build --public-source --site-dir "$RUNNER_TEMP/site"
        env:
          PTSITE_SECRET: ${{ secrets.PTSITE_SECRET }}
      - name: Build
        if: github.event.repository.private == true
        run: ptsite build --site-dir "$RUNNER_TEMP/site"
        env:
          PTSITE_SECRET: ${{ secrets.PTSITE_SECRET }}
      - uses: actions/upload-pages-artifact@v5
        with:
          path: ${{ runner.temp }}/site

  deploy:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
