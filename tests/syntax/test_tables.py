import runpy
from pathlib import Path

GENERATOR = Path(__file__).parents[2] / "tools" / "generate_parser_tables.py"


def test_the_shipped_tables_match_the_grammars():
    generator = runpy.run_path(str(GENERATOR))
    is_current = generator["TARGET"].read_text(encoding="utf-8") == generator["tables_text"]()
    assert is_current, f"Run {GENERATOR}"
