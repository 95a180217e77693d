import random

import pytest
import yaml

from tests.providers import IDS, add_round, build, roster, run_in, write_provider
from tests.support import REPOSITORY, STRENGTH

HOSTILE = ["=1+1", "<b>x</b>", 'a"&lt;', "</script>"]
SCRIPT = "<img src=x onerror=alert(1)>{{7*7}}"


@pytest.fixture(scope="session")
def project(tmp_path_factory):
    """Two levels with different numbers of participants, so that their indicators differ."""
    project, draw = (
        write_provider(tmp_path_factory.mktemp("browser"), lessons=True),
        random.Random(5),
    )
    rows = [
        f"{id_},fc,{level},{centre + bias + draw.gauss(0, 0.3):.2f},1.2"
        for level, centre, ids in (
            ("7 d", 30, list(IDS.values())),
            ("28 d", 50, list(IDS.values())[:7]),
        )
        for id_, bias in zip(ids, [6, 0.4, -0.5, 0.1, -0.2, 0.7, 0, -0.6], strict=False)
        for _ in range(3)
    ]
    results = "\n".join(["participant,measurand,level,value,U", *rows])
    keys = {"measurands": [STRENGTH | {"replicates": 3, "levels": ["7 d", "28 d"]}], "scheme": "S"}
    add_round(
        project, "public", results, visibility="public", dates={"report": "2025-01-01"}, **keys
    )
    add_round(project, "private", results, dates={"report": "2026-01-01"}, **keys)
    add_round(project, "czech", language="cs", dates={"report": "2024-01-01"})
    add_round(project, "next", None, status="open", **keys)
    assert run_in(project, "issue", "private").exit_code == 0

    labs = dict(zip(list(IDS)[1:], [*HOSTILE, "7", "8"], strict=False))
    quoted = {lab: '"{}"'.format(id_.replace('"', '""')) for lab, id_ in labs.items()}
    add_round(
        project,
        "hostile",
        {id_: 50 + n for n, id_ in enumerate(quoted.values())},
        {
            "participants.csv": roster(quoted),
            "commentary.md": f"{SCRIPT} ![x](https://x.example/a.png) [y](javascript:alert(1))",
        },
        visibility="public",
        title=SCRIPT,
        dates={"report": "2023-01-01"},
        measurands=[STRENGTH | {"name": SCRIPT}],
        decisions=[{"participant": "7", "action": "keep", "reason": SCRIPT}],
    )
    # Without a new provider's palette, a browser that prefers dark would get light pages.
    scaffold = yaml.safe_load((REPOSITORY / "ptsite/workflow/scaffold/mkdocs.yml").read_bytes())
    theme = {"name": "material", "palette": scaffold["theme"]["palette"]}
    config = yaml.safe_load((project / "mkdocs.yml").read_bytes()) | {"theme": theme}
    (project / "mkdocs.yml").write_text(yaml.safe_dump(config), encoding="utf-8")
    build(project)
    return project


@pytest.fixture(scope="session")
def site(project, host):
    """Under a sub-path."""
    return host(project) + "site/"


@pytest.fixture
def drawn():
    def chart(page, name):
        figure = page.locator(f'[data-chart="{name}"]').first
        figure.scroll_into_view_if_needed()
        figure.locator(".main-svg .trace").first.wait_for(state="attached")
        return figure

    return chart
