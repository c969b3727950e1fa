/* _c.Resident, which keeps its grammar alive, and _c.Object, which owns an opaque pointer. */

#include "extension.h"

static PyObject *refuse_to_make(PyTypeObject *class, PyObject *arguments, PyObject *keywords) {
    (void)arguments, (void)keywords;
    PyObject *name = PyObject_GetAttrString((PyObject *)class, "__name__");
    if (name) PyErr_Format(PyExc_TypeError, "a %U comes from the methods of a Grammar", name);
    Py_DecRef(name);
    return NULL;
}

Resident *resident_new(Session *session, PyTypeObject *class) {
    /* Allocating may run finalizers, and so any call on any thread. */
    session->wrapping++;
    Resident *resident = (Resident *)PyType_GenericAlloc(class, 0);
    session->wrapping--;
    if (resident) resident->session = (Session *)new_reference(session);
    return resident;
}

int resident_traverse(Resident *resident, visitproc visit, void *data) {
    int stop = visit((PyObject *)Py_TYPE(resident), data);
    return stop || !resident->session ? stop : visit(&resident->session->base, data);
}

void resident_dealloc(Resident *resident) {
    PyTypeObject *class = Py_TYPE(resident);
    Session *session = resident->session;
    PyObject_GC_UnTrack(resident);
    if (resident->weak_references) PyObject_ClearWeakRefs(&resident->base);
    PyObject_GC_Del(resident);
    Py_DecRef(&session->base);
    Py_DecRef((PyObject *)class);
}

static PyMemberDef resident_members[] = {
    {"grammar", T_OBJECT_EX, offsetof(Resident, session), READONLY, "The grammar it lives in."},
    {"__weaklistoffset__", T_PYSSIZET, offsetof(Resident, weak_references), READONLY, NULL},
    {0},
};

static PyType_Slot resident_slots[] = {
    SLOT(Py_tp_new, refuse_to_make),
    SLOT(Py_tp_traverse, resident_traverse),
    SLOT(Py_tp_dealloc, resident_dealloc),
    {Py_tp_members, resident_members},
    {0},
};

PyType_Spec resident_spec = {"termzip._c.Resident", sizeof(Resident), 0, BASE_FLAGS,
                             resident_slots};

/* Takes over `pointer`, even if it fails. */
PyObject *wrap_object(Session *session, const ObjectType *type, void *pointer) {
    Object *object = (Object *)resident_new(session, type->class);
    if (!object) {
        type->free(pointer);
        return NULL;
    }
    object->type = type;
    object->pointer = pointer;
    return (PyObject *)object;
}

/* The library lets any thread free an object while its grammar is busy. */
void object_dealloc(Object *object) {
    object->type->free(object->pointer);
    resident_dealloc(&object->resident);
}

static PyType_Slot object_slots[] = {
    SLOT(Py_tp_traverse, resident_traverse),
    SLOT(Py_tp_dealloc, object_dealloc),
    {0},
};

PyType_Spec object_spec = {"termzip._c.Object", sizeof(Object), 0, BASE_FLAGS, object_slots};
