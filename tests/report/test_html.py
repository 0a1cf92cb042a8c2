import os
import re
import shutil
import subprocess

import pytest

from pytla.report.html_page import html_page
from pytla.report.notebook import notebook_html

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
QUIET = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync"
)
# Presses keys, and notes in the title which states are then in view.
DRIVER = """<script nonce="test">
const inView = () => [...document.querySelectorAll("h3")]
  .filter((heading) => heading.offsetParent).map((heading) => heading.firstChild.data.trim());
const seen = [inView()];
for (const key of ["ArrowRight", "Home", "ArrowLeft", "ArrowRight", "End", "ArrowLeft"]) {
  document.dispatchEvent(new KeyboardEvent("keydown", { key }));
  seen.push(inView());
}
document.title = seen.join("|");
</script>"""


@pytest.mark.parametrize("render", [html_page, notebook_html])
def test_strings_stay_text(render, awkward):
    page = render(awkward)
    assert "&lt;/script&gt;&lt;img src=x&gt; [bold]$body \\u001b[2J" in page
    assert "<img" not in page
    assert "Set(&quot;&lt;b&gt;&quot;)" in page


def test_the_page_has_every_part_and_refers_to_nothing(bad_entry):
    page = html_page(bad_entry)
    assert "<h1>Action property NoBadEntry is violated.</h1>" in page
    assert '<del class="replaced">0</del> → <ins>1</ins>' in page
    assert "<mark>g \\in occupant[r]</mark>" in page
    assert "States by depth" in page
    assert "Coverage" in page
    assert not re.search(r"\b(src|href)=|url\(|https?:", page)


@pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")
def test_the_keyboard_steps_through_a_lasso_and_round_it(lasso, tmp_path):
    page = tmp_path / "page.html"
    text = html_page(lasso).replace("script-src", "script-src 'nonce-test'")
    page.write_text(text.replace("</body>", f"{DRIVER}</body>"), encoding="utf-8")
    command = [CHROMIUM, *QUIET.split(), f"--user-data-dir={tmp_path / 'profile'}", "--dump-dom"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        command.append("--no-sandbox")
    dom = subprocess.run([*command, page.as_uri()], capture_output=True, check=True).stdout.decode()
    trace = lasso.violations[0].trace
    back, second = f"Back to state {trace.loop_start + 1}", f"State {trace.loop_start + 2}"
    expected = [back, second, "State 1", "State 1", "State 2", back, f"State {len(trace.steps)}"]
    assert re.search("<title>(.*)</title>", dom)[1].split("|") == expected
