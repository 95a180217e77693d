"""What ptsite takes from inside other packages. Raise a bound once these pass with a later one."""

import tomllib

import pytest
from fontTools.ttLib import TTFont
from packaging.requirements import Requirement

from ptsite.render.web.assets import FOLDER, asset_files, package_file
from tests.support import REPOSITORY


@pytest.mark.parametrize("name", ["pint", "plotly", "ziamath", "mkdocs", "mkdocs-material"])
def test_each_has_an_upper_bound(name):
    project = tomllib.loads((REPOSITORY / "pyproject.toml").read_text("utf-8"))["project"]
    (needed,) = (one for one in map(Requirement, project["dependencies"]) if one.name == name)
    assert "<" in {specifier.operator for specifier in needed.specifier}


def test_the_files_are_what_they_are_taken_for():
    files = asset_files()
    assert b"plotly.js v" in files[f"{FOLDER}/plotly.min.js"].read_bytes()[:200]
    assert "MATH" in TTFont(files[f"{FOLDER}/maths.ttf"])
    scripts = package_file("material", "templates/assets/javascripts")
    assert (
        len(list(scripts.glob("workers/search*.js"))) == len(list(scripts.glob("bundle.*.js"))) == 1
    )
