"""Faults, as MkDocs shows them without a traceback."""

from collections.abc import Iterator
from contextlib import contextmanager

from mkdocs.exceptions import PluginError

from ptsite.errors import InputError


def not_built(error: InputError) -> PluginError:
    return PluginError(f"The site was not built.\n{error}")


@contextmanager
def stopping_the_build() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise not_built(error) from None
