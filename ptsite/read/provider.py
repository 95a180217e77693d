"""rounds/provider.yml."""

import re
from pathlib import Path
from typing import Any, Literal

from pydantic import model_validator

from ptsite import filenames
from ptsite.errors import Faults, Place, Unreadable, quoted
from ptsite.language.catalogues import catalogue_for, languages
from ptsite.model.provider import Access, Provider
from ptsite.read.yaml_file import read_yaml
from ptsite.read.yaml_schema import Form, FormatVersion, Language, Typed, validated
from ptsite.units import declared_symbols

PROVIDER_FILE = "provider.yml"
FONTS_FOLDER = "fonts"
_LOGO_KINDS = (".svg", ".png", ".jpg", ".jpeg")


class ProviderForm(Form):
    format: FormatVersion
    name: Typed
    address: Typed | None = None
    email: Typed | None = None
    logo: Typed | None = None
    url: Typed | None = None
    language: Language = "en"
    units: list[Typed] | None = None
    appeals: Typed | None = None
    approval: Literal["optional", "required"] = "optional"
    own_columns: list[Typed] | None = None
    secret_fingerprint: Typed | None = None
    may_name: list[Typed] | None = None
    not_names: list[Typed] | None = None
    sample_links: dict[str, Typed] | None = None

    @model_validator(mode="before")
    @classmethod
    def _without_former_keys(cls, content: Any) -> Any:
        """Format 1 may have `doubts`. Every open doubt now stops `issue`, whatever it says."""
        is_mapping = isinstance(content, dict)
        return {key: x for key, x in content.items() if key != "doubts"} if is_mapping else content


def read_provider(rounds_dir: Path, faults: Faults) -> Provider:
    return read_provider_file(rounds_dir, faults)[0]


def read_provider_file(
    rounds_dir: Path, faults: Faults, text: str | None = None
) -> tuple[Provider, Access]:
    """Read provider.yml, or return the defaults without it, since a public round needs none."""
    path = filenames.found(rounds_dir, PROVIDER_FILE)
    if text is None and not path.exists():
        return Provider(), Access()
    document = read_yaml(path, faults, text)
    form = validated(ProviderForm, document, faults)
    logo = filenames.found(rounds_dir, form.logo.replace("\\", "/")) if form.logo else None
    if logo and not (logo.suffix.lower() in _LOGO_KINDS and logo.is_file()):
        faults.error(
            document.place("logo"),
            f"there is no picture {quoted(form.logo)}.",
            "Put an SVG, PNG or JPEG file beside provider.yml, and give its name.",
        )
    with faults.reading(document.place("url")):
        check_url(form.url)
    check_language(form.language, document.place("language"), faults)
    access = Access(
        form.secret_fingerprint,
        frozenset(form.may_name or ()),
        tuple((form.sample_links or {}).items()),
        tuple(form.not_names or ()),
    )
    if access.sample_links and not access.is_demonstration:
        faults.error(
            document.place("sample_links"),
            "sample_links would publish private links; it is for the demonstration secret only.",
            "Remove it.",
        )
    provider = Provider(
        name=form.name,
        address=form.address,
        email=form.email,
        logo=logo,
        url=form.url and form.url.rstrip("/") + "/",
        language=form.language,
        units=declared_symbols(form.units or ()),
        appeals=form.appeals,
        needs_approval=form.approval == "required",
        own_columns=tuple(form.own_columns or ()),
    )
    return provider, access


def check_language(language: str | None, place: Place, faults: Faults) -> None:
    if language and not catalogue_for(language):
        faults.warn(
            place,
            f"there is no translation into {quoted(language)}, so English is used.",
            f"Choose one of: {', '.join(languages())}. "
            "The manual's page on languages says how to add another.",
        )


def check_url(url: str | None) -> None:
    if url and not re.fullmatch(r"https?://[\w.:\[\]-]+(/[\w./~%+-]*)?", url):
        raise Unreadable(
            f"{quoted(url)} is not a site's address.",
            "Write it in full, as in https://pt.example.org/reports/.",
        )
