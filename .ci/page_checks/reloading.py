"""What a reload keeps, in a tab and in a course page, and what the page says where it can keep nothing."""

import functools
import http.server
import shutil
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from browser import DROP, PAGE, eventually, opened, wait_for_link
from playwright.sync_api import Browser, Page

LESSON = """title = "My own lesson"
[[step]]
text = "The first step."
side = 4
start = "paused"
[[step]]
text = "The second step."
rho = 0.6
start = "paused"
"""
COURSE = '<!doctype html><iframe src="kascope.html#lesson=1" sandbox="{sandbox}" width="800" height="600"></iframe>'
WARNING = "a reload will lose it"


class QuietHandler(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *_: object) -> None:
        pass


@contextmanager
def served_course(browser: Browser, sandbox: str) -> Iterator[Page]:
    """A course page on a server of its own, because a sandboxed file has no storage."""
    with tempfile.TemporaryDirectory() as folder:
        shutil.copy(PAGE, Path(folder) / "kascope.html")
        (Path(folder) / "index.html").write_text(COURSE.format(sandbox=sandbox))
        handler = functools.partial(QuietHandler, directory=folder)
        with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server, browser.new_context() as context:
            threading.Thread(target=server.serve_forever, daemon=True).start()
            context.set_default_timeout(120_000)
            page = context.new_page()
            page.goto(f"http://127.0.0.1:{server.server_port}/")
            yield page
            server.shutdown()


def wait_for_title(page: Page, words: str) -> None:
    eventually(page.frames[-1], words, lambda: words in page.frames[-1].title())


def turn_the_step(page: Page) -> None:
    page.frames[-1].get_by_role("application").press("PageDown")


def keep_own_lesson(page: Page) -> None:
    page.frames[-1].evaluate(DROP, {"mine.toml": LESSON})
    wait_for_title(page, "My own lesson (step 1 of 2)")
    turn_the_step(page)
    wait_for_link(page.frames[-1], "rho=0.6")
    for _ in range(2):
        page.reload()
        wait_for_title(page, "My own lesson (step 2 of 2)")


def check_reloading_a_tab(browser: Browser) -> None:
    with opened(browser, "#lesson=1") as page:
        wait_for_title(page, "The rule")
        keep_own_lesson(page)
        page.goto(f"{PAGE.as_uri()}#lesson=1&step=3")
        wait_for_title(page, "The rule (step 3")
        page.reload()
        wait_for_title(page, "The rule (step 3")


def check_reloading_a_course_page(browser: Browser) -> None:
    with served_course(browser, "allow-scripts allow-same-origin") as page:
        wait_for_title(page, "The rule (step 1")
        turn_the_step(page)
        wait_for_link(page.frames[1], "step=2")
        assert not page.frames[1].get_by_text(WARNING).is_visible()
        page.reload()
        wait_for_title(page, "The rule (step 2")
        keep_own_lesson(page)
    with served_course(browser, "allow-scripts") as page:
        warning = page.frames[1].get_by_text(WARNING)
        wait_for_link(page.frames[1], "step=1")
        assert not warning.is_visible()
        turn_the_step(page)
        warning.get_by_role("button", name="OK").click()
        assert not warning.is_visible()


CHECKS = [check_reloading_a_tab, check_reloading_a_course_page]
