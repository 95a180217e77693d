"""Opens sealed files as the manual describes them, using none of ptsite's code."""

import base64
import hmac
import html
import io
import json
import re
import zipfile
import zlib
from urllib.parse import unquote

import pypdfium2
from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from pypdf import PdfReader


def framed(*parts):
    return b"".join(len(p.encode()).to_bytes(4, "big") + p.encode() for p in ("ptsite 1", *parts))


def derive(key, length, *parts):
    """RFC 5869, for up to one block."""
    info = framed(*parts)
    return hmac.digest(hmac.digest(bytes(32), key, "sha256"), info + b"\x01", "sha256")[:length]


def key_of(spelt):
    return base64.b32decode(spelt.upper() + "======")


def unseal(file_key, sealed):
    plain = AESGCM(file_key).decrypt(sealed[1:13], sealed[13:], sealed[:1])
    return zlib.decompress(plain[4 : 4 + int.from_bytes(plain[:4], "big")])


def path_of(site, key, item):
    return (
        site / "sealed" / f"{derive(derive(key, 32, 'file key', item), 16, 'file name').hex()}.bin"
    )


def open_item(site, key, item):
    path = path_of(site, key, item)
    return unseal(derive(key, 32, "file key", item), path.read_bytes()) if path.exists() else None


def opened_by(site, spelt):
    """All that a link leads to, as text by route. A route that leads nowhere fails."""
    key = key_of(spelt)
    index = open_item(site, key, "index")
    if index is None:
        return {}
    rounds, found, waiting = json.loads(index)["rounds"], {}, [""]
    while waiting:
        route = waiting.pop()
        if shared := re.fullmatch(r"report/([^/]+)/(.*)", route):
            content = open_item(site, bytes.fromhex(rounds[shared[1]]["key"]), shared[2])
        else:
            content = open_item(site, key, route or "index")
        assert content is not None, route
        found[route] = readable(content)
        routes = map(unquote, re.findall(r'href="#/([^"?]*)', found[route]))
        waiting = sorted({*waiting, *routes} - set(found), reverse=True)
    return found


def readable(content):
    if content.startswith(b'{"title"'):
        return html.unescape(json.loads(content)["html"])
    if content.startswith(b"%PDF"):
        return pdf_text(content)
    if content.startswith(b"PK"):
        archive = zipfile.ZipFile(io.BytesIO(content))
        return "\n".join(readable(archive.read(name)) for name in archive.namelist())
    if content.startswith(b"\x1f\x8b"):
        return readable(zlib.decompress(content, 31))
    return content.decode("utf-8", "replace")


def page_texts(content):
    """PDFium reads them ten times as fast as pypdf does."""
    with pypdfium2.PdfDocument(content) as document:
        return [page.get_textpage().get_text_range() for page in document]


def pdf_text(content):
    """With its metadata and bookmarks."""
    reader = PdfReader(io.BytesIO(content))
    metadata = reader.trailer["/Root"]["/Metadata"].get_data().decode()
    pages = page_texts(content)
    return " ".join(
        " ".join(
            [
                *pages,
                str(reader.metadata),
                metadata,
                *re.findall("/Title[^/]*", str(reader.outline)),
            ]
        ).split()
    )
