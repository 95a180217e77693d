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
      # Encrypted under the secret. A cache cannot be changed, so each run saves a new one.
      - uses: actions/cache@v5
        with:
          path: .ptsite-cache
          key: ptsite-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: ptsite-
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
      contents: read
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      # An old run that is started again would bring back revoked links. This job can be started alone.
      - name: Deploy only the head of main
        run: |
          head=$(gh api "repos/$GITHUB_REPOSITORY/git/ref/heads/main" --jq .object.sha)
          if [ "$head" != "$GITHUB_SHA" ]; then
            echo "::error::main has moved on, so this commit is not deployed. Run the newest one."
            exit 1
          fi
        env:
          GH_TOKEN: ${{ github.token }}
      - id: deployment
        uses: actions/deploy-pages@v5
