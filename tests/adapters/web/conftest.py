import shutil
from contextlib import AsyncExitStack

import httpx
import pytest
from playwright.async_api import async_playwright, expect

from tests.adapters.web.post import Post

PATIENCE = 30_000  # milliseconds
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@pytest.fixture
async def post():
    post = Post()
    await post.start()
    yield post
    await post.stop()


@pytest.fixture
async def client(post):
    """Makes a client that is signed in as someone, or as nobody."""
    async with AsyncExitStack() as clients:

        async def sign_in(who=None):
            client = await clients.enter_async_context(httpx.AsyncClient(base_url=post.url, trust_env=False))
            if who:
                assert (await client.post(post.link(who))).status_code == 303
            return client

        yield sign_in


@pytest.fixture
async def visit():
    """Follows a link in a new browser. Every page must stay on loopback, and raise no error."""
    program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if program is None:
        pytest.skip("Chromium is not on PATH")
    expect.set_options(timeout=PATIENCE)
    faults = []

    def watch(request):
        if not request.url.startswith("http://127.0.0.1:"):
            faults.append(request.url)

    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=program, args=QUIET)

        async def follow(link, *, size=(1920, 1080), enter=True):
            page = await browser.new_page(viewport={"width": size[0], "height": size[1]})
            page.on("pageerror", faults.append)
            page.on("request", watch)
            page.on("console", lambda line: "Content Security" in line.text and faults.append(line.text))
            await page.goto(link)
            if enter:
                await page.get_by_role("button", name="Open the board").click()
                await expect(page.locator(".when-live")).to_be_visible()
            return page

        yield follow
        await browser.close()
    assert faults == []
