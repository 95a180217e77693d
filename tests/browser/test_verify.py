"""From the QR code on paper to what the site says of it."""

import pypdfium2
import pytest
import zxingcpp
from playwright.sync_api import expect

from tests.providers import LABS, URL, VALUES, add_round, build, files_of, run_in, write_provider
from tests.support import write_files
from tests.unsealing import key_of, open_item


def scanned(path):
    """As a coarse scan of its first page gives it."""
    page = pypdfium2.PdfDocument(path)[0].render(scale=150 / 72, grayscale=True)
    return [code.text for code in zxingcpp.read_barcodes(page.to_numpy())]


@pytest.fixture(scope="module")
def provider(tmp_path_factory):
    project = write_provider(tmp_path_factory.mktemp("verify"))

    def does(*arguments):
        assert run_in(project, *arguments).exit_code == 0

    add_round(project)
    does("issue", "r1", "--preview", "look")
    does("issue", "r1")
    add_round(project, results=VALUES | {"2051": 50.0})
    does("issue", "r1", "--amend", "A figure was mistyped")
    does("issue", "r1", "--certificate", "0412", "--amend", "It was torn")
    does("enrol", "r1", "bravo", "--hold")
    does("secret", "--new", "--yes")
    build(project)
    return project


@pytest.fixture
def checked(provider, host, page):
    def opened(certificate):
        (link,) = scanned(provider / "rounds/r1/issued" / certificate)
        page.goto(link.replace(URL, host(provider / "site")))
        return page.locator("[data-verify]")

    return opened


def test_the_current_one_is_repeated_and_the_others_say_what_replaced_them(
    checked, page, serious_findings
):
    view = checked("certificates/1/certificate.pdf")
    for text in ("Current", LABS["alpha"], "r1-0412-2.2", "49.2"):
        expect(view).to_contain_text(text)
    expect(view).not_to_contain_text("torn")
    assert serious_findings(page) == []
    expect(checked("2/certificates/0412.pdf")).to_contain_text(
        "Replaced: the certificate r1-0412-2.2"
    )
    view = checked("1/certificates/2051.pdf")
    for text in ("Replaced: the certificate r1-2051-2 ", "53.0"):
        expect(view).to_contain_text(text)
    expect(view).not_to_contain_text("mistyped")
    assert page.evaluate("sessionStorage.length") == 0


def test_a_held_laboratorys_is_as_unknown_as_any_other(checked, page):
    view = checked("2/certificates/1398b.pdf")
    expect(view).to_contain_text("Unknown")
    held, address = view.inner_text(), page.url.partition("#")[0]
    for serial in ("a" * 26, "short"):
        page.goto(address)
        expect(view).to_contain_text("Scan the QR code")
        page.goto(f"{address}#c={serial}")
        expect(view).to_have_text(held, use_inner_text=True)
    assert all("404" in trouble for trouble in page.troubles)
    page.troubles.clear()


@pytest.mark.parametrize(
    "answer",
    [{"status": 403}, {"status": 503}, {"content_type": "text/html", "body": "<h1>Maintenance"}],
)
def test_a_host_that_is_out_of_order_calls_no_certificate_unknown(checked, page, answer):
    waiting = []
    page.route("**/sealed/*", lambda route: waiting.append(route))
    view = checked("certificates/1/certificate.pdf")
    expect(view).to_contain_text("Checking the certificate")
    page.route("**/sealed/*", lambda route: route.fulfill(**answer))
    waiting[0].fulfill(**answer)
    expect(view).to_contain_text("nothing was checked")
    page.troubles.clear()


def test_a_serial_opens_one_file_is_in_no_list_and_on_no_preview(provider):
    (link,) = scanned(provider / "rounds/r1/issued/2/certificates/77.pdf")
    serial, site = link.removeprefix(f"{URL}verify/#c="), provider / "site"
    items = ("certificate", "index", "", "round/r1/1")
    assert [item for item in items if open_item(site, key_of(serial), item)] == ["certificate"]
    assert not [name for name, data in files_of(site).items() if serial.encode() in data]
    assert scanned(provider / "look/certificates/77.pdf") == []


@pytest.mark.parametrize("name", ["verify.md", "verify/README.md", "verify/index.html", "my.md"])
def test_no_page_of_the_provider_hides_one_that_takes_a_key(tmp_path, name):
    add_round(project := write_provider(tmp_path))
    write_files(project, {f"content/{name}": "# Our own page"})
    for command in ("check", "build"):
        result = run_in(project, command)
        assert result.exit_code == 1 and f"{name}: stands at an address" in result.output
