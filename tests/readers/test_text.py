import subprocess
import sys

import pytest

from abm.errors import InputError
from abm.readers import read_text

TEXT = 'name = "Conceição – baixo rio"\nprice = 12\n'


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_every_encoding_and_line_ending_gives_the_same_text(tmp_path, encoding, ending):
    path = tmp_path / "fishery.toml"
    path.write_bytes(TEXT.replace("\n", ending).encode(encoding))
    assert read_text(path) == TEXT


def test_a_file_saved_by_two_programs_keeps_both_halves(tmp_path):
    path = tmp_path / "mixed.txt"
    path.write_bytes("Esforço ".encode() + "José".encode("cp1252"))
    assert read_text(path) == "Esforço José"


def test_what_is_not_a_small_text_file_is_refused(tmp_path):
    (tmp_path / "large").write_bytes(b"a" * 1_000_001)
    (tmp_path / "picture").write_bytes(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)))
    for name, cause in [
        ("absent", "does not exist"),
        (".", "is a folder"),
        ("large", "limit of 1 MB"),
        ("picture", "is not UTF-8"),
    ]:
        with pytest.raises(InputError, match=cause):
            read_text(tmp_path / name)


def test_importing_the_readers_is_light():
    check = "import sys, abm.readers; sys.exit('pandas' in sys.modules or 'numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check]).returncode == 0
