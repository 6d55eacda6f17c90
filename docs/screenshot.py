"""Make docs/report.png again, from the report.html that `make audit` writes: `python docs/screenshot.py`."""

import shutil
import sys
from io import BytesIO
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright


def first_screen(report: Path) -> Image.Image:
    """The page down to the end of its first erratum, in few colours."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1000, "height": 1200}, device_scale_factor=1.5)
        page.goto(report.resolve().as_uri())
        bottom = page.locator(".finding").first.evaluate("erratum => erratum.getBoundingClientRect().bottom")
        picture = page.screenshot(clip={"x": 0, "y": 0, "width": 1000, "height": bottom + 18})
    return (
        Image.open(BytesIO(picture)).convert("RGB").quantize(128, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    )


if __name__ == "__main__":
    report = Path(sys.argv[1] if sys.argv[1:] else "report.html")
    first_screen(report).save(Path(__file__).with_name("report.png"), optimize=True)
