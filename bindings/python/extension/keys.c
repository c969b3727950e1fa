/* _c.Keys, the view of a substitution's keys, and their iterator. Both are on the way of `dict`. */

#include "extension.h"

/* Either of the two: `source` is the substitution, or a tuple of its keys. */
typedef struct {
    Resident resident;
    PyObject *source;
    Py_ssize_t next;
} Keys;

static PyObject *over(Session *session, PyTypeObject *class, PyObject *source) {
    Keys *keys = (Keys *)resident_new(session, class);
    if (keys) keys->source = new_reference(source);
    return (PyObject *)keys;
}

PyObject *view_keys(Object *substitution, PyObject *unused) {
    (void)unused;
    return over(substitution->resident.session, registered.keys, (PyObject *)substitution);
}

PyObject *iterate_keys(Session *session, PyObject *tuple) {
    return over(session, bases.key_iterator, tuple);
}

static int keys_traverse(Keys *keys, visitproc visit, void *data) {
    int stop = resident_traverse(&keys->resident, visit, data);
    return stop || !keys->source ? stop : visit(keys->source, data);
}

static void keys_dealloc(Keys *keys) {
    PyObject *source = keys->source;
    resident_dealloc(&keys->resident);
    Py_DecRef(source);
}

static PyObject *view_iterate(Keys *view) {
    return PyObject_GetIter(view->source);
}

static PyMemberDef view_members[] = {
    {"_mapping", T_OBJECT_EX, offsetof(Keys, source), READONLY, NULL},
    {0},
};

static PyType_Slot view_slots[] = {
    SLOT(Py_tp_traverse, keys_traverse),
    SLOT(Py_tp_dealloc, keys_dealloc),
    SLOT(Py_tp_iter, view_iterate),
    {Py_tp_members, view_members},
    {0},
};

PyType_Spec keys_spec = {"termzip._c.Keys", sizeof(Keys), 0, BASE_FLAGS, view_slots};

/* Python asks a tuple's own iterator for this through a method, which takes ten times as long. */
static Py_ssize_t iterator_length(Keys *iterator) {
    return PyTuple_Size(iterator->source) - iterator->next;
}

static PyObject *iterator_next(Keys *iterator) {
    if (!iterator_length(iterator)) return NULL;
    return new_reference(PyTuple_GetItem(iterator->source, iterator->next++));
}

static PyType_Slot iterator_slots[] = {
    SLOT(Py_tp_traverse, keys_traverse),
    SLOT(Py_tp_dealloc, keys_dealloc),
    SLOT(Py_tp_iter, PyObject_SelfIter),
    SLOT(Py_tp_iternext, iterator_next),
    SLOT(Py_mp_length, iterator_length),
    {0},
};

PyType_Spec key_iterator_spec = {"termzip._c.KeyIterator", sizeof(Keys), 0, Py_TPFLAGS_HAVE_GC,
                                 iterator_slots};
