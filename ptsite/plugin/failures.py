"""Faults, as MkDocs shows them without a traceback."""

from collections.abc import Iterator
from contextlib import contextmanager

from mkdocs.exceptions import PluginError

from ptsite.errors import InputError


class NotBuilt(PluginError):
    def __init__(self, cause: InputError) -> None:
        super().__init__(f"The site was not built.\n{cause}")
        self.cause = cause


@contextmanager
def stopping_the_build() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise NotBuilt(error) from None
