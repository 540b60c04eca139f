"""The report of 100,000 nodes and a million edges in Chromium: its size, its opening, and its answers."""

import shutil

from harness import OUT, Effort, lfr_file, run_sections, table, timed
from playwright.sync_api import sync_playwright

from evocom.algorithms import detect

# From the event to the frame that shows its outcome.
_ANSWER = """async ([selector, kind]) => {
  const began = performance.now();
  document.querySelector(selector).dispatchEvent(new Event(kind, { bubbles: true }));
  await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  return (performance.now() - began) / 1000;
}"""
_CLICKS = ("#communities tbody tr", "#members th:last-child button", "#members tbody tr", "#nearest button", "#close")


def large(effort: Effort) -> None:
    def row(algorithm: str) -> list[object]:
        detect(lfr_file(10**6), algorithm, seed=1).save(path := OUT / f"{algorithm}.html")
        page = browser.new_page(viewport={"width": 1400, "height": 900})
        opening = timed(lambda: (page.goto(path.as_uri()), page.evaluate(_ANSWER, ["h1", "click"])))[0]
        clicks = [page.evaluate(_ANSWER, [each, "click"]) for each in _CLICKS]
        page.evaluate("document.querySelector('#search').value = '4711'")
        return [
            algorithm,
            path.stat().st_size / 1e6,
            opening,
            max(clicks),
            page.evaluate(_ANSWER, ["#search", "input"]),
        ]

    with sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-quic"]
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=quiet)
        header = ["Algorithm", "MB", "Seconds to open", "Slowest click", "A search"]
        table("The page", header, map(row, ("leiden", "multiscale")), digits=2)


if __name__ == "__main__":
    run_sections(__doc__, {"large": large})
