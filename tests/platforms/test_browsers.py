"""What a participant and a coordinator do, in Firefox and in WebKit, the engine of Safari."""

import base64
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from selenium import webdriver
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.wait import WebDriverWait

from tests.browser.test_verify import scanned
from tests.desk.driving import desk_thread
from tests.platforms.install import TOOLS
from tests.providers import LABS, URL, add_round, link_keys, run_in, with_host, write_provider
from tests.support import write_files

os.environ["SE_OFFLINE"] = "true"

# Neither driver can take a download, so the file is caught where the page offers it.
CATCH_DOWNLOADS = """
const make = URL.createObjectURL;
URL.createObjectURL = (blob) => {
  const reader = new FileReader();
  reader.onload = () => (window.caught = reader.result.split(",")[1]);
  reader.readAsDataURL(blob);
  return make(blob);
};
HTMLAnchorElement.prototype.click = () => {};
"""


def firefox():
    options = webdriver.FirefoxOptions()
    options.binary_location = shutil.which("firefox-esr")
    options.add_argument("-headless")
    return webdriver.Firefox(options, webdriver.FirefoxService(str(TOOLS / "bin/geckodriver")))


def webkit():
    options = webdriver.WebKitGTKOptions()
    options.binary_location = str(next(Path("/usr/lib").glob("*/webkit2gtk-*/MiniBrowser")))
    options.add_argument("--automation")
    return webdriver.WebKitGTK(options, webdriver.WebKitGTKService(shutil.which("WebKitWebDriver")))


@pytest.fixture(scope="module", params=[firefox, webkit])
def driver(request):
    started = request.param()
    started.set_window_size(1300, 900)
    yield started
    started.quit()


@pytest.fixture(scope="module")
def site(provider, host):
    return host(provider / "site")


def waited(driver, condition):
    return WebDriverWait(driver, 30).until(lambda _: condition())


def first(driver, selector):
    return waited(driver, lambda: driver.find_elements(By.CSS_SELECTOR, selector))[0]


def shows(driver, text):
    waited(driver, lambda: text in driver.execute_script("return document.body.innerText"))


def press(driver, selector):
    element = first(driver, selector)
    driver.execute_script("arguments[0].scrollIntoView({block: 'center'})", element)
    element.click()


def downloaded(driver, selector):
    driver.execute_script(f"window.caught = null; {CATCH_DOWNLOADS}")
    press(driver, selector)
    return base64.b64decode(waited(driver, lambda: driver.execute_script("return window.caught")))


@pytest.fixture
def opened(driver, site, provider):
    driver.get("about:blank")
    driver.get(f"{site}my/#k={link_keys(provider)['alpha']}")
    shows(driver, LABS["alpha"])
    return driver


def test_the_link_opens_leaves_the_address_and_outlasts_a_reload(opened):
    assert opened.current_url.endswith("/my/#/")
    opened.refresh()
    shows(opened, LABS["alpha"])
    assert downloaded(opened, "a[data-file$='.pdf']").startswith(b"%PDF")
    press(opened, "[data-forget]")
    shows(opened, "Open the private link")


def test_the_sealed_report_draws_its_charts(opened, site):
    opened.get(f"{site}my/#/report/done/fc")
    for name in ("z", "h"):
        figure = first(opened, f"[data-chart$='{name}']")
        opened.execute_script("arguments[0].scrollIntoView()", figure)
        bars = waited(opened, lambda f=figure: f.find_elements(By.CSS_SELECTOR, ".barlayer .point"))
        assert len(bars) == 8
    assert first(opened, "[data-table='scores'] .pt-marked th").text == "0412"


def test_what_is_typed_into_the_form_is_received(opened, provider, tmp_path):
    press(opened, "a[href='#/round/next/1/form']")
    press(opened, ".pt-series input")
    for text in ("30,5", "30.7", "31"):
        opened.switch_to.active_element.send_keys(text + Keys.ENTER)
    date = first(opened, "input[type=date]")
    set_date = (
        "Object.assign(arguments[0], {value: '2026-01-05'})"
        ".dispatchEvent(new Event('input', {bubbles: true}))"
    )
    opened.execute_script(set_date, date)
    (tmp_path / "sent.csv").write_bytes(downloaded(opened, "[data-form] [data-save]"))

    project = shutil.copytree(provider, tmp_path / "copy", ignore=shutil.ignore_patterns("site"))
    outcome = run_in(project, "receive", "next", tmp_path / "sent.csv")
    assert outcome.exit_code == 0, outcome.output
    trail = run_in(project, "trail", "next", "0412").stdout
    assert "verified by a check code" in trail and "30.5" in trail and "30.7" in trail


def test_a_certificates_code_is_checked(driver, site, provider):
    (link,) = scanned(next(provider.glob("rounds/done/issued/1/**/*0412*.pdf")))
    driver.get(link.replace(URL, site))
    shows(driver, LABS["alpha"])


def test_the_course_searches_and_draws_from_a_disk(driver, tmp_path):
    assert run_in(tmp_path, "course", "course").exit_code == 0
    driver.get((tmp_path / "course/methods/cochran.html").as_uri())
    assert first(driver, ".pt-formula mfrac").rect["height"] > 25
    press(driver, ".md-search__input")
    first(driver, ".md-search__input").send_keys("z=2.6")
    best = "return document.querySelector('.md-search-result__link')?.href ?? ''"
    assert waited(driver, lambda: "methods/scores.html" in driver.execute_script(best))


def test_the_desk_takes_a_return_and_a_decision_and_publishes(driver, tmp_path, own_git):
    project = write_provider(tmp_path / "pt")
    add_round(project, status="draft")
    add_round(project, "next", None, status="open")
    sent = "participant,measurand,value\n0412,fc,47.3\n"
    write_files(tmp_path, {"pt/content/index.md": "# Home", "sent.csv": sent})
    with_host(project)
    with desk_thread(project) as desk:
        driver.get(desk.guards.address)
        shows(driver, "A test round")
        driver.get(f"{desk.guards.origin}/rounds/r1/review?measurand=fc&id=908")
        first(driver, ".scatterlayer .point")
        press(driver, "input[value=exclude]")
        shows(driver, "satisfactory →")
        first(driver, "form:has([value=exclude]) [name=reason]").send_keys("Its press was faulty.")
        press(driver, "form:has([value=exclude]) .desk-button--main")
        first(driver, "[data-done]")
        assert "Its press was faulty." in (project / "rounds/r1/round.yml").read_text("utf-8")

        # WebKit's driver cannot choose a file.
        if driver.name == "firefox":
            driver.get(f"{desk.guards.origin}/rounds/next/returns")
            first(driver, "input[name=files]").send_keys(str(tmp_path / "sent.csv"))
            press(driver, "form:has([name=files]) .desk-button--main")
            first(driver, "[data-done]")
            assert list(project.glob("rounds/next/returns/*/original.csv"))

        driver.get(f"{desk.guards.origin}/publish")
        press(driver, "form[action='/publish'] .desk-button--main")
        press(driver, "dialog[open] .desk-button--main")
        first(driver, "[data-done]")
    asked = ["git", "-C", project, "show", "origin/main:rounds/r1/round.yml"]
    assert "Its press was faulty." in subprocess.check_output(asked, text=True)
