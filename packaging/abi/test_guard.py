"""The guard must catch each kind of break, and let each kind of addition pass."""

import re
import subprocess

import guard
import pytest


def edited(pattern, replacement):
    header, count = re.subn(pattern, replacement, guard.HEADER.read_text())
    assert count == 1
    return header


@pytest.mark.parametrize(
    ("pattern", "replacement", "named"),
    [
        (r"void termzip_string_free\(.*;", "", "termzip_string_free"),
        (r"(termzip_status_name\()int", r"\1uint64_t", "termzip_status_name"),
        (r"(termzip_status_name\(int status)", r"\1, int more", "termzip_status_name"),
        (r"uint32_t (termzip_version_number)", r"uint64_t \1", "termzip_version_number"),
        (r"TERMZIP_OVERFLOW = \d+", "TERMZIP_OVERFLOW = 99", "TERMZIP_OVERFLOW"),
        (r"TERMZIP_OVERFLOW = \d+,", "", "TERMZIP_OVERFLOW"),
        (r"TERMZIP_STATISTIC_BYTES = \d+", "TERMZIP_STATISTIC_BYTES = 99", "STATISTIC_BYTES"),
        (r"uint64_t termzip_term;", "uint32_t termzip_term;", "termzip_term"),
        (r"define TERMZIP_NONE 0", "define TERMZIP_NONE 1", "TERMZIP_NONE"),
        (r"TERMZIP_NO_LIMIT UINT64_MAX", "TERMZIP_NO_LIMIT UINT32_MAX", "TERMZIP_NO_LIMIT"),
    ],
)
def test_a_break_is_caught_and_named(pattern, replacement, named):
    assert named in guard.breaks(edited(pattern, replacement))


@pytest.mark.parametrize(
    ("pattern", "replacement"),
    [
        (r"void termzip_string_free\(.*;", r"\g<0> int termzip_novel(int number);"),
        (r"\} termzip_status;", r"TERMZIP_NOVEL = 99, \g<0>"),
        (r"\} termzip_status;", r"\g<0> typedef enum { NOVEL } termzip_novel;"),
        (r"(termzip_status_name\(int) status", r"\1 renamed"),
    ],
)
def test_an_addition_passes(pattern, replacement):
    assert guard.breaks(edited(pattern, replacement)) == ""


def test_a_library_without_a_function_or_the_soname_is_caught(tmp_path):
    (tmp_path / "small.c").write_text("void termzip_version(void) {}\n")
    subprocess.run(["cc", "-shared", "small.c", "-o", "small.so"], cwd=tmp_path, check=True)
    missing = guard.missing_from(tmp_path / "small.so")
    assert {"libtermzip.so.0", "termzip_grammar_new"} <= set(missing)
    assert "termzip_version" not in missing


def test_the_baseline_names_no_folder():
    assert re.findall(r"path='([^']*)'", guard.BASELINE.read_text()) == ["model.c"]


@pytest.fixture
def copies(tmp_path, monkeypatch):
    """Has the guard write to copies of its files, and gives a reader of both."""
    for name in ("BASELINE", "SYMBOLS"):
        (tmp_path / name).write_text(getattr(guard, name).read_text())
        monkeypatch.setattr(guard, name, tmp_path / name)
    return lambda: (guard.BASELINE.read_text(), guard.SYMBOLS.read_text())


def test_a_refresh_that_would_break_the_release_writes_nothing(copies):
    before = copies()
    broken = edited(r"(termzip_status_name\()int", r"\1uint64_t")
    assert "termzip_status_name" in guard.refresh(broken, released=before[0])
    assert copies() == before


def test_a_refresh_stamps_what_is_new_and_lets_it_change_until_it_is_released(copies):
    released, symbols = copies()
    later = edited(r'define TERMZIP_VERSION ".*"', 'define TERMZIP_VERSION "7.0.0"')
    assert guard.refresh(later + "int termzip_novel(int number);", released) == ""
    assert "termzip_novel" in guard.functions_of(guard.BASELINE)
    added = set(copies()[1].splitlines()) ^ set(symbols.splitlines())
    assert added == {" termzip_novel@Base 7.0.0"}
    changed = later + "int termzip_novel(long number);"
    assert "termzip_novel" in guard.refresh(changed, released=copies()[0])
    assert guard.refresh(changed, released) == ""
