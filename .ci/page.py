"""Opens the page from its file, and works it as a class would. Usage: page.py BINARY PAGE [--speed]

The page is one canvas, so it is watched through its address, its pixels, its downloads and the orders
that it gives its workers. --speed measures, and checks nothing.
"""

import io
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from PIL import Image
from playwright.sync_api import Error, sync_playwright

KASCOPE = Path(sys.argv[1]).resolve()
PAGE = Path(sys.argv[2]).resolve()
FLAGS = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-background-networking"]
DEFAULT_LINK = "graph=cubic&side=20&layers=1&rho=0.8&neighbour_limit=3&seed=1"

# Places in a window of 1366 × 768.
SLICE = (320, 115, 840, 630)
STATUS_LINE = (0, 742, 1366, 768)
DENSITY_HANDLE = (197, 126)
DENSITY_TOP = (256, 126)
START_LESSONS = (1252, 51)
CHOOSE_FILE = (540, 450)
CURVES_OFFER = (520, 347)

NEVER_MOVED = (0x3F, 0xA0, 0xEF)
FROZEN = (0xC9, 0xE4, 0xF5)
LIKELY = (0xF7, 0xD3, 0x54)
UNLIKELY = (0x2F, 0x35, 0x60)
FAULT = (0xFF, 0x9A, 0x8A)

