/*
 * Calls any function of the header from Python, by a table of its parameters.
 *
 * declare.py writes the tables into functions.c. Python passes the grammar and the inputs, without
 * lengths and banks, which come with their values. It gets None, the one result, or a tuple.
 */

#ifndef CALLS_H
#define CALLS_H

#include "extension.h"

typedef enum {
    /* One value from Python. */
    INPUT,
    /* An INPUT that the call may change. */
    CHANGED,
    /* An iterable from Python. Parameter number `link` gets its length. */
    INPUTS,
    /* It goes with another parameter, which fills it in. */
    IMPLIED,
    OUTPUT,
    /* An array as long as the INPUTS whose length is parameter number `link`. */
    OUTPUTS,
    /* An array whose capacity is parameter number `link`, and whose count comes next. */
    GROWING,
} Role;

typedef enum {
    BOOL,
    INT,
    I64,
    U32,
    U64,
    SIZE,
    DOUBLE,
    HANDLE,
    OBJECT,
    /* Each of these fills in the next parameter too: with a bank, a length or the data. */
    BANKED,
    TEXT,
    WEIGHT_FUNCTION,
    PROGRESS_FUNCTION,
} Type;

typedef struct {
    const char *name;
    Role role;
    Type type;
    /* None stands for NULL or TERMZIP_NONE. */
    bool is_optional;
    unsigned char link;
    const ObjectType *object;
} Parameter;

typedef union {
    bool as_bool;
    int as_int;
    int64_t as_i64;
    uint32_t as_u32;
    uint64_t as_u64;
    size_t as_size;
    double as_double;
    void *as_pointer;
    termzip_weight_function as_weight_function;
    termzip_progress_function as_progress_function;
} Value;

/* A parameter during a call. */
typedef struct {
    /* What the function gets. */
    Value passed;
    /* Where it writes an OUTPUT. */
    Value written;
    /* What must last as long as the call, and goes then. */
    PyObject *kept;
    void *memory;
    bool has_length;
    Session *session;
} Slot;

typedef struct {
    const char *name;
    termzip_status (*invoke)(termzip_grammar *grammar, Slot *slots);
    /* Without the grammar, and ended by one without a name. */
    const Parameter *parameters;
    PyMethodDef definition;
} Function;

typedef struct {
    const char *name;
    uint64_t value;
} Constant;

enum { MOST_PARAMETERS = 24 };

/* Each ends in an entry without a name. */
extern Function functions[];
extern const Constant constants[];

PyObject *call_function(PyObject *capsule, PyObject *const *arguments, Py_ssize_t count);

size_t size_of_type(Type type);
bool allocate_items(Slot *slot, Type type, size_t count);
bool take_input(Session *session, const Parameter *parameter, PyObject *value, Slot *slot);
bool take_inputs(const Parameter *parameter, PyObject *iterable, Slot *slot, Slot *length);
PyObject *give_outputs(Session *session, const Parameter *parameters, Slot *slots);

#endif
