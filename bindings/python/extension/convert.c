/* Python's values as C's, and the exceptions for those that do not fit. */

#include "extension.h"

/* Takes over `message`, which is NULL if making it has failed. */
bool raise_status(termzip_status status, PyObject *message, size_t line, size_t column) {
    if (!message) return false;
    PyObject *error = PyObject_CallFunction(registered.make_error, "iNnn", (int)status, message,
                                            (Py_ssize_t)line, (Py_ssize_t)column);
    if (error) PyErr_SetObject((PyObject *)Py_TYPE(error), error);
    Py_DecRef(error);
    return false;
}

bool expected(const char *what, PyObject *found) {
    PyObject *name = PyObject_GetAttrString((PyObject *)Py_TYPE(found), "__name__");
    if (name) PyErr_Format(PyExc_TypeError, "expected %s, not %U", what, name);
    Py_DecRef(name);
    return false;
}

bool has_arguments(Py_ssize_t given, Py_ssize_t taken) {
    if (given != taken) PyErr_Format(PyExc_TypeError, "%zd arguments for %zd", given, taken);
    return given == taken;
}

/* Quicker than asking for a base. */
static bool is_term(PyObject *value) {
    return Py_TYPE(value) == registered.handles[TERMZIP_KIND_TERM] ||
           Py_TYPE(value) == registered.handles[TERMZIP_KIND_VARIABLE];
}

/* This and the next three borrow from `value`. */
Session *to_session(PyObject *value) {
    return is_instance(value, bases.session) || expected("a grammar", value) ? (Session *)value
                                                                              : NULL;
}

Handle *to_handle(PyObject *value) {
    bool is_handle = is_term(value) || is_instance(value, bases.handle);
    return is_handle || expected("a symbol, term or context", value) ? (Handle *)value : NULL;
}

/* A handle, which is in bank 0, or a Banked. */
Handle *to_banked(PyObject *value, uint32_t *bank) {
    *bank = 0;
    if (is_term(value)) return (Handle *)value;
    if (!is_instance(value, registered.banked)) return to_handle(value);
    const Banked *banked = (Banked *)value;
    uint64_t number;
    if (!to_unsigned(banked->bank, "a bank", 32, &number)) return NULL;
    *bank = (uint32_t)number;
    return to_handle(banked->expr);
}

/* The library cannot tell one kind of pointer from another. */
Object *to_object(PyObject *value, const ObjectType *type) {
    if (Py_TYPE(value) == type->class) return (Object *)value;
    PyObject *name = PyObject_GetAttrString((PyObject *)type->class, "__name__");
    PyObject *found = name ? PyObject_GetAttrString((PyObject *)Py_TYPE(value), "__name__") : NULL;
    if (found) PyErr_Format(PyExc_TypeError, "expected %U, not %U", name, found);
    Py_DecRef(name);
    Py_DecRef(found);
    return NULL;
}

bool to_unsigned(PyObject *value, const char *name, unsigned bits, uint64_t *number) {
    PyObject *integer = PyNumber_Index(value);
    if (!integer) return false;
    *number = PyLong_AsUnsignedLongLong(integer);
    Py_DecRef(integer);
    if (!(*number == UINT64_MAX && PyErr_Occurred()) && *number <= UINT64_MAX >> (64 - bits)) {
        return true;
    }
    PyErr_Clear();
    PyObject *message =
        PyUnicode_FromFormat("%s must be at least 0 and less than 2**%u", name, bits);
    return raise_status(TERMZIP_OUT_OF_RANGE, message, 0, 0);
}

bool to_signed(PyObject *value, const char *name, int64_t *number) {
    int overflow = 0;
    *number = PyLong_AsLongLongAndOverflow(value, &overflow);
    if (!overflow) return *number != -1 || !PyErr_Occurred();
    PyObject *message = PyUnicode_FromFormat("%s must fit in 64 bits with its sign", name);
    return raise_status(TERMZIP_OUT_OF_RANGE, message, 0, 0);
}

/* The bytes object that owns `text`. */
PyObject *to_bytes(PyObject *value, char **text, size_t *length) {
    PyObject *bytes = NULL;
    if (is_instance(value, &PyUnicode_Type)) {
        /* The library refuses a lone surrogate, and says where it is. */
        bytes = PyUnicode_AsEncodedString(value, "utf-8", "surrogatepass");
    } else if (is_instance(value, &PyBytes_Type) || expected("text", value)) {
        bytes = new_reference(value);
    }
    Py_ssize_t size = 0;
    if (bytes) PyBytes_AsStringAndSize(bytes, text, &size);
    *length = (size_t)size;
    return bytes;
}
