/* Unifying, matching and applying, each in one call from Python and without a malloc. */

#include "extension.h"

/* A substitution with more bindings than this is not kept for reuse, as it holds on to memory. */
enum { SPARE_BINDINGS = 256 };

typedef termzip_status (*Solver)(termzip_grammar *, termzip_substitution *, termzip_term, uint32_t,
                                 termzip_term, uint32_t, bool *);

typedef struct {
    Solver solver;
    termzip_substitution *substitution;
    termzip_term left, right;
    uint32_t left_bank, right_bank;
    bool is_solved;
} Equation;

void free_or_spare(Session *session, termzip_substitution *substitution) {
    size_t bindings;
    if (substitution && !session->is_busy && session->spare_count < SPARE_SUBSTITUTIONS &&
        termzip_mark(session->grammar, substitution, &bindings) == TERMZIP_OK &&
        bindings <= SPARE_BINDINGS &&
        (!bindings || termzip_undo(session->grammar, substitution, 0) == TERMZIP_OK)) {
        session->spares[session->spare_count++] = substitution;
    } else {
        termzip_substitution_free(substitution);
    }
}

static termzip_status solve(termzip_grammar *grammar, void *data) {
    Equation *call = data;
    if (!call->substitution) {
        termzip_status status = termzip_substitution_new(grammar, &call->substitution);
        if (status != TERMZIP_OK) return status;
    }
    return call->solver(grammar, call->substitution, call->left, call->left_bank, call->right,
                        call->right_bank, &call->is_solved);
}

/* (grammar, left, right) to a new substitution, or None. */
static PyObject *solve_anew(Solver solver, PyObject *const *arguments, Py_ssize_t count) {
    Equation call = {.solver = solver};
    Session *session;
    const Handle *left, *right;
    if (!has_arguments(count, 3) || !(session = to_session(arguments[0])) ||
        !(left = to_banked(arguments[1], &call.left_bank)) ||
        !(right = to_banked(arguments[2], &call.right_bank))) {
        return NULL;
    }
    call.left = left->raw;
    call.right = right->raw;
    if (session->spare_count) call.substitution = session->spares[--session->spare_count];
    bool has_answer = session_run(session, solve, &call);
    if (has_answer && call.is_solved) {
        return wrap_object(session, &substitution_type, call.substitution);
    }
    free_or_spare(session, call.substitution);
    return has_answer ? new_reference(Py_None) : NULL;
}

static PyObject *new_unifier(PyObject *module, PyObject *const *arguments, Py_ssize_t count) {
    (void)module;
    return solve_anew(termzip_unify, arguments, count);
}

static PyObject *new_match(PyObject *module, PyObject *const *arguments, Py_ssize_t count) {
    (void)module;
    return solve_anew(termzip_match, arguments, count);
}

typedef struct {
    const termzip_substitution *substitution;
    termzip_expr expr;
    bool is_context;
    uint32_t bank;
    termzip_expr applied;
} Application;

static termzip_status apply(termzip_grammar *grammar, void *data) {
    Application *call = data;
    return (call->is_context ? termzip_apply_context : termzip_apply)(
        grammar, call->substitution, call->expr, call->bank, &call->applied);
}

PyObject *instance_of(Object *substitution, termzip_expr expr, bool is_context, uint32_t bank) {
    Session *session = substitution->resident.session;
    Application call = {substitution->pointer, expr, is_context, bank, TERMZIP_NONE};
    return session_run(session, apply, &call) ? wrap(session, call.applied) : NULL;
}

/* (substitution, term or context) to the instance. */
static PyObject *instance(PyObject *module, PyObject *const *arguments, Py_ssize_t count) {
    (void)module;
    Object *substitution;
    const Handle *expr;
    uint32_t bank;
    if (!has_arguments(count, 2) || !(substitution = to_object(arguments[0], &substitution_type)) ||
        !(expr = to_banked(arguments[1], &bank))) {
        return NULL;
    }
    return instance_of(substitution, expr->raw, is_context(expr->kind), bank);
}

PyMethodDef solving_functions[] = {
    {"new_unifier", METHOD(new_unifier), METH_FASTCALL, NULL},
    {"new_match", METHOD(new_match), METH_FASTCALL, NULL},
    {"instance", METHOD(instance), METH_FASTCALL, NULL},
    {0},
};
