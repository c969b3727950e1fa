/*
 * termzip._c: what the files of the extension share.
 *
 * A function that returns a pointer or a bool fails with NULL or false, and has then set a Python
 * exception. A PyObject that it returns is a new reference.
 */

#ifndef EXTENSION_H
#define EXTENSION_H

#include "python_abi.h"

#include <stdlib.h>
#include <string.h>

#include "termzip.h"

/* So that the compiler reaches what follows directly, and not through a table. */
#pragma GCC visibility push(hidden)

/* Python's tables take every function as one type. */
#define METHOD(function) ((PyCFunction)(void (*)(void))(function))
#define SLOT(number, function) {number, __extension__(void *)(function)}
#define BASE_FLAGS (Py_TPFLAGS_BASETYPE | Py_TPFLAGS_HAVE_GC)

typedef struct Handle Handle;

enum { SPARE_SUBSTITUTIONS = 4, KNOWN_VARIABLES = 256 };

/* A first-order variable that has been hashed. Unifiers bind the same few again and again. */
typedef struct {
    termzip_term raw;
    Py_ssize_t hash;
} KnownVariable;

/* The base of Grammar. All of it is guarded by the GIL, but for what the running call owns. */
typedef struct {
    PyObject base;
    termzip_grammar *grammar;
    termzip_interrupt *token;
    uint64_t step_limit, time_limit, memory_limit;

    /* Whose turn it is: see session.c. */
    bool is_busy, is_locked;
    size_t waiters;
    PyThread_type_lock lock;
    unsigned long owner;

    /* The running call's own. */
    PyThreadState *detached;
    unsigned polls;
    uint64_t signals_due;
    bool has_raised;

    /* What is garbage, and when it goes: see reclaim.c. */
    Handle *handles;
    size_t handle_count, wrapping;
    uint64_t collect_at, spare_rules;
    termzip_substitution *spares[SPARE_SUBSTITUTIONS];
    size_t spare_count;

    KnownVariable variables[KNOWN_VARIABLES];
} Session;

/* The base of all that lives in one grammar, which it keeps alive. */
typedef struct {
    PyObject base;
    Session *session;
    PyObject *weak_references;
} Resident;

/* A symbol, term or context. */
struct Handle {
    Resident resident;
    uint64_t raw;
    termzip_kind kind;
    /* 0 until it is asked for. */
    Py_ssize_t hash;
    Handle *previous, *next;
};

typedef struct {
    PyObject base;
    PyObject *expr, *bank;
} Banked;

/* An opaque type of the header, and the Python class that stands for it. */
typedef struct {
    const char *name;
    void (*free)(void *pointer);
    PyTypeObject *class;
} ObjectType;

typedef struct {
    Resident resident;
    const ObjectType *type;
    void *pointer;
    /* The number of calls that may have changed it. */
    uint64_t changes;
} Object;

/* The types that are made here, and what the package puts on top of them with _c.register. */
typedef struct {
    PyTypeObject *session, *resident, *handle, *symbol, *object, *substitution;
    PyTypeObject *banked, *keys, *key_iterator;
} Bases;

typedef struct {
    PyTypeObject *handles[TERMZIP_KIND_CONTEXT + 1], *keys, *banked;
    PyObject *make_error;
} Registered;

extern Bases bases;
extern Registered registered;

static inline bool is_instance(PyObject *object, PyTypeObject *type) {
    return Py_TYPE(object) == type || PyType_IsSubtype(Py_TYPE(object), type);
}

static inline PyObject *new_reference(void *object) {
    Py_IncRef(object);
    return object;
}

/* Neither 0, nor the -1 that tells Python of an error. */
static inline Py_ssize_t to_hash(uint64_t word) {
    return (Py_ssize_t)((size_t)word << 2 >> 2) + 1;
}

static inline bool is_context(termzip_kind kind) {
    return kind == TERMZIP_KIND_CONTEXT || kind == TERMZIP_KIND_CONTEXT_VARIABLE;
}

/* session.c */

/* Calls of the library that belong together. It may lose the GIL, so it must leave Python alone. */
typedef termzip_status (*Work)(termzip_grammar *grammar, void *data);

bool session_enter(Session *session);
void session_leave(Session *session);
bool session_wait(Session *session);
bool session_fail(Session *session, termzip_status status);
bool session_run(Session *session, Work work, void *data);
void session_attach(Session *session);
bool session_call_back(Session *session, bool (*python)(void *data), void *data);
bool session_poll(void *session);

/* reclaim.c */

bool is_collection_due(Session *session);
termzip_status reclaim(Session *session, size_t *reclaimed);

/* grammar.c, objects.c, handles.c, banked.c, substitution.c, keys.c and solve.c */

extern PyType_Spec session_spec, resident_spec, handle_spec, symbol_spec, object_spec;
extern PyType_Spec substitution_spec, keys_spec, key_iterator_spec, banked_spec;
extern PyMethodDef solving_functions[];

Resident *resident_new(Session *session, PyTypeObject *class);
int resident_traverse(Resident *resident, visitproc visit, void *data);
void resident_dealloc(Resident *resident);
void object_dealloc(Object *object);
PyObject *wrap_object(Session *session, const ObjectType *type, void *pointer);
PyObject *wrap_as(Session *session, uint64_t raw, termzip_kind kind);
PyObject *wrap(Session *session, uint64_t raw);
PyObject *new_banked(PyTypeObject *class, PyObject *expr, PyObject *bank);
PyObject *view_keys(Object *substitution, PyObject *unused);
PyObject *iterate_keys(Session *session, PyObject *tuple);
PyObject *instance_of(Object *substitution, termzip_expr expr, bool is_context, uint32_t bank);
void free_or_spare(Session *session, termzip_substitution *substitution);

/* convert.c */

bool raise_status(termzip_status status, PyObject *message, size_t line, size_t column);
bool expected(const char *what, PyObject *found);
bool has_arguments(Py_ssize_t given, Py_ssize_t taken);
Session *to_session(PyObject *value);
Handle *to_handle(PyObject *value);
Handle *to_banked(PyObject *value, uint32_t *bank);
Object *to_object(PyObject *value, const ObjectType *type);
bool to_unsigned(PyObject *value, const char *name, unsigned bits, uint64_t *number);
bool to_signed(PyObject *value, const char *name, int64_t *number);
PyObject *to_bytes(PyObject *value, char **text, size_t *length);

/* functions.c, which is generated */

extern ObjectType substitution_type, *const object_types[];

#pragma GCC visibility pop

#endif
