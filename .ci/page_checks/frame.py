"""The page in a frame of a course page, for a keyboard, a screen reader, a wheel and a finger."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from browser import (
    CANVAS,
    FOCUSED_NAME,
    NEVER_MOVED,
    PAGE,
    are_workers_quiet,
    eventually,
    mask_of,
    middle_of_picture,
    next_frames,
    opened,
    picture_in_words,
    press,
    screenshot,
    tab_to,
    text_of,
    wait_for_focus,
    wait_for_link,
    wait_for_words,
)
from playwright.sync_api import Browser, Frame, Page

COURSE = """<!doctype html>
<body style="margin: 0">
<input id="before" autofocus>
<div style="height: 2000px"></div>
<iframe src="{address}" sandbox="allow-scripts" style="border: 0; width: 1080px; height: 700px"></iframe>
<input id="after">
<div style="height: 2000px"></div>
"""


@contextmanager
def course(browser: Browser, link: str, has_touch: bool = False) -> Iterator[tuple[Page, Frame]]:
    """A course page whose frame has started out of view, in the strictest sandbox that kascope runs in."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "course.html"
        file.write_text(COURSE.format(address=PAGE.as_uri() + link))
        with opened(browser, file=file, has_touch=has_touch) as page:
            frame = page.frames[1]
            eventually(frame, "the start", lambda: text_of(frame, "h1"))
            yield page, frame


def scrolled(page: Page) -> float:
    return float(page.evaluate("scrollY"))


def scroll_to_frame(page: Page) -> float:
    page.evaluate("document.querySelector('iframe').scrollIntoView()")
    next_frames(page)
    return scrolled(page)


def focused_outside(page: Page) -> str:
    return str(page.evaluate("document.activeElement.id"))


def accessibility_tree(frame: Frame) -> str:
    return frame.locator("body").aria_snapshot()


def check_frame_rests_and_lets_the_wheel_pass(browser: Browser) -> None:
    with course(browser, "#page=compare&side=14") as (page, frame):
        assert are_workers_quiet(frame) and frame.evaluate("reports.length") == 0
        assert scrolled(page) == 0 and focused_outside(page) == "before"
        top = scroll_to_frame(page)
        eventually(frame, "reports", lambda: frame.evaluate("reports.length > 0"))
        assert scrolled(page) == top and focused_outside(page) == "before"
        page.mouse.move(500, 200)
        eventually(page, "the wheel scrolls past", lambda: page.mouse.wheel(0, 300) or scrolled(page) > top + 800)
        eventually(frame, "the workers rest", lambda: are_workers_quiet(frame))


def check_keyboard_and_screen_reader_in_a_frame(browser: Browser) -> None:
    with course(browser, "?lesson=1") as (page, frame):
        assert frame.locator("[aria-live=polite]").count() == 0
        page.keyboard.press("Tab")
        wait_for_focus(frame, CANVAS)
        wait_for_words(frame, "#scene", "It is paused")
        eventually(frame, "the picture's description", lambda: "It is paused" in picture_in_words(frame))
        tree = accessibility_tree(frame)
        for line in [
            'heading "The rule (step 1 of',
            "Try: ",
            'slider "Density ρ"',
            'button "Glossary"',
            'status "The scene"',
        ]:
            assert line in tree, f"{line} is not in {tree}"
        assert tree.count("Try: ") == 1 and "being typed in" not in tree and "Side L" not in tree, tree
        assert frame.locator("#scene").get_attribute("aria-live") == "polite"

        press(page, "Shift+ArrowRight")
        wait_for_words(frame, "#scene", "Column 5, row 5")
        tab_to(page, frame, "Density ρ")
        press(page, "ArrowRight", "ArrowRight")
        wait_for_link(frame, "rho=0.502")
        box = frame.get_by_role("slider", name="Density ρ").locator("..").bounding_box()
        assert box and box["width"] > 200, "the control that has the keyboard cannot be seen"
        tab_to(page, frame, "Next", "Shift+Tab")
        press(page, "Enter")
        wait_for_link(frame, "lesson=1", "step=2")
        assert "(step 2 of" in frame.title() and frame.evaluate(FOCUSED_NAME) == "Next"
        tab_to(page, frame, "Pause")
        press(page, "Space")
        wait_for_words(frame, "#scene", "It is paused")
        wait_for_focus(frame, "Play")

        # After the last control comes the warning that this sandbox cannot keep the step.
        frame.get_by_role("button", name="OK", exact=True).wait_for()
        tab_to(page, frame, "Time")
        press(page, "Tab", "Tab")
        eventually(page, "Tab leaves the frame", lambda: focused_outside(page) == "after")
        tab_to(page, frame, CANVAS, "Shift+Tab")

        # The sandbox drops this download.
        press(page, "Control+s")
        wait_for_focus(frame, "Path")
        press(page, "Enter")
        wait_for_words(frame, "#notice", "If no download begins, this frame forbids downloads")
        wait_for_focus(frame, CANVAS)
        page.keyboard.press("Shift+Tab")
        eventually(page, "Shift+Tab leaves the frame", lambda: focused_outside(page) == "before")


def swipe(page: Page, start: tuple[int, int], right: int = 0, down: int = 0) -> None:
    screen = page.context.new_cdp_session(page)
    for kind, steps in [("Start", [0]), ("Move", [1]), ("Move", [2]), ("Move", [3]), ("Move", [3]), ("End", [])]:
        points = [{"x": start[0] + right * step / 3, "y": start[1] + down * step / 3} for step in steps]
        screen.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
        next_frames(page.frames[1])


def density_slider(page: Page) -> tuple[int, int]:
    """A place on the topmost slider at the left edge. Its rail has the colour of blocked particles."""
    box = mask_of(screenshot(page), NEVER_MOVED).crop((0, 0, 60, 700)).getbbox()
    assert box, "there is no slider at the left edge"
    return 60, box[1] + 1


def check_touch_in_a_frame(browser: Browser) -> None:
    with course(browser, "#graph=square&L=6&rho=0.7&start=paused", has_touch=True) as (page, frame):
        top = scroll_to_frame(page)
        picture = middle_of_picture(page)
        swipe(page, density_slider(page), right=240)
        wait_for_link(frame, "rho=0.95")
        frame.get_by_role("application").press("e")
        next_frames(frame)
        swipe(page, picture, right=120)
        wait_for_words(frame, "#scene", "an edited sample")
        assert scrolled(page) == top, "the course page moves under a finger that draws"

        # A narrow frame has one column. It scrolls down, and from its top the course page scrolls up, also in Edit.
        page.evaluate("document.querySelector('iframe').style.width = '390px'")
        eventually(frame, "a column", lambda: frame.evaluate("scrollRegions.some((region) => region.has_more_below)"))
        swipe(page, (195, 250), down=120)
        eventually(page, "a finger scrolls the course page", lambda: scrolled(page) < top - 30)
        eventually(page, "the scrolling ends", lambda: scroll_to_frame(page) == top)
        swipe(page, (195, 250), down=-120)
        eventually(
            frame, "the column scrolls", lambda: frame.evaluate("scrollRegions.some((region) => region.has_more_above)")
        )
        assert scrolled(page) == top, "the course page moves with the column"


CHECKS = [
    check_frame_rests_and_lets_the_wheel_pass,
    check_keyboard_and_screen_reader_in_a_frame,
    check_touch_in_a_frame,
]
