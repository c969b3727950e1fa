/* The results of a call by table: see calls.h. */

#include "calls.h"

static PyObject *give_value(Session *session, Type type, const Value *value) {
    switch (type) {
    case BOOL: return PyBool_FromLong(value->as_bool);
    case INT: return PyLong_FromLongLong(value->as_int);
    case I64: return PyLong_FromLongLong(value->as_i64);
    case U32: return PyLong_FromUnsignedLongLong(value->as_u32);
    case U64: return PyLong_FromUnsignedLongLong(value->as_u64);
    case SIZE: return PyLong_FromUnsignedLongLong(value->as_size);
    case DOUBLE: return PyFloat_FromDouble(value->as_double);
    default: return wrap(session, value->as_u64);
    }
}

/* Puts `item` into a new tuple, or drops the tuple if there is none. */
static PyObject *with_item(PyObject *tuple, size_t index, PyObject *item) {
    if (item && PyTuple_SetItem(tuple, (Py_ssize_t)index, item) == 0) return tuple;
    Py_DecRef(tuple);
    return NULL;
}

static PyObject *give_values(Session *session, Type type, const char *items, size_t count) {
    size_t size = size_of_type(type);
    PyObject *tuple = PyTuple_New((Py_ssize_t)count);
    for (size_t index = 0; tuple && index < count; index++) {
        Value value;
        memcpy(&value, items + index * size, size);
        tuple = with_item(tuple, index, give_value(session, type, &value));
    }
    return tuple;
}

static PyObject *give(Session *session, const Parameter *parameter, Slot *slot, const Slot *link) {
    if (parameter->role != OUTPUT) {
        size_t count = parameter->role == GROWING ? link[1].written.as_size : link->passed.as_size;
        return give_values(session, parameter->type, slot->memory, count);
    }
    void *pointer = slot->written.as_pointer;
    switch (parameter->type) {
    case TEXT: return PyUnicode_FromStringAndSize(pointer, (Py_ssize_t)slot[1].written.as_size);
    case OBJECT:
        slot->written.as_pointer = NULL;
        return pointer ? wrap_object(session, parameter->object, pointer) : new_reference(Py_None);
    default: return give_value(session, parameter->type, &slot->written);
    }
}

PyObject *give_outputs(Session *session, const Parameter *parameters, Slot *slots) {
    size_t outputs[MOST_PARAMETERS], count = 0;
    for (size_t index = 0; parameters[index].name; index++) {
        if (parameters[index].role > IMPLIED) outputs[count++] = index;
    }
    session->wrapping++;
    PyObject *results = count > 1 ? PyTuple_New((Py_ssize_t)count) : NULL;
    for (size_t place = 0; place < count && (results || count == 1); place++) {
        size_t at = outputs[place];
        PyObject *result = give(session, &parameters[at], &slots[at], &slots[parameters[at].link]);
        results = count == 1 ? result : with_item(results, place, result);
    }
    session->wrapping--;
    return count ? results : new_reference(Py_None);
}
