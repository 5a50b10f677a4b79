"""The page in a tab of its own."""

import re
from pathlib import Path

from browser import (
    CANVAS,
    DROP,
    NEVER_MOVED,
    PAGE,
    WATCH_WORKERS,
    are_workers_quiet,
    desktop_forecast,
    desktop_table,
    eventually,
    link_of,
    mask_of,
    middle_of_picture,
    next_frames,
    opened,
    press,
    screenshot,
    share,
    tab_to,
    text_of,
    wait_for_focus,
    wait_for_link,
    wait_for_report_on,
    wait_for_words,
)
from playwright.sync_api import Browser, Page

DEFAULT_LINK = "graph=cubic&side=20&layers=1&rho=0.8&neighbour_limit=3&seed=1"

FROZEN = (0xC9, 0xE4, 0xF5)
LIKELY = (0xF7, 0xD3, 0x54)
UNLIKELY = (0x2F, 0x35, 0x60)

REFUSE_WORKERS = "window.Worker = function () { throw new DOMException('refused', 'SecurityError'); }"
HIDE = """(hidden) => {
    Object.defineProperty(document, "hidden", { value: hidden, configurable: true });
    document.dispatchEvent(new Event("visibilitychange"));
}"""


def check_playing_and_lessons(browser: Browser) -> None:
    with opened(browser) as page:
        x, y = middle_of_picture(page)
        patch = (x - 80, y - 80, x + 80, y + 80)
        first = screenshot(page).crop(patch)
        eventually(page, "the picture moves", lambda: screenshot(page).crop(patch) != first)
        assert share(page, FROZEN) < 0.005
        page.get_by_role("slider", name="Density ρ").press("End")
        wait_for_link(page, "rho=0.95")
        eventually(page, "the sample freezes", lambda: share(page, FROZEN) > 0.1)
        page.get_by_role("button", name="Start the lessons").press("Enter")
        wait_for_link(page, "lesson=1", "step=1")
        page.get_by_role("application").press("PageDown")
        wait_for_link(page, "lesson=1", "step=2")
        press(page, "PageDown")
        wait_for_words(page, "#scene", "It is paused")
        x, y = middle_of_picture(page)
        page.mouse.move(x, y)
        next_frames(page)
        page.mouse.down()
        page.mouse.move(x + 120, y, steps=3)
        wait_for_words(page, "#scene", "an edited sample")
        page.mouse.up()
        press(page, "F5")
        eventually(page, "the full screen", lambda: page.evaluate("document.fullscreenElement !== null"))


def check_links(browser: Browser) -> None:
    with opened(browser, "?L=12&rho=0.7&token=abc&start=paused&time=3") as page:
        wait_for_link(page, "graph=cubic", "side=12", "rho=0.7", "time=3")
        assert page.url.startswith(f"{PAGE.as_uri()}?token=abc#"), page.url
        assert 'Not used after the ? of the address: "token"' in text_of(page, "#notice")
        wait_for_words(page, "#scene", "At t = 3")
        press(page, "Shift+U")
        wait_for_words(page, "#notice", f"Copied: {page.url}")
        link = link_of(page)
        # A key that changes nothing takes the message away, which may have taken room from the picture.
        press(page, "1")
        particles = mask_of(screenshot(page), NEVER_MOVED)
        x, y = middle_of_picture(page)
        patch = (x - 120, y - 120, x + 120, y + 120)
    with opened(browser, f"#{link}") as page:
        eventually(
            page, "the same scene", lambda: mask_of(screenshot(page), NEVER_MOVED).crop(patch) == particles.crop(patch)
        )
        # The second is too large for a page.
        for bad in ["rho=<img src=x onerror=document.title='run'>", "side=100"]:
            page.goto(f"{PAGE.as_uri()}#lesson=3")
            eventually(page, "the lesson's title", lambda: page.title().startswith("Slowing down"))
            assert text_of(page, "#notice") == ""
            page.goto(f"{PAGE.as_uri()}#{bad}")
            eventually(page, "the defaults", lambda: link_of(page) == DEFAULT_LINK)
            assert "The link cannot be followed" in text_of(page, "#notice")
            assert page.title().startswith("kascope") and page.locator("img").count() == 0