# Notes the time of each report from a worker, and of each dismissal.
WATCH_WORKERS = """
    window.reports = [];
    window.dismissals = [];
    window.Worker = class extends Worker {
        constructor(address) {
            super(address);
            this.addEventListener("message", () => reports.push(performance.now()));
        }
        postMessage(message) {
            if (message === null) dismissals.push(performance.now());
            super.postMessage(message);
        }
    };
"""
REFUSE_WORKERS = "window.Worker = function () { throw new DOMException('refused', 'SecurityError'); }"
REFUSE_WEBGL = "HTMLCanvasElement.prototype.getContext = () => null"
HIDE = """(hidden) => {
    Object.defineProperty(document, "hidden", { value: hidden, configurable: true });
    document.dispatchEvent(new Event("visibilitychange"));
}"""
DROP = """([name, text]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], name));
    document.querySelector("canvas").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


@contextmanager
def opened(browser, link="", script=WATCH_WORKERS, address=PAGE.as_uri(), **device):
    """The page, which on leaving must have had no fault, and have asked for nothing but itself."""
    context = browser.new_context(viewport={"width": 1366, "height": 768}, **device)
    context.add_init_script(script)
    requests = []
    faults = []
    context.on("request", lambda request: requests.append(request.url.split("#")[0]))
    page = context.new_page()
    page.on("pageerror", lambda fault: faults.append(str(fault)))
    page.on("console", lambda line: faults.append(line.text) if "Content Security Policy" in line.text else None)
    page.goto(f"{address}#{link}")
    yield page
    fetched = {url for url in requests if not url.startswith(("blob:", "data:"))}
    assert address in fetched and fetched <= {address, PAGE.as_uri()}, fetched
    assert not faults, faults
    context.close()


def eventually(page, what, holds):
    deadline = time.monotonic() + 300
    while not holds():
        assert time.monotonic() < deadline, f"it never came: {what}; the address is {page.url}"
        page.wait_for_timeout(150)


def screenshot(page, tries=20):
    """On a busy machine, Chromium refuses one until it has drawn a first frame."""
    try:
        return page.screenshot()
    except Error as refusal:
        if tries == 1 or "Unable to capture screenshot" not in refusal.message:
            raise
    page.wait_for_timeout(500)
    return screenshot(page, tries - 1)


def pixels(page, box):
    return Image.open(io.BytesIO(screenshot(page))).convert("RGB").crop(box)


def share(page, colour, box=SLICE):
    image = pixels(page, box)
    area = image.width * image.height
    return sum(count for count, found in image.getcolors(area) if found == colour) / area


def link_of(page):
    return page.url.partition("#")[2]


def wait_for_link(page, *parts):
    eventually(page, parts, lambda: set(parts) <= set(link_of(page).split("&")))


def wait_for_picture(page):
    eventually(page, "blocked particles", lambda: share(page, NEVER_MOVED) > 0.1)


def next_frames(page, count=3):
    for _ in range(count):
        page.evaluate("new Promise(requestAnimationFrame)")


def click(page, place):
    page.mouse.move(*place)
    next_frames(page)
    page.mouse.click(*place)
    next_frames(page)


def press(page, key):
    page.keyboard.press(key)
    next_frames(page)


def saved_curves(page):
    press(page, "Control+s")
    next_frames(page, 10)
    click(page, CURVES_OFFER)
    with page.expect_download() as download:
        press(page, "Enter")
    assert download.value.suggested_filename == "curves.csv", download.value.suggested_filename
    return Path(download.value.path()).read_text()


def desktop_curves(*flags):
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([KASCOPE, "run", *flags, "--time-average", "--out", folder], check=True, capture_output=True)
        return (Path(folder) / "curves.csv").read_text()


def check_dragging_and_lessons(browser):
    with opened(browser) as page:
        wait_for_picture(page)
        first = pixels(page, SLICE)
        eventually(page, "the picture moves", lambda: pixels(page, SLICE) != first)
        assert share(page, FROZEN) == 0
        page.mouse.move(*DENSITY_HANDLE)
        next_frames(page)
        page.mouse.down()
        page.mouse.move(*DENSITY_TOP, steps=6)
        eventually(page, "the sample freezes under the drag", lambda: share(page, FROZEN) > 0.8)
        page.mouse.up()
        wait_for_link(page, "rho=0.95")
        click(page, START_LESSONS)
        wait_for_link(page, "lesson=1", "step=1")
        press(page, "PageDown")
        wait_for_link(page, "lesson=1", "step=2")
        press(page, "F5")
        eventually(page, "the full screen", lambda: page.evaluate("document.fullscreenElement !== null"))


def check_links(browser):
    with opened(browser, "side=12&rho=0.7&colour=mobility&start=paused&time=3") as page:
        wait_for_link(page, "graph=cubic", "side=12", "rho=0.7", "time=3")
        wait_for_picture(page)
        link = link_of(page)
        scene = pixels(page, SLICE)
    with opened(browser, link) as page:
        eventually(page, "the same scene", lambda: pixels(page, SLICE) == scene)
        assert share(page, FAULT, STATUS_LINE) == 0
        # The second is too large for a page.
        for bad in ["rho=<img src=x onerror=document.title='run'>", "side=100"]:
            page.goto(f"{PAGE.as_uri()}#lesson=4&step=2")
            eventually(page, "no message", lambda: share(page, FAULT, STATUS_LINE) == 0)
            page.goto(f"{PAGE.as_uri()}#{bad}")
            eventually(page, "the defaults", lambda: link_of(page) == DEFAULT_LINK)
            assert share(page, FAULT, STATUS_LINE) > 0
            assert page.title().startswith("kascope") and page.locator("img").count() == 0


def check_digits(browser):
    wanted = desktop_curves("-L", "5", "--rho", "0.7", "--seed", "7", "--replicas", "32768")
    for script, has_workers in [(WATCH_WORKERS, True), (REFUSE_WORKERS, False)]:
        with opened(browser, "side=5&rho=0.7&seed=7&start=paused", script) as page:
            wait_for_picture(page)
            eventually(page, "the desktop's digits", lambda: page.wait_for_timeout(1500) or saved_curves(page) == wanted)
            assert page.evaluate("window.reports?.length > 0") == has_workers


def check_propensity(browser):
    with opened(browser, "side=10&rho=0.78&colour=propensity&start=paused&time=200") as page:
        eventually(page, "likely and unlikely particles", lambda: min(share(page, LIKELY), share(page, UNLIKELY)) > 0.02)
        assert share(page, FAULT, STATUS_LINE) == 0


def check_opening(browser):
    with opened(browser, "start=paused") as page:
        wait_for_picture(page)
        page.evaluate(DROP, ["run.toml", "side = 9\nrho = 0.66\n"])
        wait_for_link(page, "side=9", "rho=0.66")
        press(page, "Control+o")
        next_frames(page, 10)
        with page.expect_file_chooser() as picker:
            click(page, CHOOSE_FILE)
        picker.value.set_files({"name": "a.toml", "mimeType": "text/plain", "buffer": b"side = 11"})
        wait_for_link(page, "side=11")
        page.evaluate(DROP, ["table.txt", "1 1 1 0\n" * 4])
        wait_for_link(page, "graph=square", "side=4", "rho=0.75")


def check_resting(browser):
    def is_quiet():
        before = page.evaluate("reports.length")
        page.wait_for_timeout(2500)
        return page.evaluate("reports.length") == before

    # These averages have many quick batches, and go on for long.
    with opened(browser, "page=compare&side=14") as page:
        eventually(page, "reports", lambda: page.evaluate("reports.length > 0"))
        page.evaluate(HIDE, True)
        eventually(page, "the workers rest", is_quiet)
        page.evaluate(HIDE, False)
        eventually(page, "the workers go on", lambda: not is_quiet())


def check_touch_in_a_frame(browser):
    with tempfile.TemporaryDirectory() as folder:
        outer = Path(folder) / "course.html"
        style = "position: fixed; inset: 0; width: 100%; height: 100%; border: 0"
        outer.write_text(f'<iframe src="{PAGE.as_uri()}" style="{style}"></iframe>')
        with opened(browser, address=outer.as_uri(), has_touch=True) as page:
            wait_for_picture(page)
            screen = page.context.new_cdp_session(page)
            for kind, places in [("Start", [DENSITY_HANDLE]), ("Move", [(230, 126)]), ("Move", [DENSITY_TOP]), ("End", [])]:
                points = [{"x": x, "y": y} for x, y in places]
                screen.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
                next_frames(page)
            eventually(page, "the sample freezes under a finger", lambda: share(page, FROZEN) > 0.8)
            page.touchscreen.tap(*START_LESSONS)
            eventually(page, "a tap starts a lesson", lambda: "lesson=1" in page.frames[1].url)


def check_no_webgl(browser):
    with opened(browser, script=REFUSE_WEBGL) as page:
        eventually(page, "a message", lambda: "it needs WebGL" in page.get_by_role("alert").inner_text())


def measure(browser):
    """One worker and one native thread take the default batches in turn."""
    one_worker = WATCH_WORKERS + "Object.defineProperty(navigator, 'hardwareConcurrency', { value: 2 });"
    time_frames = """
        window.frameTimes = [];
        const ask = requestAnimationFrame;
        window.requestAnimationFrame = (draw) => ask((now) => {
            const began = performance.now();
            draw(now);
            frameTimes.push(performance.now() - began);
        });
    """
    shares, starts, frames = [], [], []
    for _round in range(5):
        began = time.monotonic()
        desktop_curves("--replicas", "2048", "--threads", "1")
        native = (time.monotonic() - began) / 4
        with opened(browser, "start=paused", one_worker + time_frames) as page:
            eventually(page, "frames", lambda: page.evaluate("frameTimes.length > 1"))
            starts.append(page.evaluate("performance.now()") / 1000)
            page.wait_for_timeout(3000)
            page.evaluate("dismissals.length = 0")
            eventually(page, "batches", lambda: page.evaluate("dismissals.length > 4"))
            shares.append(native / page.evaluate("(dismissals[4] - dismissals[0]) / 4000"))
            page.mouse.move(*DENSITY_HANDLE)
            page.mouse.down()
            page.evaluate("frameTimes.length = 0")
            for x in range(197, 240):
                page.mouse.move(x, DENSITY_HANDLE[1])
            frames += page.evaluate("frameTimes.filter((time) => time > 1)")
    for name, values in [("a worker over a native thread", shares), ("seconds to the first frames", starts), ("ms of work in a frame of a drag", frames)]:
        print(f"{name}: {statistics.median(values):.2f} ({min(values):.2f} to {max(values):.2f})")


CHECKS = [check_dragging_and_lessons, check_links, check_digits, check_propensity, check_opening, check_resting, check_touch_in_a_frame, check_no_webgl]

with sync_playwright() as playwright:
    chromium = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS)
    for check in [measure] if "--speed" in sys.argv else CHECKS:
        began = time.monotonic()
        check(chromium)
        print(f"{check.__name__}: done in {time.monotonic() - began:.0f} s", flush=True)
