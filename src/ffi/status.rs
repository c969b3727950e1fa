//! Statuses and strings.

use std::ffi::{CStr, c_char, c_int};

use static_assertions::assert_eq_size;

use termzip_status::*;

/// How a call ended. termzip_error_message() names the cause of a failure.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum termzip_status {
    /// The call succeeded.
    TERMZIP_OK = 0,
    /// The call used up its steps.
    TERMZIP_STEP_LIMIT = 1,
    /// The call used up its time.
    TERMZIP_TIME_LIMIT = 2,
    /// The call would take the grammar past its memory limit.
    TERMZIP_MEMORY_LIMIT = 3,
    /// The system refused an allocation.
    TERMZIP_OUT_OF_MEMORY = 4,
    /// The grammar's interrupt token is tripped.
    TERMZIP_INTERRUPTED = 5,
    /// A pointer that is not optional is NULL.
    TERMZIP_NULL_ARGUMENT = 6,
    /// A handle was reclaimed or never made, or a handle or object is another grammar's.
    TERMZIP_BAD_HANDLE = 7,
    /// A handle stands for another kind of thing than the call takes.
    TERMZIP_WRONG_KIND = 8,
    /// A symbol got the wrong number of arguments.
    TERMZIP_WRONG_ARITY = 9,
    /// An index, path, depth or mark lies outside what it refers to.
    TERMZIP_OUT_OF_RANGE = 10,
    /// An input is past a TERMZIP_MAX_ limit, or a result past the call's own limit.
    TERMZIP_TOO_LARGE = 11,
    /// First-order solving would have to bind a context variable: use context matching.
    TERMZIP_NOT_FIRST_ORDER = 12,
    /// Unification and matching met in one substitution.
    TERMZIP_MIXED_SUBSTITUTION = 13,
    /// An argument makes no sense for another reason, such as an unknown enumerator.
    TERMZIP_INVALID_ARGUMENT = 14,
    /// Text is not in the problem syntax. See termzip_error_line().
    TERMZIP_SYNTAX_ERROR = 15,
    /// Text is not UTF-8.
    TERMZIP_BAD_UTF8 = 16,
    /// The result of a _u64 function does not fit.
    TERMZIP_OVERFLOW = 17,
    /// An array is too short for the result. Its count says how long it must be.
    TERMZIP_BUFFER_TOO_SMALL = 18,
    /// A fault in the library. Alone among failures, it may leave the grammar unsound: free it.
    TERMZIP_INTERNAL_ERROR = 19,
    /// Rewriting came back to a term, so there is no normal form to reach.
    TERMZIP_LOOP = 20,
    /// An instance would hold two variables of one name, from different banks.
    TERMZIP_NAME_CLASH = 21,
}

assert_eq_size!(termzip_status, c_int);

/// By number.
const NAMES: [&CStr; TERMZIP_NAME_CLASH as usize + 1] = [
    c"TERMZIP_OK",
    c"TERMZIP_STEP_LIMIT",
    c"TERMZIP_TIME_LIMIT",
    c"TERMZIP_MEMORY_LIMIT",
    c"TERMZIP_OUT_OF_MEMORY",
    c"TERMZIP_INTERRUPTED",
    c"TERMZIP_NULL_ARGUMENT",
    c"TERMZIP_BAD_HANDLE",
    c"TERMZIP_WRONG_KIND",
    c"TERMZIP_WRONG_ARITY",
    c"TERMZIP_OUT_OF_RANGE",
    c"TERMZIP_TOO_LARGE",
    c"TERMZIP_NOT_FIRST_ORDER",
    c"TERMZIP_MIXED_SUBSTITUTION",
    c"TERMZIP_INVALID_ARGUMENT",
    c"TERMZIP_SYNTAX_ERROR",
    c"TERMZIP_BAD_UTF8",
    c"TERMZIP_OVERFLOW",
    c"TERMZIP_BUFFER_TOO_SMALL",
    c"TERMZIP_INTERNAL_ERROR",
    c"TERMZIP_LOOP",
    c"TERMZIP_NAME_CLASH",
];

/// The name of a termzip_status, such as "TERMZIP_OK", or "unknown status". The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn termzip_status_name(status: c_int) -> *const c_char {
    let name = NAMES.get(status as usize);
    name.unwrap_or(&c"unknown status").as_ptr()
}

/// Whether a termzip_status says that steps, time or memory ran out, or that the call was
/// interrupted. Then the answer is unknown, and the same call may succeed later.
#[unsafe(no_mangle)]
pub extern "C" fn termzip_status_is_limit(status: c_int) -> bool {
    (TERMZIP_STEP_LIMIT as c_int..=TERMZIP_INTERRUPTED as c_int).contains(&status)
}

/// Frees a `char *` result of any function here, or does nothing for NULL. It needs no grammar.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_string_free(string: *mut c_char) {
    libc::free(string.cast());
}
