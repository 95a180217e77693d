"""Pictures, subscripts and formulas in the commentary."""

import base64
import io
import re
import struct
import zlib

import pytest
from pypdf import PdfReader

from ptsite.compose.blocks import Prose
from ptsite.render.web.prose import prose_html
from tests.providers import LABS, add_round, build, files_of, link_keys, run_in, write_provider
from tests.support import write_files
from tests.unsealing import opened_by, pdf_text

SVG = (
    '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="30" onload="alert(1)">'
    '<script>alert(2)</script><image href="https://x.example/a.png"/><text y="20">{}</text></svg>'
)
COMMENTARY = (
    r"R<sub>m</sub>, $\frac{\bar{x} - X}{\sqrt{2}}$, ![Prism](figs/a%20b.png) ![Plot](plot.svg) "
    "![far](https://x.example/a.png) ![gone](gone.png) ![out](../logo.png)"
)


def png(grey):
    def chunk(kind, data):
        return (
            struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        )

    head = chunk(b"IHDR", struct.pack(">IIBBBBB", 1, 1, 8, 0, 0, 0, 0))
    return (
        b"\x89PNG\r\n\x1a\n"
        + head
        + chunk(b"IDAT", zlib.compress(bytes([0, grey])))
        + chunk(b"IEND", b"")
    )


@pytest.fixture
def project(tmp_path):
    files = {
        "commentary.md": COMMENTARY,
        "figs/a b.png": png(7),
        "plot.svg": SVG.format("Fracture"),
    }
    add_round(write_provider(tmp_path), files=files | {"../logo.png": png(9)})
    return tmp_path


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("m<sup>*2*</sup> <sub onclick=x>a</sub>", "m<sup><em>2</em></sup> &lt;sub onclick"),
        ("from $5 to $10", "from $5 to $10"),
        (r"$\frac{F}$ and $\nosuch$", r"$\frac{F}$ and $\nosuch$"),
        (r"$\text{<b>x</b>}$", "<mtext>&lt;b&gt;x&lt;/b&gt;</mtext>"),
        ("$$\nx^2\n$$", '<math display="block"><mrow><msup><mi>x</mi><mn>2</mn></msup>'),
        ("`$x$ <sub>a</sub>`", "<code>$x$ &lt;sub&gt;"),
    ],
)
def test_what_is_markup_and_what_stays_text(typed, shown):
    assert shown in prose_html(Prose(typed))


def test_a_formula_is_no_link():
    assert "href=" not in prose_html(Prose(r"$\href{javascript:x}{y}$"))


def test_pictures_are_sealed_with_the_report_and_go_into_the_pdf(project):
    issued = run_in(project, "issue", "r1")
    assert issued.exit_code == 0 and issued.stderr.count("stays text") == 3
    site = build(project)
    overview = opened_by(site, link_keys(project)["alpha"])["report/r1/"]
    photo, plot = map(base64.b64decode, re.findall(r'<img src="data:[^,]+,([^"]+)', overview))
    assert photo == png(7) and b"Fracture" in plot and not re.search(b"alert|x.example", plot)
    assert "R<sub>m</sub>" in overview and "<mfrac>" in overview
    assert "![far](https://x.example/a.png) ![gone](gone.png) ![out](../logo.png)" in overview
    assert not [
        n for n, data in files_of(site).items() if base64.b64encode(photo) in data or data == photo
    ]

    content = (project / "rounds/r1/issued/1/report.pdf").read_bytes()
    text, reader = pdf_text(content), PdfReader(io.BytesIO(content))
    assert "Fracture" in text and "![gone](gone.png)" in text and not re.search("<sub>|frac{", text)
    assert any("/XObject" in page["/Resources"] for page in reader.pages)
    assert reader.trailer["/Root"]["/MarkInfo"]["/Marked"] and "<pdfaid:part>2" in text


@pytest.mark.parametrize(
    ("name", "said"), [("figs/a b.png", "was changed"), ("gone.png", "was added")]
)
def test_a_picture_is_an_input(project, name, said):
    assert run_in(project, "issue", "r1").exit_code == 0
    write_files(project / "rounds/r1", {name: png(8)})
    assert f"{name}: {said}" in run_in(project, "build").stderr.replace("\\", "/")


def test_a_name_in_a_picture_is_a_leak(project):
    write_files(project / "rounds/r1", {"plot.svg": SVG.format(LABS["bravo"])})
    for command in (["build"], ["issue", "r1"]):
        assert 'plot.svg: has the name of the lab "bravo"' in run_in(project, *command).stderr


def test_a_damaged_picture_is_named(project):
    write_files(project / "rounds/r1", {"figs/a b.png": png(7)[:30]})
    assert "a b.png: cannot go into a PDF" in run_in(project, "issue", "r1").stderr
