"""The page worked through its elements alone, as with a screen reader."""

from browser import eventually, opened, picture_in_words, press, tab_to, wait_for_focus, wait_for_link, wait_for_words
from playwright.sync_api import Browser, Page


def click(page: Page, name: str) -> None:
    """A screen reader clicks an element without the pointer."""
    page.get_by_role("button", name=name, exact=True).dispatch_event("click")


def check_controls_for_a_screen_reader(browser: Browser) -> None:
    with opened(browser, "#side=5&rho=0.6&start=paused") as page:
        click(page, "More controls")
        click(page, "Step")
        wait_for_words(page, "#scene", "At t = 0.01")
        click(page, "Square")
        wait_for_link(page, "graph=square")
        page.get_by_role("button", name="Square", pressed=True).wait_for()
        side = page.get_by_role("slider", name="Side L")
        assert [side.get_attribute(end) for end in ("min", "max")] == ["3", "256"]

        field = page.get_by_role("textbox", name="Density ρ value")
        field.fill("85")
        field.press("Enter")
        wait_for_words(page, "#notice", "for 85% write 0.85")
        eventually(page, "the old value", lambda: field.input_value() == "0.600")
        field.fill("0,72")
        field.press("Tab")
        wait_for_link(page, "rho=0.72")

        page.get_by_role("button", name="Colour by: Mobility").press("Enter")
        wait_for_focus(page, "Mobility")
        tab_to(page, page, "Last hop")
        press(page, "Enter")
        wait_for_link(page, "colour=last_hop")
        wait_for_focus(page, "Colour by: Last hop")

        page.evaluate("location.hash = 'lesson=5&step=2'")
        eventually(page, "a frozen cluster", lambda: "2 wrapping" in picture_in_words(page))
        page.get_by_role("application").press("j")
        eventually(page, "another replica", lambda: "; Frozen 0%" in picture_in_words(page))
        click(page, "Show the most frozen")
        eventually(page, "the cluster again", lambda: "2 wrapping" in picture_in_words(page))


def check_keys_scroll_a_narrow_window(browser: Browser) -> None:
    with opened(browser, "#lesson=1") as page:
        page.set_viewport_size({"width": 800, "height": 400})
        tab_to(page, page, "Glossary")
        press(page, "Enter")
        wait_for_focus(page, "Close")
        assert page.get_by_role("dialog", name="Glossary").get_by_text("An empty site.").count() == 1
        assert page.get_by_role("slider").count() == 0
        press(page, "PageDown")
        eventually(page, "the glossary scrolls", lambda: page.evaluate("scrollRegions.at(-1).has_more_above"))
        press(page, "Escape")
        wait_for_focus(page, "Glossary")
        tab_to(page, page, "More controls")
        eventually(page, "the column scrolls", lambda: not page.evaluate("scrollRegions.at(-1).has_more_below"))
        press(page, *["Alt+ArrowUp"] * 12)
        eventually(page, "it scrolls back", lambda: not page.evaluate("scrollRegions.at(-1).has_more_above"))
        wait_for_link(page, "lesson=1", "step=1")


CHECKS = [check_controls_for_a_screen_reader, check_keys_scroll_a_narrow_window]
