import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from exactcg import InputError
from exactcg.files import replacing, write_text

WRITER = """
import sys
from exactcg.files import replacing
with replacing(sys.argv[1]) as file:
    print(flush=True)
    input()
"""


def test_a_draft_stays_while_its_writer_lives_and_goes_after_a_kill(tmp_path):
    command = [sys.executable, "-c", WRITER, tmp_path / "first"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as writer:
        writer.stdout.readline()
        (draft,) = tmp_path.iterdir()
        os.utime(draft, (0, 0))
        write_text(tmp_path / "first", "text")
        assert draft.exists()
        writer.kill()
    write_text(tmp_path / "second", "text")
    assert sorted(os.listdir(tmp_path)) == ["first", "second"]


def test_an_unlocked_draft_goes_only_if_it_is_old_and_for_this_file(tmp_path):
    old, fresh, foreign = (tmp_path / name for name in (".a.0123abcd.part", ".a.4567abcd.part", ".b.0123abcd.part"))
    for path in old, fresh, foreign:
        path.touch()
    for path in old, foreign:
        os.utime(path, (0, 0))
    write_text(tmp_path / "a", "text")
    assert set(tmp_path.iterdir()) == {tmp_path / "a", fresh, foreign}


def test_writers_in_one_folder_do_not_tidy_each_other_away(tmp_path):
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(lambda i: write_text(tmp_path / str(i % 2), "text"), range(200)))
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"0": "text", "1": "text"}


def test_a_failure_leaves_the_old_content(tmp_path):
    path = tmp_path / ("é" * 120)
    write_text(path, "old")
    with pytest.raises(ZeroDivisionError), replacing(path) as file:
        file.write(bytes(1 // 0))
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize("ending", ["/", "/.", "//"])
@pytest.mark.parametrize(
    "command",
    [
        "search -M 10 -n 4 --certificate new",
        "evaluate --modulus 10 --generator 1,3 --certificate new",
        "table -M 10 -n 4 --output new.csv",
        "export {root}/tests/certificate/fixtures/code-best.cert --output new.csv",
        "audit {root}/proofs/claims/paper-r4.csv --report new.md",
    ],
)
def test_the_name_of_a_folder_is_never_made_a_file(command, ending, run, root, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    code, _, err = run(*(word.format(root=root) for word in (command + ending).split()))
    assert (code, os.listdir()) == (2, [])
    assert "names a folder" in err


@pytest.mark.parametrize("name", ["", "a\0b"])
def test_what_is_no_name_is_refused(name):
    with pytest.raises(InputError, match="no name for a file"):
        write_text(name, "text")
