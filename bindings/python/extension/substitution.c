/*
 * _c.Substitution, a mapping from variables to their applied values.
 *
 * Values may share their rules, so applying them one by one can take quadratic time. But `dict`,
 * `items` and `values` ask for the very keys that iterating gave them, in order. So a large
 * substitution remembers those, and applies them all at once when it is asked for the first.
 */

#include "extension.h"

enum { FEW_BINDINGS = 8 };

typedef struct {
    Object object;
    /* The keys of the latest iteration and their values, as tuples. Either may be NULL. */
    PyObject *keys, *values;
    /* How many of them were read, and `changes` as it was when they were listed. */
    Py_ssize_t read;
    uint64_t changes;
} Substitution;

static Session *session_of(const Substitution *self) {
    return self->object.resident.session;
}

static void forget_listing(Substitution *self) {
    PyObject *keys = self->keys, *values = self->values;
    self->keys = self->values = NULL;
    Py_DecRef(keys);
    Py_DecRef(values);
}

static int substitution_traverse(Substitution *self, visitproc visit, void *data) {
    int stop = resident_traverse(&self->object.resident, visit, data);
    if (!stop && self->keys) stop = visit(self->keys, data);
    if (!stop && self->values) stop = visit(self->values, data);
    return stop;
}

static void substitution_dealloc(Substitution *self) {
    PyObject_GC_UnTrack(self);
    if (self->keys) forget_listing(self);
    free_or_spare(session_of(self), self->object.pointer);
    resident_dealloc(&self->object.resident);
}

static int substitution_is_true(PyObject *self) {
    (void)self;
    return true;
}

static Py_ssize_t substitution_length(Substitution *self) {
    size_t count = 0;
    if (!session_wait(session_of(self))) return -1;
    termzip_mark(session_of(self)->grammar, self->object.pointer, &count);
    return (Py_ssize_t)count;
}

/* The bound variables and their banks, in arrays that are the `few` while those are room enough. */
typedef struct {
    size_t count;
    termzip_head *variables, few_variables[FEW_BINDINGS];
    uint32_t *banks, few_banks[FEW_BINDINGS];
} Bound;

static bool read_bound(Substitution *self, Bound *bound) {
    bound->variables = bound->few_variables;
    bound->banks = bound->few_banks;
    Py_ssize_t count = substitution_length(self);
    if (count < 0) return false;
    bound->count = (size_t)count;
    if (count > FEW_BINDINGS) {
        bound->variables = calloc(bound->count, sizeof *bound->variables);
        bound->banks = calloc(bound->count, sizeof *bound->banks);
        if (!bound->variables || !bound->banks) return PyErr_NoMemory();
    }
    for (size_t index = 0; index < bound->count; index++) {
        termzip_expr value;
        termzip_status status =
            termzip_binding(session_of(self)->grammar, self->object.pointer, index,
                            &bound->variables[index], &bound->banks[index], &value, NULL);
        if (status != TERMZIP_OK) return session_fail(session_of(self), status);
    }
    return true;
}

static void free_bound(Bound *bound) {
    if (bound->variables != bound->few_variables) {
        free(bound->variables);
        free(bound->banks);
    }
}

/* Takes over `expr`. */
static PyObject *in_bank(PyObject *expr, uint32_t bank) {
    PyObject *number = PyLong_FromUnsignedLongLong(bank);
    PyObject *banked = number ? new_banked(registered.banked, expr, number) : NULL;
    Py_DecRef(number);
    Py_DecRef(expr);
    return banked;
}

/* A tuple of handles. With `banks`, those that are not in bank 0 become Banked. */
static PyObject *wrap_all(Session *session, const uint64_t *raw, const uint32_t *banks,
                          size_t count) {
    session->wrapping++;
    PyObject *all = PyTuple_New((Py_ssize_t)count);
    for (size_t index = 0; all && index < count; index++) {
        PyObject *item = wrap(session, raw[index]);
        if (item && banks && banks[index]) item = in_bank(item, banks[index]);
        if (!item || PyTuple_SetItem(all, (Py_ssize_t)index, item) < 0) {
            Py_DecRef(all);
            all = NULL;
        }
    }
    session->wrapping--;
    return all;
}

