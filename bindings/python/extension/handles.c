/* _c.Handle, which compares and hashes by value, and _c.Symbol, which builds when it is called. */

#include "extension.h"

/* The object for a handle that is live: fresh from a call, or held by something else. */
PyObject *wrap_as(Session *session, uint64_t raw, termzip_kind kind) {
    Handle *handle = (Handle *)resident_new(session, registered.handles[kind]);
    if (!handle) return NULL;
    handle->raw = raw;
    handle->kind = kind;
    handle->next = session->handles;
    if (handle->next) handle->next->previous = handle;
    session->handles = handle;
    session->handle_count++;
    return (PyObject *)handle;
}

static KnownVariable *place_of(Session *session, uint64_t raw) {
    return &session->variables[raw % KNOWN_VARIABLES];
}

/* wrap_as() where the kind is not known. TERMZIP_NONE gives None. */
PyObject *wrap(Session *session, uint64_t raw) {
    if (raw == TERMZIP_NONE) return new_reference(Py_None);
    if (place_of(session, raw)->raw == raw) return wrap_as(session, raw, TERMZIP_KIND_VARIABLE);
    if (!session_wait(session)) return NULL;
    termzip_kind kind;
    termzip_status status = termzip_kind_of(session->grammar, raw, &kind);
    if (status == TERMZIP_OK) return wrap_as(session, raw, kind);
    session_fail(session, status);
    return NULL;
}

static void handle_dealloc(Handle *handle) {
    Session *session = handle->resident.session;
    *(handle->previous ? &handle->previous->next : &session->handles) = handle->next;
    if (handle->next) handle->next->previous = handle->previous;
    session->handle_count--;
    resident_dealloc(&handle->resident);
}

static termzip_status hash_in_place(termzip_grammar *grammar, void *data) {
    uint64_t *word = data;
    return termzip_hash(grammar, *word, word);
}

static Py_ssize_t handle_hash(Handle *handle) {
    if (handle->hash) return handle->hash;
    Session *session = handle->resident.session;
    KnownVariable *known = place_of(session, handle->raw);
    if (known->raw == handle->raw) return handle->hash = known->hash;
    uint64_t word = handle->raw;
    bool is_symbol = handle->kind == TERMZIP_KIND_SYMBOL;
    if (!is_symbol && !session_run(session, hash_in_place, &word)) return -1;
    handle->hash = to_hash(word);
    if (handle->kind == TERMZIP_KIND_VARIABLE) *known = (KnownVariable){handle->raw, handle->hash};
    return handle->hash;
}

typedef struct {
    termzip_expr left, right;
    bool is_equal;
} Comparison;

static termzip_status compare(termzip_grammar *grammar, void *data) {
    Comparison *call = data;
    return termzip_equal(grammar, call->left, call->right, &call->is_equal);
}

static PyObject *handle_compare(Handle *left, PyObject *other, int operator) {
    if ((operator != Py_EQ && operator != Py_NE) || !is_instance(other, bases.handle)) {
        return new_reference(Py_NotImplemented);
    }
    Handle *right = (Handle *)other;
    Session *session = left->resident.session;
    Comparison call = {left->raw, right->raw, false};
    if (session == right->resident.session && is_context(left->kind) == is_context(right->kind)) {
        call.is_equal = left->raw == right->raw;
        bool has_symbol = left->kind == TERMZIP_KIND_SYMBOL || right->kind == TERMZIP_KIND_SYMBOL;
        if (!call.is_equal && !has_symbol && !session_run(session, compare, &call)) return NULL;
    }
    return PyBool_FromLong(call.is_equal == (operator == Py_EQ));
}

static PyMemberDef handle_members[] = {
    {"_raw", T_ULONGLONG, offsetof(Handle, raw), READONLY, NULL},
    {0},
};

static PyType_Slot handle_slots[] = {
    SLOT(Py_tp_traverse, resident_traverse),
    SLOT(Py_tp_dealloc, handle_dealloc),
    SLOT(Py_tp_hash, handle_hash),
    SLOT(Py_tp_richcompare, handle_compare),
    {Py_tp_members, handle_members},
    {0},
};

PyType_Spec handle_spec = {"termzip._c.Handle", sizeof(Handle), 0, BASE_FLAGS, handle_slots};

typedef struct {
    termzip_symbol symbol;
    termzip_expr *arguments;
    size_t count;
    bool has_hole;
    termzip_expr made;
} Building;

static termzip_status build(termzip_grammar *grammar, void *data) {
    Building *call = data;
    return (call->has_hole ? termzip_make_context : termzip_make_term)(
        grammar, call->symbol, call->arguments, call->count, &call->made);
}

static PyObject *build_from(Session *session, Building *call, PyObject *arguments) {
    for (size_t index = 0; index < call->count; index++) {
        const Handle *argument = to_handle(PyTuple_GetItem(arguments, (Py_ssize_t)index));
        if (!argument) return NULL;
        call->arguments[index] = argument->raw;
        call->has_hole |= is_context(argument->kind);
    }
    if (!session_run(session, build, call)) return NULL;
    return wrap_as(session, call->made, call->has_hole ? TERMZIP_KIND_CONTEXT : TERMZIP_KIND_TERM);
}

static PyObject *symbol_call(Handle *symbol, PyObject *arguments, PyObject *keywords) {
    if (keywords && PyDict_Size(keywords)) {
        return PyErr_Format(PyExc_TypeError, "a symbol takes no keyword arguments");
    }
    termzip_expr few[16];
    Building call = {symbol->raw, few, (size_t)PyTuple_Size(arguments), false, TERMZIP_NONE};
    if (call.count > sizeof few / sizeof *few) call.arguments = calloc(call.count, sizeof *few);
    if (!call.arguments) return PyErr_NoMemory();
    PyObject *made = build_from(symbol->resident.session, &call, arguments);
    if (call.arguments != few) free(call.arguments);
    return made;
}

static PyType_Slot symbol_slots[] = {
    SLOT(Py_tp_traverse, resident_traverse),
    SLOT(Py_tp_dealloc, handle_dealloc),
    SLOT(Py_tp_call, symbol_call),
    {0},
};

PyType_Spec symbol_spec = {"termzip._c.Symbol", sizeof(Handle), 0, BASE_FLAGS, symbol_slots};
