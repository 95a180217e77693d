"""The course as one PDF."""

import mimetypes
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial
from pathlib import Path
from urllib.parse import unquote

import markdown

from ptsite.compose.report_and_certificate import Frame
from ptsite.errors import Fault, Place
from ptsite.language.catalogues import FALLBACK
from ptsite.model.round import PICTURE_SUFFIXES, Picture
from ptsite.progress import shown
from ptsite.render import Json
from ptsite.render.pdf.documents import handout_json
from ptsite.render.pdf.prose import picture_file
from ptsite.render.pdf.typeset import Typesetter
from ptsite.teach import shipped, sources
from ptsite.teach.lesson import EXTENSIONS, expand
from ptsite.teach.lesson_language import current_wording, say, using_language
from ptsite.teach.paper import PaperLesson, heading, node
from ptsite.teach.sources import read_page


@dataclass(frozen=True)
class Handout:
    content: bytes
    warnings: list[Fault]


def handout(
    language: str,
    site: Mapping[str, Path],
    is_excluded: Callable[[str], bool],
    fonts: Path,
    site_language: str = FALLBACK,
) -> Handout:
    """Typeset the course. `site` has the provider's files by their paths in the site."""
    files, warnings = sources.lesson_sources(site), list[Fault]()
    pictures: list[Picture] = []
    chapters, printed = [], list[object]()

    def picture(page: str, source: str) -> str | None:
        path, kind = (
            site.get(shipped.beside(page, unquote(source))),
            mimetypes.guess_type(source)[0],
        )
        if path is None or kind not in PICTURE_SUFFIXES:
            return None
        pictures.append(Picture(name=str(path), media_type=kind, content=path.read_bytes()))
        return picture_file(len(pictures) - 1, pictures[-1])

    pages = sources.course_order(language, site, is_excluded)
    for uri in shown(pages, "Calculating the lessons", len(pages)):
        whole, text, meta = read_page(files[uri])
        lesson = expand(uri, text, files, whole, meta.get("language"), site_language)
        warnings += lesson.warnings
        html = markdown.markdown(lesson.markdown, extensions=["tables", *EXTENSIONS])
        with using_language(lesson.language):
            chapters.append(
                PaperLesson(lesson.for_paper(html), lesson.pieces, printed, partial(picture, uri))
            )
    with using_language(language):
        answers = [x for c in chapters if c.answers for x in (heading(2, c.title), *c.answers)]
        back = (
            [node("chapter", [node("new-page"), heading(1, say("answers")), *answers])]
            if answers
            else []
        )
        trees = [*(chapter.tree for chapter in chapters), *back]
        mark = "" if language == FALLBACK else say("translated.handout")
        content = typeset(say("course"), mark, trees, fonts, pictures)
    return Handout(content, list(dict.fromkeys(warnings)))


def typeset(
    title: str,
    mark: str,
    chapters: Sequence[Json],
    fonts: Path = Path("fonts"),
    pictures: Sequence[Picture] = (),
) -> bytes:
    """Typeset chapters as a PDF, with `mark` at the foot of each page."""
    frame = Frame(title=title, number=title, provider="", contact="", mark=mark, day=date.today())
    with Typesetter(None, fonts, Place(Path("methods")), pictures) as typesetter:
        return typesetter.pdf(
            "handout", handout_json(frame, chapters, len(chapters) > 1, current_wording())
        )