static PyObject *substitution_iterate(Substitution *self) {
    if (self->keys) forget_listing(self);
    Bound bound;
    bool is_read = read_bound(self, &bound);
    uint64_t changes = self->object.changes;
    PyObject *keys =
        is_read ? wrap_all(session_of(self), bound.variables, bound.banks, bound.count) : NULL;
    free_bound(&bound);
    if (!keys) return NULL;
    if (bound.count > FEW_BINDINGS && !self->keys) {
        self->keys = new_reference(keys);
        self->read = 0;
        self->changes = changes;
    }
    PyObject *iterator = iterate_keys(session_of(self), keys);
    Py_DecRef(keys);
    return iterator;
}

typedef struct {
    const termzip_substitution *substitution;
    Bound bound;
    bool is_applied;
} Resolving;

/* Context variables, or limits that suit single values, leave the work to single calls. */
static termzip_status resolve_all(termzip_grammar *grammar, void *data) {
    Resolving *call = data;
    Bound *bound = &call->bound;
    termzip_status status = termzip_apply_all(grammar, call->substitution, bound->variables,
                                              bound->banks, bound->count, bound->variables);
    call->is_applied = status == TERMZIP_OK;
    return status == TERMZIP_INTERRUPTED ? status : TERMZIP_OK;
}

static bool is_listing_current(const Substitution *self) {
    return self->keys && self->changes == self->object.changes;
}

/* Gives the listing its values, or else forgets it. */
static bool resolve_listing(Substitution *self) {
    Resolving call = {.substitution = self->object.pointer};
    uint64_t changes = self->changes;
    PyObject *values = NULL;
    bool has_ended =
        read_bound(self, &call.bound) && session_run(session_of(self), resolve_all, &call);
    if (has_ended && call.is_applied) {
        values = wrap_all(session_of(self), call.bound.variables, NULL, call.bound.count);
        has_ended = values;
    }
    free_bound(&call.bound);
    /* Other threads have had their turn. */
    if (values && is_listing_current(self) && self->changes == changes && !self->values) {
        self->values = values;
    } else {
        Py_DecRef(values);
        forget_listing(self);
    }
    return has_ended;
}

static bool is_next_listed(const Substitution *self, PyObject *key) {
    return is_listing_current(self) && key == PyTuple_GetItem(self->keys, self->read);
}

static PyObject *take_next_listed(Substitution *self) {
    PyObject *value = new_reference(PyTuple_GetItem(self->values, self->read++));
    if (self->read == PyTuple_Size(self->keys)) forget_listing(self);
    return value;
}

typedef struct {
    termzip_head variable;
    bool is_context;
    uint32_t bank;
    /* As it was bound. */
    termzip_expr value;
    uint32_t value_bank;
} Key;

/* 1 or 0, or -1 after an exception. */
static int is_bound(Substitution *self, Key *key) {
    Session *session = session_of(self);
    if (!session_wait(session)) return -1;
    termzip_status status = (key->is_context ? termzip_lookup_context : termzip_lookup)(
        session->grammar, self->object.pointer, key->variable, key->bank, &key->value,
        &key->value_bank);
    if (status == TERMZIP_OK) return key->value != TERMZIP_NONE;
    session_fail(session, status);
    return -1;
}

static bool is_unbound_variable(Substitution *self, termzip_term term, uint32_t bank) {
    termzip_grammar *grammar = session_of(self)->grammar;
    termzip_kind kind;
    termzip_term value;
    return termzip_kind_of(grammar, term, &kind) == TERMZIP_OK && kind == TERMZIP_KIND_VARIABLE &&
           termzip_lookup(grammar, self->object.pointer, term, bank, &value, NULL) == TERMZIP_OK &&
           value == TERMZIP_NONE;
}

