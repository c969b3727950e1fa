/*
 * The part of CPython's stable ABI, as of 3.10, that the extension uses.
 *
 * It stands here so that building needs no Python.h, which many systems package apart. A test
 * defines WITH_PYTHON_H, and then the compiler holds each number and prototype to the original.
 */

#ifndef PYTHON_ABI_H
#define PYTHON_ABI_H

#ifdef WITH_PYTHON_H

#define Py_LIMITED_API 0x030a0000
#include <Python.h>
#include <structmember.h>

#define CONSTANT(name, value) _Static_assert(name == value, #name)

#else

#include <stddef.h>

#define CONSTANT(name, value) enum { name = value }

typedef ptrdiff_t Py_ssize_t;
typedef struct PyTypeObject PyTypeObject;
typedef struct PyThreadState PyThreadState;
typedef void *PyThread_type_lock;
typedef int PyLockStatus;

typedef struct {
    Py_ssize_t ob_refcnt;
    PyTypeObject *ob_type;
} PyObject;

typedef PyObject *(*PyCFunction)(PyObject *, PyObject *);
typedef int (*visitproc)(PyObject *, void *);

typedef struct {
    const char *ml_name;
    PyCFunction ml_meth;
    int ml_flags;
    const char *ml_doc;
} PyMethodDef;

typedef struct {
    const char *name;
    int type;
    Py_ssize_t offset;
    int flags;
    const char *doc;
} PyMemberDef;

typedef struct {
    int slot;
    void *pfunc;
} PyType_Slot;

typedef struct {
    const char *name;
    int basicsize;
    int itemsize;
    unsigned int flags;
    PyType_Slot *slots;
} PyType_Spec;

typedef struct {
    struct {
        PyObject ob_base;
        PyObject *(*m_init)(void);
        Py_ssize_t m_index;
        PyObject *m_copy;
    } m_base;
    const char *m_name;
    const char *m_doc;
    Py_ssize_t m_size;
    PyMethodDef *m_methods;
    void *m_slots, *m_traverse, *m_clear, *m_free;
} PyModuleDef;

#define PyModuleDef_HEAD_INIT {{1, NULL}, NULL, 0, NULL}
#define Py_None (&_Py_NoneStruct)
#define Py_NotImplemented (&_Py_NotImplementedStruct)
#define Py_TYPE(object) (((PyObject *)(object))->ob_type)

/* From 3.13 on, Python.h has one more `const` here. */
int PyArg_ParseTupleAndKeywords(PyObject *, PyObject *, const char *, char **, ...);

#endif

CONSTANT(METH_NOARGS, 4);
CONSTANT(METH_FASTCALL, 128);
CONSTANT(PYTHON_ABI_VERSION, 3);
CONSTANT(PY_LOCK_ACQUIRED, 1);
CONSTANT(Py_EQ, 2);
CONSTANT(Py_NE, 3);
CONSTANT(Py_TPFLAGS_BASETYPE, 1 << 10);
CONSTANT(Py_TPFLAGS_HAVE_GC, 1 << 14);
CONSTANT(Py_mp_length, 4);
CONSTANT(Py_mp_subscript, 5);
CONSTANT(Py_nb_bool, 9);
CONSTANT(Py_sq_contains, 41);
CONSTANT(Py_tp_call, 50);
CONSTANT(Py_tp_dealloc, 52);
CONSTANT(Py_tp_hash, 59);
CONSTANT(Py_tp_iter, 62);
CONSTANT(Py_tp_iternext, 63);
CONSTANT(Py_tp_methods, 64);
CONSTANT(Py_tp_new, 65);
CONSTANT(Py_tp_richcompare, 67);
CONSTANT(Py_tp_traverse, 71);
CONSTANT(Py_tp_members, 72);
CONSTANT(READONLY, 1);
CONSTANT(T_OBJECT_EX, 16);
CONSTANT(T_ULONGLONG, 18);
CONSTANT(T_PYSSIZET, 19);

