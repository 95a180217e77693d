"""The page on which a certificate is checked, and the item that is sealed for it."""

import json

from ptsite.compose.blocks import Page
from ptsite.compose.verification import Validity
from ptsite.language.wording import Wording, wording_for
from ptsite.model.provider import Provider
from ptsite.render.web.addresses import SealedAddresses
from ptsite.render.web.assets import VERIFY_SCRIPTS
from ptsite.render.web.html import render
from ptsite.render.web.pages import Fragment

_PROBLEMS = {
    "no_link": "verify.no_serial",
    "cut_off": "verify.unknown",
    "unknown": "verify.unknown",
} | {name: f"verify.{name}" for name in ("offline", "failed")}


def verify_page(provider: Provider) -> Fragment:
    w = wording_for(provider.language)
    html = render("verify.html", w=w, problems=_PROBLEMS, scripts=VERIFY_SCRIPTS, provider=provider)
    return Fragment(w.plain("verify.title"), html)


def certificate_items(page: Page, validity: Validity, w: Wording) -> dict[str, bytes]:
    content = {
        "title": page.title,
        "html": render("certificate.html", page=page, to=SealedAddresses(), w=w),
        "status": "current" if validity.is_current else "replaced",
    }
    return {"certificate": json.dumps(content, ensure_ascii=False).encode()}
