"""Opens pages in Chromium. Any console message, script error or request fails the test."""

import pytest
from playwright.sync_api import sync_playwright

import spheremorph as sm
from support.browsing import Player
from tools import browser as programs


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=programs.chromium())
        yield chromium
        chromium.close()


@pytest.fixture
def complaints():
    found = []
    yield found
    assert found == []


@pytest.fixture
def visit(browser, complaints, tmp_path):
    """Shows some HTML, from a file. Only that, and the files ``beside`` it, may be asked for."""
    pages = []

    def visit(html, address="", beside=None, size=(560, 500), **options):
        files = {f"page{len(pages)}.html": html, **(beside or {})}
        for name, text in files.items():
            (tmp_path / name).write_text(text, encoding="utf-8")
        ours = [(tmp_path / name).as_uri() for name in files]
        page = browser.new_page(viewport={"width": size[0], "height": size[1]}, **options)
        page.set_default_timeout(60_000)
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(error.stack))
        page.on("request", lambda r: r.url.split("#")[0] in ours or complaints.append(r.url))
        pages.append(page)
        page.goto(ours[0] + address)
        return page

    yield visit
    for page in pages:
        page.close()


@pytest.fixture
def play(visit):
    return lambda html, *arguments, **options: Player(visit(html, *arguments, **options))


@pytest.fixture(scope="session")
def morph():
    ends = sm.examples.schonhardt(0.8), sm.examples.schonhardt(-0.3)
    return sm.morph(*ends, method="one_bend")