/* Straight after is_bound(). Most values are their own instances. */
static PyObject *value_of(Substitution *self, const Key *key) {
    Session *session = session_of(self);
    bool is_ground = false;
    termzip_is_ground(session->grammar, key->value, &is_ground);
    if (is_ground) {
        termzip_kind kind = key->is_context ? TERMZIP_KIND_CONTEXT : TERMZIP_KIND_TERM;
        return wrap_as(session, key->value, kind);
    }
    if (is_unbound_variable(self, key->value, key->value_bank)) {
        return wrap_as(session, key->value, TERMZIP_KIND_VARIABLE);
    }
    return instance_of(&self->object, key->variable, key->is_context, key->bank);
}

static int find_name(Substitution *self, PyObject *name, Key *key) {
    Session *session = session_of(self);
    char *text;
    size_t length;
    PyObject *bytes = to_bytes(name, &text, &length);
    termzip_head named[2] = {TERMZIP_NONE, TERMZIP_NONE};
    bool is_idle = bytes && session_wait(session);
    /* It fails only for text that is no name. */
    if (is_idle) termzip_find_variable(session->grammar, text, length, &named[0], &named[1]);
    Py_DecRef(bytes);
    int found = is_idle ? 0 : -1;
    for (int kind = 0; kind < 2 && !found; kind++) {
        *key = (Key){named[kind], kind == 1, 0, TERMZIP_NONE, 0};
        if (key->variable) found = is_bound(self, key);
    }
    return found;
}

/* is_bound() for anything that Python may offer as a key. */
static int find(Substitution *self, PyObject *offered, Key *key) {
    if (Py_TYPE(offered) != registered.handles[TERMZIP_KIND_VARIABLE]) {
        if (is_instance(offered, &PyUnicode_Type)) return find_name(self, offered, key);
        if (!is_instance(offered, bases.handle) && !is_instance(offered, registered.banked)) {
            return 0;
        }
    }
    const Handle *handle = to_banked(offered, &key->bank);
    if (!handle) return -1;
    key->variable = handle->raw;
    key->is_context = handle->kind == TERMZIP_KIND_CONTEXT_VARIABLE;
    bool is_variable = key->is_context || handle->kind == TERMZIP_KIND_VARIABLE;
    if (!is_variable || handle->resident.session != session_of(self)) return 0;
    return is_bound(self, key);
}

static int substitution_contains(Substitution *self, PyObject *offered) {
    Key key;
    return find(self, offered, &key);
}

static PyObject *substitution_get(Substitution *self, PyObject *offered) {
    if (is_next_listed(self, offered)) {
        if (!self->values && !resolve_listing(self)) return NULL;
        if (self->values && is_next_listed(self, offered)) return take_next_listed(self);
    }
    Key key;
    int found = find(self, offered, &key);
    if (found > 0) return value_of(self, &key);
    /* In a tuple, or a key that is one would be taken for the arguments. */
    PyObject *arguments = found == 0 ? PyTuple_Pack(1, offered) : NULL;
    if (arguments) PyErr_SetObject(PyExc_KeyError, arguments);
    Py_DecRef(arguments);
    return NULL;
}

static PyMethodDef substitution_methods[] = {
    {"keys", METHOD(view_keys), METH_NOARGS, "A view of the bound variables."},
    {0},
};

static PyType_Slot substitution_slots[] = {
    SLOT(Py_tp_traverse, substitution_traverse),
    SLOT(Py_tp_dealloc, substitution_dealloc),
    SLOT(Py_tp_iter, substitution_iterate),
    SLOT(Py_nb_bool, substitution_is_true),
    SLOT(Py_mp_length, substitution_length),
    SLOT(Py_mp_subscript, substitution_get),
    SLOT(Py_sq_contains, substitution_contains),
    {Py_tp_methods, substitution_methods},
    {0},
};

PyType_Spec substitution_spec = {"termzip._c.Substitution", sizeof(Substitution), 0, BASE_FLAGS,
                                 substitution_slots};