extern PyObject _Py_NoneStruct, _Py_NotImplementedStruct;
extern PyTypeObject PyBytes_Type, PyType_Type, PyUnicode_Type;
extern PyObject *PyExc_KeyError, *PyExc_RuntimeError, *PyExc_TypeError, *PyExc_ValueError;

void Py_IncRef(PyObject *);
void Py_DecRef(PyObject *);

PyObject *PyBool_FromLong(long);
PyObject *PyFloat_FromDouble(double);
PyObject *PyLong_FromLongLong(long long);
long long PyLong_AsLongLongAndOverflow(PyObject *, int *);
PyObject *PyLong_FromUnsignedLongLong(unsigned long long);
unsigned long long PyLong_AsUnsignedLongLong(PyObject *);
PyObject *PyNumber_Index(PyObject *);

int PyBytes_AsStringAndSize(PyObject *, char **, Py_ssize_t *);
PyObject *PyUnicode_AsEncodedString(PyObject *, const char *, const char *);
PyObject *PyUnicode_FromFormat(const char *, ...);
PyObject *PyUnicode_FromString(const char *);
PyObject *PyUnicode_FromStringAndSize(const char *, Py_ssize_t);

Py_ssize_t PyDict_Size(PyObject *);
PyObject *PySequence_Tuple(PyObject *);
PyObject *PyTuple_GetItem(PyObject *, Py_ssize_t);
PyObject *PyTuple_New(Py_ssize_t);
PyObject *PyTuple_Pack(Py_ssize_t, ...);
int PyTuple_SetItem(PyObject *, Py_ssize_t, PyObject *);
Py_ssize_t PyTuple_Size(PyObject *);

int PyErr_CheckSignals(void);
void PyErr_Clear(void);
PyObject *PyErr_Format(PyObject *, const char *, ...);
PyObject *PyErr_NoMemory(void);
PyObject *PyErr_Occurred(void);
void PyErr_SetObject(PyObject *, PyObject *);

PyObject *PyObject_CallFunction(PyObject *, const char *, ...);
void PyObject_ClearWeakRefs(PyObject *);
void PyObject_GC_Del(void *);
void PyObject_GC_UnTrack(void *);
PyObject *PyObject_GetAttrString(PyObject *, const char *);
PyObject *PyObject_GetIter(PyObject *);
Py_ssize_t PyObject_Hash(PyObject *);
PyObject *PyObject_SelfIter(PyObject *);
int PyObject_IsTrue(PyObject *);
int PyObject_RichCompareBool(PyObject *, PyObject *, int);

PyObject *PyCMethod_New(PyMethodDef *, PyObject *, PyObject *, PyTypeObject *);
PyObject *PyCapsule_New(void *, const char *, void (*)(PyObject *));
void *PyCapsule_GetPointer(PyObject *, const char *);
int PyModule_AddObjectRef(PyObject *, const char *, PyObject *);
int PyModule_AddStringConstant(PyObject *, const char *, const char *);
PyObject *PyModule_Create2(PyModuleDef *, int);
PyObject *PyType_FromSpecWithBases(PyType_Spec *, PyObject *);
PyObject *PyType_GenericAlloc(PyTypeObject *, Py_ssize_t);
int PyType_IsSubtype(PyTypeObject *, PyTypeObject *);
int PyUnicode_CompareWithASCIIString(PyObject *, const char *);

void PyEval_RestoreThread(PyThreadState *);
PyThreadState *PyEval_SaveThread(void);
int PyThread_acquire_lock(PyThread_type_lock, int);
PyLockStatus PyThread_acquire_lock_timed(PyThread_type_lock, long long, int);
PyThread_type_lock PyThread_allocate_lock(void);
void PyThread_free_lock(PyThread_type_lock);
void PyThread_release_lock(PyThread_type_lock);
unsigned long PyThread_get_thread_ident(void);

#endif
