/* The inputs of a call by table: see calls.h. */

#include "calls.h"

typedef struct {
    PyObject *function;
    termzip_head head;
    uint64_t weight;
} Weighing;

static bool ask_weight(void *data) {
    Weighing *asked = data;
    PyObject *weight = PyObject_CallFunction(asked->function, "K", (unsigned long long)asked->head);
    bool is_weight = weight && to_unsigned(weight, "a weight", 64, &asked->weight);
    Py_DecRef(weight);
    return is_weight;
}

static uint64_t weigh(void *data, termzip_head head, termzip_kind kind, uint64_t word) {
    (void)kind, (void)word;
    const Slot *slot = data;
    Weighing asked = {slot->kept, head, 0};
    return session_call_back(slot->session, ask_weight, &asked) ? asked.weight : 0;
}

typedef struct {
    PyObject *function;
    double done;
} Progress;

static bool tell_progress(void *data) {
    const Progress *progress = data;
    PyObject *ignored = PyObject_CallFunction(progress->function, "d", progress->done);
    Py_DecRef(ignored);
    return ignored;
}

static void report(void *data, double done) {
    const Slot *slot = data;
    session_call_back(slot->session, tell_progress, &(Progress){slot->kept, done});
}

/* A number or a handle, and the bank of a BANKED one. */
static bool take_value(const Parameter *parameter, PyObject *value, Value *taken, uint32_t *bank) {
    uint64_t number = 0;
    bool is_taken = true;
    const Handle *handle;
    switch (parameter->type) {
    case BOOL: {
        int truth = PyObject_IsTrue(value);
        taken->as_bool = truth > 0;
        return truth >= 0;
    }
    case INT:
        is_taken = to_unsigned(value, parameter->name, 31, &number);
        taken->as_int = (int)number;
        return is_taken;
    case U32:
        is_taken = to_unsigned(value, parameter->name, 32, &number);
        taken->as_u32 = (uint32_t)number;
        return is_taken;
    case SIZE:
        is_taken = to_unsigned(value, parameter->name, 8 * sizeof(size_t), &number);
        taken->as_size = (size_t)number;
        return is_taken;
    case I64: return to_signed(value, parameter->name, &taken->as_i64);
    case U64: return to_unsigned(value, parameter->name, 64, &taken->as_u64);
    default:
        handle = parameter->type == BANKED ? to_banked(value, bank) : to_handle(value);
        if (handle) taken->as_u64 = handle->raw;
        return handle;
    }
}

bool take_input(Session *session, const Parameter *parameter, PyObject *value, Slot *slot) {
    if (value == Py_None && parameter->is_optional) return true;
    char *text = NULL;
    switch (parameter->type) {
    case TEXT:
        slot->kept = to_bytes(value, &text, &slot[1].passed.as_size);
        slot->passed.as_pointer = text;
        return slot->kept;
    case OBJECT: {
        const Object *object = to_object(value, parameter->object);
        if (!object) return false;
        slot->passed.as_pointer = object->pointer;
        if (parameter->role == CHANGED) slot->kept = new_reference(value);
        return true;
    }
    case WEIGHT_FUNCTION:
    case PROGRESS_FUNCTION:
        if (parameter->type == WEIGHT_FUNCTION) slot->passed.as_weight_function = weigh;
        if (parameter->type == PROGRESS_FUNCTION) slot->passed.as_progress_function = report;
        slot->kept = new_reference(value);
        slot->session = session;
        slot[1].passed.as_pointer = slot;
        return true;
    default: {
        uint32_t bank = 0;
        if (!take_value(parameter, value, &slot->passed, &bank)) return false;
        if (parameter->type == BANKED) slot[1].passed.as_u32 = bank;
        return true;
    }
    }
}

/* The next slot gets the lengths, and keeps the bytes. */
static bool take_texts(Slot *slot, size_t count) {
    if (!allocate_items(&slot[1], SIZE, count)) return PyErr_NoMemory();
    if (!(slot[1].kept = PyTuple_New((Py_ssize_t)count))) return false;
    char **texts = slot->memory;
    size_t *lengths = slot[1].memory;
    for (Py_ssize_t at = 0; at < (Py_ssize_t)count; at++) {
        PyObject *bytes = to_bytes(PyTuple_GetItem(slot->kept, at), &texts[at], &lengths[at]);
        if (!bytes || PyTuple_SetItem(slot[1].kept, at, bytes) < 0) return false;
    }
    return true;
}

static bool take_values(const Parameter *parameter, Slot *slot, size_t count) {
    bool is_banked = parameter->type == BANKED;
    if (is_banked && !allocate_items(&slot[1], U32, count)) return PyErr_NoMemory();
    size_t size = size_of_type(parameter->type);
    for (size_t index = 0; index < count; index++) {
        Value value;
        uint32_t *bank = is_banked ? (uint32_t *)slot[1].memory + index : NULL;
        if (!take_value(parameter, PyTuple_GetItem(slot->kept, (Py_ssize_t)index), &value, bank)) {
            return false;
        }
        memcpy((char *)slot->memory + index * size, &value, size);
    }
    return true;
}

bool take_inputs(const Parameter *parameter, PyObject *iterable, Slot *slot, Slot *length) {
    if (iterable == Py_None && parameter->is_optional) return true;
    /* The tuple keeps the terms alive, whatever happens to a list meanwhile. */
    if (!(slot->kept = PySequence_Tuple(iterable))) return false;
    size_t count = (size_t)PyTuple_Size(slot->kept);
    if (length->has_length && length->passed.as_size != count) {
        return PyErr_Format(PyExc_ValueError, "%s must have %zu items, not %zu", parameter->name,
                            length->passed.as_size, count);
    }
    length->has_length = true;
    length->passed.as_size = count;
    if (!allocate_items(slot, parameter->type, count)) return PyErr_NoMemory();
    return parameter->type == TEXT ? take_texts(slot, count) : take_values(parameter, slot, count);
}
