import io
import os
import pty
import re
import subprocess
import sys
from datetime import UTC, datetime

import httpx
from playwright.async_api import expect
from rich.console import Console

from adapters.rehearsal.demo.browser import Browser
from adapters.rehearsal.demo.drill import Drill
from adapters.rehearsal.demo.screen import Screen
from adapters.service.web import claim_port
from tests.scene import example_region


async def test_a_newcomer_plays_the_whole_loop_by_pressing_what_is_suggested(visit):
    region = example_region()
    drill = Drill(region, Screen(Console(file=io.StringIO()), region), datetime(2026, 3, 2, 22, tzinfo=UTC))
    drill.open()
    async with Browser(drill, claim_port("127.0.0.1", 0)).serving() as link:
        page = await visit(link)
        await page.locator("#phone-medcomm").get_by_role("button", name="tag 4821").click()
        await expect(page.locator("#thread-vcmc")).to_contain_text("4821 Immediate")
        await page.locator("#phone-vcmc").get_by_role("button", name="arrived 4821").click()
        await expect(page.locator("#lane-arrived")).to_contain_text("4821")
        await page.locator("#phone-medcomm").get_by_role("button", name="status").click()
        await expect(page.locator("#guide")).to_contain_text("Skip ten minutes")
        await page.get_by_role("button", name="Skip 10 min").click()
        await expect(page.locator("#thread-duty .summary").last).to_contain_text("1 arrived")
        await expect(page.locator("#guide")).to_contain_text("whole loop")

        await page.locator("#phone-vcmc input").fill("board")
        await page.keyboard.press("Enter")
        await page.locator("#thread-vcmc a").click()
        await page.get_by_role("button", name="Open the board").click()
        await expect(page.locator("#received")).to_contain_text("4821")


def test_at_a_terminal_the_demo_serves_the_link_that_it_prints(tmp_path):
    keyboard, terminal = pty.openpty()
    command = [sys.executable, "-c", "from adapters.cli import main; main()", "demo"]
    with subprocess.Popen(command, stdin=terminal, stdout=subprocess.PIPE, text=True, cwd=tmp_path) as demo:
        try:
            link = next(found[0] for line in demo.stdout if (found := re.search(r"http://\S+", line)))
            with httpx.Client(follow_redirects=True, trust_env=False, timeout=30) as client:
                page = client.post(link).text
            os.write(keyboard, b"quit\r")
            demo.communicate(timeout=60)
        finally:
            demo.kill()
            os.close(keyboard)
            os.close(terminal)
    assert link.startswith("http://127.0.0.1:")
    assert "Rice Ave" in page and "Simulated phones" in page
    assert demo.returncode == 0
