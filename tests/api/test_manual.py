import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
MANUAL = ROOT / "docs" / "python-api.md"


def test_the_sessions_print_what_the_manual_shows(monkeypatch):
    monkeypatch.chdir(ROOT)
    outcome = doctest.testfile(str(MANUAL), module_relative=False, encoding="utf-8")
    assert outcome.attempted and not outcome.failed


def test_the_worked_example_passes_and_catches_the_seeded_bug(tmp_path):
    manual = MANUAL.read_text(encoding="utf-8")
    example = re.search(r"# test_ring_buffer.py\n(.*?)```", manual, re.S)[1]
    (tmp_path / "test_good.py").write_text(example)
    (tmp_path / "test_seeded.py").write_text(example.replace("self.head + ", "", 1))
    environment = {**os.environ, "PYTHONPATH": str(ROOT), "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    command = [sys.executable, "-m", "pytest", "-q"]
    run = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert "1 failed, 1 passed" in run.stdout
    assert "FAILED test_seeded.py" in run.stdout
    assert re.search(r"^AssertionError: .*", manual, re.M)[0] in run.stdout
