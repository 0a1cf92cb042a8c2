import pytest

from pytla.errors import SpecError
from pytla.syntax import files

TEXT = "---- MODULE M ----\n\\* café\n====\n"


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]
)
def test_files_as_people_save_them(tmp_path, encoding, line_end):
    path = tmp_path / "my spéc.tla"
    path.write_bytes(TEXT.replace("\n", line_end).encode(encoding))
    assert files.read_source(str(path), SpecError).text == TEXT


def test_two_encodings_in_one_file():
    assert files.decode("é\n".encode("cp1252") + "∧".encode()) == "é\n∧"


def test_size_limit(tmp_path):
    path = tmp_path / "M.tla"
    with path.open("wb") as file:
        file.truncate(files.MAX_FILE_BYTES + 1)
    with pytest.raises(SpecError, match="larger than the limit"):
        files.read_source(str(path), SpecError)
