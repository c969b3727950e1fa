/* _c.Session, the base of Grammar: its life, and the methods that are no plain calls. */

#include "extension.h"

static PyObject *session_new(PyTypeObject *class, PyObject *arguments, PyObject *keywords) {
    (void)arguments, (void)keywords;
    Session *session = (Session *)PyType_GenericAlloc(class, 0);
    if (!session) return NULL;
    session->step_limit = session->time_limit = session->memory_limit = TERMZIP_NO_LIMIT;
    session->lock = PyThread_allocate_lock();
    if (!session->lock || termzip_grammar_new(&session->grammar) ||
        termzip_interrupt_new(&session->token) ||
        termzip_set_interrupt(session->grammar, session->token) ||
        termzip_set_poll(session->grammar, session_poll, session)) {
        Py_DecRef(&session->base);
        PyObject *message = PyUnicode_FromString("there is no memory for a grammar");
        raise_status(TERMZIP_OUT_OF_MEMORY, message, 0, 0);
        return NULL;
    }
    return &session->base;
}

static int session_traverse(Session *session, visitproc visit, void *data) {
    return visit((PyObject *)Py_TYPE(session), data);
}

static void session_dealloc(Session *session) {
    PyTypeObject *class = Py_TYPE(session);
    PyObject_GC_UnTrack(session);
    while (session->spare_count) termzip_substitution_free(session->spares[--session->spare_count]);
    termzip_grammar_free(session->grammar);
    termzip_interrupt_free(session->token);
    if (session->lock) PyThread_free_lock(session->lock);
    PyObject_GC_Del(session);
    Py_DecRef((PyObject *)class);
}

/* Sets a limit, and keeps it where reclaim() finds it. */
static PyObject *set_limit(Session *session, PyObject *const *arguments, Py_ssize_t count,
                           termzip_status (*set)(termzip_grammar *, uint64_t), uint64_t *kept) {
    uint64_t limit;
    if (!has_arguments(count, 1) || !to_unsigned(arguments[0], "a limit", 64, &limit) ||
        !session_wait(session)) {
        return NULL;
    }
    set(session->grammar, *kept = limit);
    return new_reference(Py_None);
}

static PyObject *set_steps(Session *session, PyObject *const *arguments, Py_ssize_t count) {
    return set_limit(session, arguments, count, termzip_set_step_limit, &session->step_limit);
}

static PyObject *set_time(Session *session, PyObject *const *arguments, Py_ssize_t count) {
    return set_limit(session, arguments, count, termzip_set_time_limit, &session->time_limit);
}

static PyObject *set_memory(Session *session, PyObject *const *arguments, Py_ssize_t count) {
    return set_limit(session, arguments, count, termzip_set_memory_limit, &session->memory_limit);
}

static PyObject *interrupt(Session *session, PyObject *unused) {
    (void)unused;
    if (session->is_busy) termzip_interrupt_trip(session->token);
    return new_reference(Py_None);
}

static PyObject *collect(Session *session, PyObject *unused) {
    (void)unused;
    if (!session_enter(session)) return NULL;
    size_t reclaimed;
    termzip_status status = reclaim(session, &reclaimed);
    session_leave(session);
    if (status != TERMZIP_OK || session->has_raised) {
        session_fail(session, status);
        return NULL;
    }
    return PyLong_FromUnsignedLongLong(reclaimed);
}

static PyMethodDef methods[] = {
    {"_set_step_limit", METHOD(set_steps), METH_FASTCALL, NULL},
    {"_set_time_limit", METHOD(set_time), METH_FASTCALL, NULL},
    {"_set_memory_limit", METHOD(set_memory), METH_FASTCALL, NULL},
    {"_interrupt", METHOD(interrupt), METH_NOARGS, NULL},
    {"_collect", METHOD(collect), METH_NOARGS, NULL},
    {0},
};

static PyMemberDef members[] = {
    {"_step_limit", T_ULONGLONG, offsetof(Session, step_limit), READONLY, NULL},
    {"_time_limit", T_ULONGLONG, offsetof(Session, time_limit), READONLY, NULL},
    {"_memory_limit", T_ULONGLONG, offsetof(Session, memory_limit), READONLY, NULL},
    {"_spare_rules", T_ULONGLONG, offsetof(Session, spare_rules), 0, NULL},
    {0},
};

static PyType_Slot slots[] = {
    SLOT(Py_tp_new, session_new),
    SLOT(Py_tp_traverse, session_traverse),
    SLOT(Py_tp_dealloc, session_dealloc),
    {Py_tp_methods, methods},
    {Py_tp_members, members},
    {0},
};

PyType_Spec session_spec = {"termzip._c.Session", sizeof(Session), 0, BASE_FLAGS, slots};
