/* The course of a call by table: see calls.h. */

#include "calls.h"

/* A GROWING result that is longer makes the function run twice. */
enum { FIRST_CAPACITY = 64 };

typedef struct {
    const Function *function;
    Slot slots[MOST_PARAMETERS];
    size_t count;
} Call;

size_t size_of_type(Type type) {
    switch (type) {
    case BOOL: return sizeof(bool);
    case INT: return sizeof(int);
    case U32: return sizeof(uint32_t);
    case SIZE: return sizeof(size_t);
    case DOUBLE: return sizeof(double);
    case TEXT: return sizeof(char *);
    default: return sizeof(uint64_t);
    }
}

/* It sets no exception, so it needs no GIL. */
bool allocate_items(Slot *slot, Type type, size_t count) {
    free(slot->memory);
    size_t size = size_of_type(type);
    slot->memory = count < SIZE_MAX / size ? malloc((count + 1) * size) : NULL;
    slot->passed.as_pointer = slot->memory;
    return slot->memory;
}

/* Gives each GROWING array the capacity that its count asks for. */
static bool grow(Call *call) {
    for (size_t index = 0; index < call->count; index++) {
        const Parameter *parameter = &call->function->parameters[index];
        if (parameter->role != GROWING) continue;
        Slot *capacity = &call->slots[parameter->link];
        capacity->passed.as_size = capacity[1].written.as_size;
        if (!allocate_items(&call->slots[index], parameter->type, capacity->passed.as_size)) {
            return false;
        }
    }
    return true;
}

static termzip_status invoke(termzip_grammar *grammar, void *data) {
    Call *call = data;
    termzip_status status;
    while ((status = call->function->invoke(grammar, call->slots)) == TERMZIP_BUFFER_TOO_SMALL) {
        if (!grow(call)) return TERMZIP_OUT_OF_MEMORY;
    }
    return status;
}

static bool make_room(const Parameter *parameter, Slot *slot, Slot *link) {
    if (parameter->role == GROWING) {
        link->passed.as_size = link[1].written.as_size = FIRST_CAPACITY;
        link[1].passed.as_pointer = &link[1].written;
    }
    return allocate_items(slot, parameter->type, link->passed.as_size) || PyErr_NoMemory();
}

static bool prepare(Session *session, Call *call, PyObject *const *arguments) {
    for (size_t index = 0; index < call->count; index++) {
        const Parameter *parameter = &call->function->parameters[index];
        Slot *slot = &call->slots[index], *link = &call->slots[parameter->link];
        bool is_ready = true;
        switch (parameter->role) {
        case INPUT:
        case CHANGED: is_ready = take_input(session, parameter, *arguments++, slot); break;
        case INPUTS: is_ready = take_inputs(parameter, *arguments++, slot, link); break;
        case OUTPUTS:
        case GROWING: is_ready = make_room(parameter, slot, link); break;
        case OUTPUT:
            slot->passed.as_pointer = &slot->written;
            if (parameter->type == TEXT) slot[1].passed.as_pointer = &slot[1].written;
            break;
        case IMPLIED: break;
        }
        if (!is_ready) return false;
    }
    return true;
}

static void note_changes(Call *call) {
    for (size_t index = 0; index < call->count; index++) {
        Object *object = (Object *)call->slots[index].kept;
        if (call->function->parameters[index].role == CHANGED && object) object->changes++;
    }
}

/* Frees all that the call holds, and the results that Python has not taken over. */
static void clean_up(Call *call) {
    for (size_t index = 0; index < call->count; index++) {
        const Parameter *parameter = &call->function->parameters[index];
        Slot *slot = &call->slots[index];
        if (slot->kept) Py_DecRef(slot->kept);
        if (slot->memory) free(slot->memory);
        if (parameter->role != OUTPUT) continue;
        if (parameter->type == TEXT) termzip_string_free(slot->written.as_pointer);
        if (parameter->type == OBJECT) parameter->object->free(slot->written.as_pointer);
    }
}

PyObject *call_function(PyObject *capsule, PyObject *const *arguments, Py_ssize_t count) {
    Call call;
    call.function = PyCapsule_GetPointer(capsule, NULL);
    const Parameter *parameters = call.function->parameters;
    Py_ssize_t inputs = 0;
    for (call.count = 0; parameters[call.count].name; call.count++) {
        inputs += parameters[call.count].role < IMPLIED;
        call.slots[call.count] = (Slot){0};
    }
    Session *session = has_arguments(count, 1 + inputs) ? to_session(arguments[0]) : NULL;
    PyObject *results = NULL;
    if (session && prepare(session, &call, arguments + 1) && session_run(session, invoke, &call)) {
        note_changes(&call);
        results = give_outputs(session, parameters, call.slots);
    }
    clean_up(&call);
    return results;
}