def saved_curves(page: Page) -> str:
    press(page, "Control+s")
    wait_for_focus(page, "Path")
    page.get_by_role("radio", name="The curves as a table").press("Space")
    eventually(page, "the file's name", lambda: page.get_by_role("textbox", name="Path").input_value() == "curves.csv")
    wait_for_focus(page, "Path")
    with page.expect_download() as download:
        press(page, "Enter")
    assert download.value.suggested_filename == "curves.csv", download.value.suggested_filename
    wait_for_words(page, "#notice", "curves.csv was handed to the browser as a download")
    wait_for_focus(page, CANVAS)
    return Path(download.value.path()).read_text()


def check_digits(browser: Browser) -> None:
    wanted = desktop_table("curves.csv", "-L", "5", "--rho", "0.7", "--seed", "7", "--replicas", "32768", "--time-average")
    for script, has_workers in [(WATCH_WORKERS, True), (REFUSE_WORKERS, False)]:
        with opened(browser, "#side=5&rho=0.7&seed=7&start=paused", script) as page:
            wait_for_words(page, "#readings", "Averaged over 32,768 replicas")
            eventually(page, "the desktop's digits", lambda: saved_curves(page) == wanted)
            assert page.evaluate("window.reports?.length > 0") == has_workers


def check_quench(browser: Browser) -> None:
    ramp = "0.5@0,0.9@200"
    wanted = desktop_table("density.csv", "-L", "4", "--rho", "0.5", "--reservoir", ramp, "--replicas", "32768")
    with opened(browser, f"#side=4&rho=0.5&reservoir={ramp}&start=paused&time=100") as page:
        wait_for_words(page, "#readings", "The reservoir has the density 0.70")
        eventually(page, "the desktop's digits", lambda: saved_curves(page) == wanted)
        page.get_by_role("slider", name="Reservoir density p").press("Home")
        wait_for_link(page, "page=quench", "reservoir=0.5@0,0.7@100,0.3@100")


def check_propensity(browser: Browser) -> None:
    with opened(browser, "#side=10&rho=0.78&colour=propensity&start=paused&time=200") as page:
        eventually(
            page, "likely and unlikely particles", lambda: min(share(page, LIKELY), share(page, UNLIKELY)) > 0.004
        )
        wait_for_report_on(page, "Futures")
        assert text_of(page, "#notice") == ""


def check_forecast(browser: Browser) -> None:
    with opened(browser, "#side=14&rho=0.86&start=paused") as page:
        wait_for_words(page, "#readings", "(forecast, ")
        (t_star_and_range,) = re.findall(r"t\* ≈ (\S+) \(forecast, (.*?)\)", text_of(page, "#readings"))
        on_desktop = desktop_forecast("-L", "14", "--rho", "0.86")
        assert all(words in on_desktop for words in t_star_and_range), (t_star_and_range, on_desktop)
        wait_for_report_on(page, "Probe")
        wait_for_report_on(page, "Time")


def check_opening(browser: Browser) -> None:
    with opened(browser, "#side=5&rho=0.5&start=paused") as page:
        wait_for_link(page, "graph=cubic")
        page.evaluate(DROP, {"bad.toml": "rho = 85", "run.toml": "side = 9\nrho = 0.66\n"})
        wait_for_link(page, "side=9", "rho=0.66")
        wait_for_words(page, "#notice", "bad.toml")
        press(page, "Control+o")
        wait_for_focus(page, "Path")
        tab_to(page, page, "Choose a file…")
        with page.expect_file_chooser() as picker:
            press(page, "Enter")
        assert picker.value.element.evaluate("(picker) => picker.isConnected")
        picker.value.set_files({"name": "a.toml", "mimeType": "text/plain", "buffer": b"side = 11"})
        wait_for_link(page, "side=11")
        page.evaluate(DROP, {"table.txt": "1 1 1 0\n" * 4})
        wait_for_link(page, "graph=square", "side=4", "rho=0.75")


def check_resting(browser: Browser) -> None:
    # These averages have many quick batches, and go on for long.
    with opened(browser, "#page=compare&side=14") as page:
        eventually(page, "reports", lambda: page.evaluate("reports.length > 0"))
        page.evaluate(HIDE, True)
        eventually(page, "the workers rest", lambda: are_workers_quiet(page))
        page.evaluate(HIDE, False)
        eventually(page, "the workers go on", lambda: not are_workers_quiet(page))


CHECKS = [
    check_playing_and_lessons,
    check_links,
    check_digits,
    check_quench,
    check_propensity,
    check_forecast,
    check_opening,
    check_resting,
]
