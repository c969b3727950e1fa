import runpy
import types
from pathlib import Path

import termzip

declare = types.SimpleNamespace(**runpy.run_path(str(Path(__file__).parents[1] / "declare.py")))


def test_the_declarations_are_those_of_the_header():
    installed = Path(termzip._c.__file__).read_text()
    assert installed == declare.declarations(), "run `make python-declarations`"


def test_c_types_become_ctypes():
    header = declare.Header(
        """
        typedef uint64_t termzip_term;
        typedef enum { TERMZIP_OK = 0, } termzip_status;
        termzip_status termzip_f(termzip_grammar *grammar, const termzip_term *terms,
            const char *const *names, termzip_document **document, char **text, size_t n);
    """.replace("        ", "")
    )
    assert dict(header.definitions()) == {
        "OK": "0",
        "f": 'declare("termzip_f", c_int, c_void_p, POINTER(c_uint64), POINTER(c_char_p), '
        "POINTER(c_void_p), POINTER(c_void_p), c_size_t)",
    }


def test_the_version_is_that_of_the_header():
    assert f'#define TERMZIP_VERSION "{termzip.__version__}"' in declare.HEADER.read_text()
