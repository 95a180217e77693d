"""The forms that follow from the schema, and the desk's own words."""

from typing import get_args

import pytest
import yaml

from ptsite.desk.app import create_app
from ptsite.desk.fields import TypedForm, group_of
from ptsite.desk.pages import choice_of, label_of
from ptsite.desk.screens.plan import PLAN_FORM
from ptsite.desk.state import Desk
from ptsite.errors import Faults
from ptsite.language.wording import desk_wording
from ptsite.model.settings import DoubtKind
from ptsite.read.plans.schema import LevelForm
from ptsite.read.provider import ProviderForm
from ptsite.read.results.returns import WAITING
from ptsite.workflow.status import Step
from ptsite.workflow.yaml_edits import EditedYaml
from tests.support import REPOSITORY

PLANS = sorted(REPOSITORY.glob("rounds/*/round.yml"))
PLANS += sorted(REPOSITORY.glob("tests/compatibility/*/rounds/*/round.yml"))


def controls(control, group=""):
    for child in control.children:
        if control.kind != "grid":
            yield child, group
        yield from controls(child, group if control.kind == "grid" else child.key)


def as_a_browser_sends(form, content):
    drawn = controls(form.drawn("", content))
    return {c.name: c.value for c, _ in drawn if not c.children and "/*/" not in c.name}


def read(fields, content):
    typed = TypedForm(fields, REPOSITORY, Faults(), {})
    return PLAN_FORM.read(typed, "", (), content), typed.faults.errors


@pytest.mark.parametrize("path", PLANS, ids=lambda path: path.parent.name)
def test_a_form_that_is_saved_as_drawn_changes_nothing(path):
    content = EditedYaml(path).content
    assert read(as_a_browser_sends(PLAN_FORM, content), content) == (content, [])


@pytest.mark.parametrize(
    ("before", "typed", "after"),
    [
        ("{}", {"method": "percent", "percent": "2,5"}, "{percent: '2,5'}"),
        ("{sigma_pt: {percent: 2}}", {"method": "made"}, "made"),
        ("{sigma_pt: robust}", {"minimum": "0.2"}, "{method: robust, minimum: '0.2'}"),
        (
            "{sigma_pt: {value: 1}}",
            {"method": "precision", "s_R": "2", "s_r": "1"},
            "{s_R: 2, s_r: 1}",
        ),
    ],
)
def test_a_choice_in_plain_words_becomes_the_usual_keys(before, typed, after):
    content = {"evaluation": yaml.load(before, yaml.BaseLoader)}
    fields = as_a_browser_sends(PLAN_FORM, content)
    fields |= {f"evaluation/sigma_pt/{key}": text for key, text in typed.items()}
    assert read(fields, content) == (
        {"evaluation": {"sigma_pt": yaml.load(after, yaml.BaseLoader)}},
        [],
    )


def test_pasted_control_characters_are_dropped():
    assert read({"title": " Mortars\x0b2027\x00 "}, {})[0] == {"title": "Mortars 2027"}


def test_every_key_and_choice_has_its_words(project):
    provider = group_of(ProviderForm).without(
        "format", "logo", "secret_fingerprint", "sample_links", "doubts"
    )
    forms = {"": PLAN_FORM, "provider": provider, "levels": group_of(LevelForm)}
    found = [x for group, form in forms.items() for x in controls(form.drawn("", {}), group)]
    assert len(found) > 100
    with create_app(Desk(project, project / "mkdocs.yml", 1)).test_request_context():
        assert [c.name for c, group in found if "not known" in str(label_of(c, group))] == []
        bare = {x for c, group in found for x in c.choices if choice_of(c, x, group) == x}
    assert bare == {"z", "optional"}


def test_every_step_doubt_and_wait_has_its_words():
    kinds = set(get_args(DoubtKind)) - {"waiting_return", "unread_file"}
    keys = [f"step.{x}" for x in get_args(Step)] + [f"doubt.{x}" for x in kinds]
    keys += [f"waits.{fate}" for fate in WAITING]
    assert [key for key in keys if f"desk.{key}" not in desk_wording("en")] == []
