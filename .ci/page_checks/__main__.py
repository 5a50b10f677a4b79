"""Opens the page from its file, and works it as a class would. .ci/page runs this.

With the names of checks it runs only those. --speed measures, and checks nothing.
"""

import sys
import time

import elements
import failures
import frame
import reloading
import speed
import window
from browser import launch
from playwright.sync_api import sync_playwright

checks = {check.__name__: check for check in window.CHECKS + elements.CHECKS + frame.CHECKS + reloading.CHECKS + failures.CHECKS}
checks_and_speed = {**checks, "--speed": speed.measure}

with sync_playwright() as playwright:
    chromium = launch(playwright.chromium)
    for name in sys.argv[3:] or checks:
        began = time.monotonic()
        checks_and_speed[name](chromium)
        print(f"{name}: done in {time.monotonic() - began:.0f} s", flush=True)
