/* _c.Banked: a frozen pair of a term or context and a bank. Both are checked where it is used. */

#include "extension.h"

/* It takes no reference over. */
PyObject *new_banked(PyTypeObject *class, PyObject *expr, PyObject *bank) {
    Banked *banked = (Banked *)PyType_GenericAlloc(class, 0);
    if (banked) {
        banked->expr = new_reference(expr);
        banked->bank = new_reference(bank);
    }
    return (PyObject *)banked;
}

static PyObject *banked_new(PyTypeObject *class, PyObject *arguments, PyObject *keywords) {
    if (!keywords && PyTuple_Size(arguments) == 2) {
        return new_banked(class, PyTuple_GetItem(arguments, 0), PyTuple_GetItem(arguments, 1));
    }
    static char *names[] = {"expr", "bank", NULL};
    PyObject *expr, *bank;
    bool is_parsed = PyArg_ParseTupleAndKeywords(arguments, keywords, "OO", names, &expr, &bank);
    return is_parsed ? new_banked(class, expr, bank) : NULL;
}

static int banked_traverse(Banked *banked, visitproc visit, void *data) {
    int stop = visit((PyObject *)Py_TYPE(banked), data);
    if (!stop && banked->expr) stop = visit(banked->expr, data);
    if (!stop && banked->bank) stop = visit(banked->bank, data);
    return stop;
}

static void banked_dealloc(Banked *banked) {
    PyTypeObject *class = Py_TYPE(banked);
    PyObject_GC_UnTrack(banked);
    Py_DecRef(banked->expr);
    Py_DecRef(banked->bank);
    PyObject_GC_Del(banked);
    Py_DecRef((PyObject *)class);
}

static Py_ssize_t banked_hash(Banked *banked) {
    Py_ssize_t expr = PyObject_Hash(banked->expr);
    Py_ssize_t bank = expr == -1 ? -1 : PyObject_Hash(banked->bank);
    return bank == -1 ? -1 : to_hash((uint64_t)expr + 1000003 * (uint64_t)bank);
}

static PyObject *banked_compare(Banked *left, PyObject *other, int operator) {
    if ((operator != Py_EQ && operator != Py_NE) || Py_TYPE(other) != Py_TYPE(left)) {
        return new_reference(Py_NotImplemented);
    }
    const Banked *right = (Banked *)other;
    int is_equal = PyObject_RichCompareBool(left->bank, right->bank, Py_EQ);
    if (is_equal > 0) is_equal = PyObject_RichCompareBool(left->expr, right->expr, Py_EQ);
    return is_equal < 0 ? NULL : PyBool_FromLong(is_equal == (operator == Py_EQ));
}

static PyMemberDef members[] = {
    {"expr", T_OBJECT_EX, offsetof(Banked, expr), READONLY, NULL},
    {"bank", T_OBJECT_EX, offsetof(Banked, bank), READONLY, NULL},
    {0},
};

static PyType_Slot slots[] = {
    SLOT(Py_tp_new, banked_new),
    SLOT(Py_tp_traverse, banked_traverse),
    SLOT(Py_tp_dealloc, banked_dealloc),
    SLOT(Py_tp_hash, banked_hash),
    SLOT(Py_tp_richcompare, banked_compare),
    {Py_tp_members, members},
    {0},
};

PyType_Spec banked_spec = {"termzip._c.Banked", sizeof(Banked), 0, BASE_FLAGS, slots};
