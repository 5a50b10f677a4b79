"""What the page says when the browser refuses something."""

from pathlib import Path

from browser import DROP, PAGE, launch, opened, press, text_of, wait_for_link, wait_for_words
from playwright.sync_api import Browser

REFUSE_WEBGL = "HTMLCanvasElement.prototype.getContext = () => null"
LOSE_WEBGL = "document.querySelector('canvas').getContext('webgl2').getExtension('WEBGL_lose_context').loseContext()"
REFUSE_COPYING = """
    document.execCommand = () => false;
    navigator.clipboard.writeText = () => Promise.reject(new DOMException("refused", "NotAllowedError"));
"""
# Notes whether the browser is left to act on the last key.
WATCH_KEYS = (
    "addEventListener('keydown', (event) => setTimeout(() => (window.isKeyFree = !event.defaultPrevented)), true)"
)


def check_no_scripts(browser: Browser) -> None:
    context = browser.new_context(java_script_enabled=False)
    page = context.new_page()
    page.goto(PAGE.as_uri())
    text = page.get_by_role("alert").inner_text()
    assert "needs a web address" in text and "allow-scripts" in text, text
    context.close()


def check_no_webgl(browser: Browser) -> None:
    with opened(browser, script=REFUSE_WEBGL) as page:
        wait_for_words(page, "#message", "it needs WebGL")


def check_saving_an_edit_without_graphics(browser: Browser) -> None:
    with opened(browser, "#graph=square&side=4&rho=0.5&start=paused") as page:
        wait_for_words(page, "#scene", "It is paused")
        press(page, "e", "Shift+ArrowRight", "Enter")
        wait_for_words(page, "#scene", "an edited sample")
        page.evaluate(LOSE_WEBGL)
        wait_for_words(page, "#message", "has taken away its graphics")
        with page.expect_download() as download:
            page.get_by_role("button", name="Save the edited sample").click()
        saved = Path(download.value.path()).read_text()
        particles = int(saved.split()[0])
        assert particles in (7, 9), saved
        page.reload()
        wait_for_words(page, "#scene", "It is paused")
        page.evaluate(DROP, {download.value.suggested_filename: saved})
        wait_for_link(page, f"rho={particles / 16}")


def check_refused_copying(browser: Browser) -> None:
    with opened(browser, "#side=4&rho=0.5&start=paused", REFUSE_COPYING) as page:
        wait_for_link(page, "graph=cubic")
        press(page, "Shift+C")
        assert "Copied" not in text_of(page, "#notice")
        wait_for_words(page, "#notice", "did not let kascope copy")
        assert page.get_by_role("dialog").get_by_role("textbox").input_value().startswith("kascope run")


def check_running_out_of_memory(browser: Browser) -> None:
    # 16 MB is enough for a small sample, and too little for a large one.
    small = launch(browser.browser_type, "--js-flags=--wasm-max-mem-pages=256")
    with opened(small, "#side=4&rho=0.5&start=paused", WATCH_KEYS, expected_fault="unreachable") as page:
        wait_for_link(page, "graph=cubic")
        page.evaluate("location.hash = 'side=64'")
        wait_for_words(page, "#message", "run out of memory")
        assert page.get_by_role("alert").is_visible()
        press(page, "F5")
        assert page.evaluate("isKeyFree")
    small.close()


CHECKS = [
    check_no_scripts,
    check_no_webgl,
    check_saving_an_edit_without_graphics,
    check_refused_copying,
    check_running_out_of_memory,
]
