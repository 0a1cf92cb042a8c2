import io

from prompt_toolkit.application import create_app_session
from prompt_toolkit.completion import CompleteEvent
from prompt_toolkit.document import Document
from prompt_toolkit.input import create_pipe_input
from prompt_toolkit.output import DummyOutput

from pytla.cli.prompt import NameCompleter, typed_entries


def test_eval_prints_only_the_value(pytla):
    assert pytla("-eval", "-1 .. 1") == (0, "{-1, 0, 1}\n")
    assert pytla("-eval", "Min(Goal, 9)", "Jugs", "-const", "Goal=2") == (0, "2\n")


def test_eval_refuses_what_has_no_value(pytla):
    assert pytla("-eval", "litres", "Jugs").code == 75
    assert pytla("-eval", "CHOOSE n \\in 1..10^15 : n < 0", "-timeLimit", "0.05").code == 130


def test_the_repl_keeps_definitions_and_outlives_errors(pytla, monkeypatch):
    typed = b'F(n) == n + Goal\nF(\nF(1)\nLET a == 2 IN a\n"=="\nF(n) == 0\nF(1)\n:q\n9\n'
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(typed)))
    code, text = pytla("-repl", "Jugs")
    assert code == 0
    assert text.startswith("Error: ")
    assert text.endswith('\n5\n2\n"=="\n0\n')


def test_names_and_operators_are_completed():
    def completed(text):
        found = NameCompleter(lambda: ["Goal"]).get_completions(Document(text), CompleteEvent())
        return [text[: each.start_position] + each.text for each in found]

    assert completed("1+Go") == ["1+Goal"]
    assert completed("a\\sub") == ["a\\subseteq"]


def test_entries_are_kept_as_history(folder, monkeypatch):
    monkeypatch.setenv("PYTLA_CACHE", str(folder / "cache"))
    with create_pipe_input() as keys, create_app_session(keys, DummyOutput()):
        keys.send_text("1 + 2\r\x04")
        assert list(typed_entries(list)) == ["1 + 2"]
    assert "1 + 2" in (folder / "cache" / "repl-history").read_text()
