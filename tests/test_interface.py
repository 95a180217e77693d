"""The manual's list of the public interface, held against the code."""

import contextlib
import doctest
import inspect
import re
import subprocess
import sys

import click
import pytest

import ptsite
from ptsite.cli import main
from ptsite.plugin import Options
from tests.support import REPOSITORY

MANUAL = (REPOSITORY / "content/manual/interface.md").read_text(encoding="utf-8")


def rows_under(heading):
    part = MANUAL.split(f"## {heading}\n")[1].split("\n## ")[0]
    return [
        line.strip("| ").split(" | ")
        for line in part.splitlines()
        if re.match(r"\| `(?!ptsite …)", line)
    ]


def usage(command):
    arguments = (
        p.metavar or p.name.upper() for p in command.params if isinstance(p, click.Argument)
    )
    flags = [flag for p in command.params if isinstance(p, click.Option) for flag in p.opts]
    return " ".join([command.name, *arguments]), flags


def test_commands_and_flags():
    listed = {
        row[0].strip("`"): re.findall("`(-[^` ]+)", " ".join(row[1:]))
        for row in rows_under("Commands")
    }
    assert listed == dict(map(usage, main.commands.values()))


def test_plugin_options():
    assert re.findall(r"`ptsite` \| `(\w+)`", MANUAL) == list(Options())


def test_python_names_and_their_arguments():
    def signature(name):
        value = getattr(ptsite, name)
        return (
            name
            if inspect.isclass(value)
            else f"{name}({', '.join(inspect.signature(value).parameters)})"
        )

    assert {row[0].strip("`") for row in rows_under("Python")} == set(
        map(signature, ptsite.__all__)
    )


def test_the_python_example_runs(capsys):
    with contextlib.chdir(REPOSITORY):
        exec(re.search("```python\n(.*?)```", MANUAL, re.DOTALL)[1], {})
    assert "megapascal" in capsys.readouterr().out


def test_every_command_in_the_docs_has_the_flags_it_is_given():
    scaffold = REPOSITORY / "ptsite/workflow/scaffold/README.md"
    for path in [REPOSITORY / "README.md", scaffold, *(REPOSITORY / "content/manual").glob("*.md")]:
        text = path.read_text(encoding="utf-8")
        blocks = "\n".join(re.findall("```console\n(.*?)```", text, re.DOTALL))
        lines = re.findall(r"^(?:\$ )?ptsite (\w+)(.*)", blocks, re.MULTILINE)
        for name, rest in lines + re.findall(r"`ptsite ([a-z]+)([^`]*)`", text):
            assert set(re.findall(r" (--[\w-]+)", rest)) <= set(usage(main.commands[name])[1]), (
                path,
                name,
            )


def test_help_loads_no_numerical_library():
    code = (
        "import sys, ptsite.cli; print({'numpy', 'pint', 'mkdocs', 'pydantic'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.parametrize("name", ptsite.__all__)
def test_each_python_name_has_an_example_that_runs(name):
    (example,) = doctest.DocTestFinder(recurse=False).find(
        getattr(ptsite, name), globs={"ptsite": ptsite}
    )
    with contextlib.chdir(REPOSITORY):
        failed, attempted = doctest.DocTestRunner().run(example)
    assert attempted and not failed
