"""What a round asks beside the results."""

from collections.abc import Iterator

from ptsite.errors import Faults, Unreadable, quoted
from ptsite.model.plan import Question
from ptsite.read.names import PlanNames, code, loosely
from ptsite.read.plans.schema import RoundForm
from ptsite.read.yaml_file import YamlFile


def read_questions(
    form: RoundForm, names: PlanNames, document: YamlFile, faults: Faults
) -> Iterator[Question]:
    ids: set[str] = set()
    for index, one in enumerate(form.questions or ()):
        with faults.reading(document.place("questions", index)):
            id_ = code(one.id, "question's id")
            if loosely(id_) in ids:
                raise Unreadable(
                    f"the question {quoted(id_)} is listed twice.", "Give each its own id."
                )
            ids.add(loosely(id_))
            if (one.kind == "choice") != bool(one.choices):
                raise Unreadable(
                    "kind: choice and choices go together.",
                    "Add the one that is missing, or drop both.",
                )
            choices = tuple(dict.fromkeys(" ".join(text.split()) for text in one.choices or ()))
            part = names.parts[one.part] if one.part else None
            yield Question(id_, " ".join(one.ask.split()), one.kind, one.required, choices, part)
