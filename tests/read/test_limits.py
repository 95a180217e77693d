"""Each stated limit is refused by a process that has too little memory to do anything rash."""

import os
import subprocess
import sys
import zipfile

import pytest

from tests.read.books import Page, book, ods_of
from tests.read.reading import numbers, read, workbook
from tests.support import REPOSITORY, STRENGTH, write_files, write_round

pytest.importorskip("resource")

LONG = "participant,measurand,value\n"
CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
import ptsite
for folder in sys.argv[1:]:
    try:
        ptsite.read_round(folder)
    except ptsite.InputError as error:
        print(error.faults[-1].problem)
    else:
        print("accepted")
"""


def large_file(folder):
    with (write_round(folder) / "results.csv").open("r+b") as file:
        file.truncate(50_000_001)


def large_when_unpacked(folder):
    path = write_round(folder, None) / "results.xlsx"
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/sharedStrings.xml", "w") as part,
    ):
        for _ in range(251):
            part.write(b" " * 1_000_000)


def repeated_cells(folder):
    prefixes = " ".join(
        f'xmlns:{name[0]}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table")
    )
    with zipfile.ZipFile(write_round(folder, None) / "results.ods", "w") as archive:
        archive.writestr(
            "content.xml",
            f'<t:table {prefixes}><t:table-row t:number-rows-repeated="999999999">'
            '<t:table-cell t:number-columns-repeated="999999999" o:value-type="float" o:value="1"/>'
            "</t:table-row></t:table>",
        )


def far_cell(folder):
    write_round(folder, workbook([], change=lambda book: book.active.cell(1, 16_384, "x")))


def repeated_row(folder):
    def row(attributes, *texts):
        cells = "".join(f"<table:table-cell><text:p>{t}</text:p></table:table-cell>" for t in texts)
        return f"<table:table-row {attributes}>{cells}</table:table-row>"

    many = 'table:visibility="collapse" table:number-rows-repeated="1000001"'
    rows = row("", "participant", "value") + row(many, "A", "50")
    write_round(folder, ods_of(f"<table:table>{rows}</table:table>"))


def merged(kind):
    def write(folder):
        rows = [["participant", "measurand", "value"], ["A", "fc", 50], ["Signed"]]
        write_round(folder, book(kind, Page(rows, merges=[(2, 0, 1_000_000, 16_000)])))

    write.__name__ = f"merged_{kind}"
    return write


def many_participants(folder):
    write_round(folder, [50] * 5001)


def many_series(folder):
    write_round(folder, measurands=[STRENGTH | {"levels": list(map(str, range(2001)))}])


def many_results(folder):
    rows = (f"P{i},fc,50.1\n" * 100 for i in range(5000))
    write_round(folder, LONG + "".join(rows) * 2 + "P1,fc,50.1\n")


def many_wide_results(folder):
    header = "participant,measurand," + ",".join(f"value {n}" for n in range(1, 101))
    write_round(folder, header + ("\nP,fc" + ",50" * 100) * 10_001)


def many_replicates(folder):
    write_round(folder, {"A": [50] * 101})


def many_faults(folder):
    write_round(folder, LONG + "A,fc,50,x\n" * 500_000)


def large_plan(folder):
    write_round(folder, items="x" * 1_000_000)


def many_aliases(folder):
    lines = (f"k{i + 1}: &k{i + 1} [{', '.join([f'*k{i}'] * 9)}]\n" for i in range(12))
    write_files(folder, {"round.yml": f"k0: &k0 {'x' * 50}\n" + "".join(lines)})


def deep_plan(folder):
    write_files(folder, {"round.yml": "a: " + "[" * 2000})


SAID = {
    large_file: "50 MB",
    large_when_unpacked: "250 MB",
    repeated_cells: "256 columns",
    far_cell: "256 columns",
    repeated_row: "limit of 100 replicates",
    merged("xlsx"): "accepted",
    merged("ods"): "accepted",
    many_participants: "5,000 participants",
    many_series: "2,000 series",
    many_results: "1,000,000 results",
    many_wide_results: "1,000,000 results",
    many_replicates: "1 to 100",
    many_faults: "more than 200 faults",
    large_plan: "1 MB",
    many_aliases: "1 MB with its aliases",
    deep_plan: "nested too deeply",
}


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces the cap.")
def test_each_limit_is_refused_within_a_gigabyte(tmp_path):
    for write in SAID:
        write(tmp_path / write.__name__)
    process = subprocess.run(
        [sys.executable, "-c", CAPPED, *(tmp_path / write.__name__ for write in SAID)],
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        cwd=REPOSITORY,
        capture_output=True,
        text=True,
    )
    assert process.returncode == 0, process.stderr
    for (write, said), problem in zip(SAID.items(), process.stdout.splitlines(), strict=True):
        assert said in problem, write.__name__


def test_a_round_at_the_limits_is_read(tmp_path):
    results = numbers(read(tmp_path, [[50] * 100, *[50] * 4999]))
    assert (len(results), len(results["fc", "P01"])) == (5000, 100)
