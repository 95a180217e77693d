"""The one way to write a provider's files: whole or not at all, with errors that name the file."""

from ptsite.writing.files import already_there, move, naming, write_file, write_files
from ptsite.writing.locks import locked

__all__ = ["already_there", "locked", "move", "naming", "write_file", "write_files"]
