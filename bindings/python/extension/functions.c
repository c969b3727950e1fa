/* Generated from termzip.h by bindings/python/declare.py. */

#include "calls.h"

static void free_index(void *pointer) { termzip_index_free(pointer); }
ObjectType index_type = {"index", free_index, NULL};
static void free_retrieval(void *pointer) { termzip_retrieval_free(pointer); }
ObjectType retrieval_type = {"retrieval", free_retrieval, NULL};
static void free_solutions(void *pointer) { termzip_solutions_free(pointer); }
ObjectType solutions_type = {"solutions", free_solutions, NULL};
static void free_solved_forms(void *pointer) { termzip_solved_forms_free(pointer); }
ObjectType solved_forms_type = {"solved_forms", free_solved_forms, NULL};
static void free_order(void *pointer) { termzip_order_free(pointer); }
ObjectType order_type = {"order", free_order, NULL};
static void free_system(void *pointer) { termzip_system_free(pointer); }
ObjectType system_type = {"system", free_system, NULL};
static void free_renumbering(void *pointer) { termzip_renumbering_free(pointer); }
ObjectType renumbering_type = {"renumbering", free_renumbering, NULL};
static void free_substitution(void *pointer) { termzip_substitution_free(pointer); }
ObjectType substitution_type = {"substitution", free_substitution, NULL};
static void free_template(void *pointer) { termzip_template_free(pointer); }
ObjectType template_type = {"template", free_template, NULL};
static void free_document(void *pointer) { termzip_document_free(pointer); }
ObjectType document_type = {"document", free_document, NULL};

ObjectType *const object_types[] = {
    &index_type,
    &retrieval_type,
    &solutions_type,
    &solved_forms_type,
    &order_type,
    &system_type,
    &renumbering_type,
    &substitution_type,
    &template_type,
    &document_type,
    NULL,
};

static termzip_status invoke_make_spelled_symbol(termzip_grammar *grammar, Slot *s) {
    return termzip_make_spelled_symbol(grammar, s[0].passed.as_pointer, s[1].passed.as_size, s[2].passed.as_size, s[3].passed.as_int, s[4].passed.as_pointer);
}
static const Parameter of_make_spelled_symbol[] = {
    {.name = "name", .role = INPUT, .type = TEXT},
    {.name = "name_length", .role = IMPLIED},
    {.name = "arity", .role = INPUT, .type = SIZE},
    {.name = "spelling", .role = INPUT, .type = INT},
    {.name = "symbol", .role = OUTPUT, .type = HANDLE},
    {0},
};

static termzip_status invoke_make_constant(termzip_grammar *grammar, Slot *s) {
    return termzip_make_constant(grammar, s[0].passed.as_pointer, s[1].passed.as_size, s[2].passed.as_pointer);
}
static const Parameter of_make_constant[] = {
    {.name = "name", .role = INPUT, .type = TEXT},
    {.name = "name_length", .role = IMPLIED},
    {.name = "term", .role = OUTPUT, .type = HANDLE},
    {0},
};

static termzip_status invoke_make_variable(termzip_grammar *grammar, Slot *s) {
    return termzip_make_variable(grammar, s[0].passed.as_u32, s[1].passed.as_pointer);
}
static const Parameter of_make_variable[] = {
    {.name = "number", .role = INPUT, .type = U32},
    {.name = "variable", .role = OUTPUT, .type = HANDLE},
    {0},
};

static termzip_status invoke_make_named_variable(termzip_grammar *grammar, Slot *s) {
    return termzip_make_named_variable(grammar, s[0].passed.as_pointer, s[1].passed.as_size, s[2].passed.as_pointer);
}
static const Parameter of_make_named_variable[] = {
    {.name = "name", .role = INPUT, .type = TEXT},
    {.name = "name_length", .role = IMPLIED},
    {.name = "variable", .role = OUTPUT, .type = HANDLE},
    {0},
};

static termzip_status invoke_make_context_variable(termzip_grammar *grammar, Slot *s) {
    return termzip_make_context_variable(grammar, s[0].passed.as_u32, s[1].passed.as_pointer);
}
static const Parameter of_make_context_variable[] = {
    {.name = "number", .role = INPUT, .type = U32},
    {.name = "variable", .role = OUTPUT, .type = HANDLE},
    {0},
};

static termzip_status invoke_make_named_context_variable(termzip_grammar *grammar, Slot *s) {
    return termzip_make_named_context_variable(grammar, s[0].passed.as_pointer, s[1].passed.as_size, s[2].passed.as_pointer);
}
static const Parameter of_make_named_context_variable[] = {
    {.name = "name", .role = INPUT, .type = TEXT},
    {.name = "name_length", .role = IMPLIED},
    {.name = "variable", .role = OUTPUT, .type = HANDLE},
    {0},
};

static termzip_status invoke_name(termzip_grammar *grammar, Slot *s) {
    return termzip_name(grammar, s[0].passed.as_u64, s[1].passed.as_pointer, s[2].passed.as_pointer);
}
static const Parameter of_name[] = {
    {.name = "head", .role = INPUT, .type = HANDLE},
    {.name = "name", .role = OUTPUT, .type = TEXT},
    {.name = "length", .role = IMPLIED},
    {0},
};

static termzip_status invoke_arity(termzip_grammar *grammar, Slot *s) {
    return termzip_arity(grammar, s[0].passed.as_u64, s[1].passed.as_pointer);
}
static const Parameter of_arity[] = {
    {.name = "head", .role = INPUT, .type = HANDLE},
    {.name = "arity", .role = OUTPUT, .type = SIZE},
    {0},
};

static termzip_status invoke_spelling_of(termzip_grammar *grammar, Slot *s) {
    return termzip_spelling_of(grammar, s[0].passed.as_u64, s[1].passed.as_pointer);
}
static const Parameter of_spelling_of[] = {
    {.name = "symbol", .role = INPUT, .type = HANDLE},
    {.name = "spelling", .role = OUTPUT, .type = INT},
    {0},
};

static termzip_status invoke_variable_number(termzip_grammar *grammar, Slot *s) {
    return termzip_variable_number(grammar, s[0].passed.as_u64, s[1].passed.as_pointer, s[2].passed.as_pointer);
}
static const Parameter of_variable_number[] = {
    {.name = "head", .role = INPUT, .type = HANDLE},
    {.name = "is_numbered", .role = OUTPUT, .type = BOOL},
    {.name = "number", .role = OUTPUT, .type = U32, .is_optional = true},
    {0},
};

static termzip_status invoke_make_hole(termzip_grammar *grammar, Slot *s) {
    return termzip_make_hole(grammar, s[0].passed.as_pointer);
}
static const Parameter of_make_hole[] = {
    {.name = "hole", .role = OUTPUT, .type = HANDLE},
    {0},
};

static termzip_status invoke_plug(termzip_grammar *grammar, Slot *s) {
    return termzip_plug(grammar, s[0].passed.as_u64, s[1].passed.as_u64, s[2].passed.as_pointer);
}
static const Parameter of_plug[] = {
    {.name = "context", .role = INPUT, .type = HANDLE},
    {.name = "filler", .role = INPUT, .type = HANDLE},
    {.name = "term", .role = OUTPUT, .type = HANDLE},
    {0},
};

static termzip_status invoke_compose(termzip_grammar *grammar, Slot *s) {
    return termzip_compose(grammar, s[0].passed.as_u64, s[1].passed.as_u64, s[2].passed.as_pointer);
}
static const Parameter of_compose[] = {
    {.name = "outer", .role = INPUT, .type = HANDLE},
    {.name = "inner", .role = INPUT, .type = HANDLE},
    {.name = "context", .role = OUTPUT, .type = HANDLE},
    {0},
};

static termzip_status invoke_power(termzip_grammar *grammar, Slot *s) {
    return termzip_power(grammar, s[0].passed.as_u64, s[1].passed.as_pointer, s[2].passed.as_size, s[3].passed.as_pointer);
}
static const Parameter of_power[] = {
    {.name = "base", .role = INPUT, .type = HANDLE},
    {.name = "exponent", .role = INPUT, .type = TEXT},
    {.name = "exponent_length", .role = IMPLIED},
    {.name = "context", .role = OUTPUT, .type = HANDLE},
    {0},
};

static termzip_status invoke_substitution_new(termzip_grammar *grammar, Slot *s) {
    return termzip_substitution_new(grammar, s[0].passed.as_pointer);
}
static const Parameter of_substitution_new[] = {
    {.name = "substitution", .role = OUTPUT, .type = OBJECT, .object = &substitution_type},
    {0},
};

static termzip_status invoke_mark(termzip_grammar *grammar, Slot *s) {
    return termzip_mark(grammar, s[0].passed.as_pointer, s[1].passed.as_pointer);
}
static const Parameter of_mark[] = {
    {.name = "substitution", .role = INPUT, .type = OBJECT, .object = &substitution_type},
    {.name = "mark", .role = OUTPUT, .type = SIZE},
    {0},
};

static termzip_status invoke_undo(termzip_grammar *grammar, Slot *s) {
    return termzip_undo(grammar, s[0].passed.as_pointer, s[1].passed.as_size);
}
static const Parameter of_undo[] = {
    {.name = "substitution", .role = CHANGED, .type = OBJECT, .object = &substitution_type},
    {.name = "mark", .role = INPUT, .type = SIZE},
    {0},
};

static termzip_status invoke_bindings_since(termzip_grammar *grammar, Slot *s) {
    return termzip_bindings_since(grammar, s[0].passed.as_pointer, s[1].passed.as_size, s[2].passed.as_pointer, s[3].passed.as_pointer, s[4].passed.as_pointer, s[5].passed.as_pointer, s[6].passed.as_size, s[7].passed.as_pointer);
}
static const Parameter of_bindings_since[] = {
    {.name = "substitution", .role = INPUT, .type = OBJECT, .object = &substitution_type},
    {.name = "mark", .role = INPUT, .type = SIZE},
    {.name = "variables", .role = GROWING, .type = HANDLE, .link = 6},
    {.name = "banks", .role = GROWING, .type = U32, .is_optional = true, .link = 6},
    {.name = "values", .role = GROWING, .type = HANDLE, .link = 6},
    {.name = "value_banks", .role = GROWING, .type = U32, .is_optional = true, .link = 6},
    {.name = "capacity", .role = IMPLIED},
    {.name = "count", .role = IMPLIED},
    {0},
};

static termzip_status invoke_lookup(termzip_grammar *grammar, Slot *s) {
    return termzip_lookup(grammar, s[0].passed.as_pointer, s[1].passed.as_u64, s[2].passed.as_u32, s[3].passed.as_pointer, s[4].passed.as_pointer);
}
static const Parameter of_lookup[] = {
    {.name = "substitution", .role = INPUT, .type = OBJECT, .object = &substitution_type},
    {.name = "variable", .role = INPUT, .type = BANKED},
    {.name = "bank", .role = IMPLIED},
    {.name = "value", .role = OUTPUT, .type = HANDLE},
    {.name = "value_bank", .role = OUTPUT, .type = U32, .is_optional = true},
    {0},
};

static termzip_status invoke_lookup_context(termzip_grammar *grammar, Slot *s) {
    return termzip_lookup_context(grammar, s[0].passed.as_pointer, s[1].passed.as_u64, s[2].passed.as_u32, s[3].passed.as_pointer, s[4].passed.as_pointer);
}
static const Parameter of_lookup_context[] = {
    {.name = "substitution", .role = INPUT, .type = OBJECT, .object = &substitution_type},
    {.name = "variable", .role = INPUT, .type = BANKED},
    {.name = "bank", .role = IMPLIED},
    {.name = "value", .role = OUTPUT, .type = HANDLE},
    {.name = "value_bank", .role = OUTPUT, .type = U32, .is_optional = true},
    {0},
};

static termzip_status invoke_bind(termzip_grammar *grammar, Slot *s) {
    return termzip_bind(grammar, s[0].passed.as_pointer, s[1].passed.as_u64, s[2].passed.as_u32, s[3].passed.as_u64, s[4].passed.as_u32, s[5].passed.as_pointer);
}
static const Parameter of_bind[] = {
    {.name = "substitution", .role = CHANGED, .type = OBJECT, .object = &substitution_type},
    {.name = "variable", .role = INPUT, .type = BANKED},
    {.name = "bank", .role = IMPLIED},
    {.name = "value", .role = INPUT, .type = BANKED},
    {.name = "value_bank", .role = IMPLIED},
    {.name = "bound", .role = OUTPUT, .type = BOOL},
    {0},
};

static termzip_status invoke_assign(termzip_grammar *grammar, Slot *s) {
    return termzip_assign(grammar, s[0].passed.as_pointer, s[1].passed.as_u64, s[2].passed.as_u32, s[3].passed.as_u64, s[4].passed.as_u32);
}
static const Parameter of_assign[] = {
    {.name = "substitution", .role = CHANGED, .type = OBJECT, .object = &substitution_type},
    {.name = "variable", .role = INPUT, .type = BANKED},
    {.name = "bank", .role = IMPLIED},
    {.name = "value", .role = INPUT, .type = BANKED},
    {.name = "value_bank", .role = IMPLIED},
    {0},
};

static termzip_status invoke_assign_context(termzip_grammar *grammar, Slot *s) {
    return termzip_assign_context(grammar, s[0].passed.as_pointer, s[1].passed.as_u64, s[2].passed.as_u32, s[3].passed.as_u64, s[4].passed.as_u32);
}
static const Parameter of_assign_context[] = {
    {.name = "substitution", .role = CHANGED, .type = OBJECT, .object = &substitution_type},
    {.name = "variable", .role = INPUT, .type = BANKED},
    {.name = "bank", .role = IMPLIED},
    {.name = "value", .role = INPUT, .type = BANKED},
    {.name = "value_bank", .role = IMPLIED},
    {0},
};

static termzip_status invoke_unify(termzip_grammar *grammar, Slot *s) {
    return termzip_unify(grammar, s[0].passed.as_pointer, s[1].passed.as_u64, s[2].passed.as_u32, s[3].passed.as_u64, s[4].passed.as_u32, s[5].passed.as_pointer);
}
static const Parameter of_unify[] = {
    {.name = "substitution", .role = CHANGED, .type = OBJECT, .object = &substitution_type},
    {.name = "left", .role = INPUT, .type = BANKED},
    {.name = "left_bank", .role = IMPLIED},
    {.name = "right", .role = INPUT, .type = BANKED},
    {.name = "right_bank", .role = IMPLIED},
    {.name = "unified", .role = OUTPUT, .type = BOOL},
    {0},
};

static termzip_status invoke_unify_all(termzip_grammar *grammar, Slot *s) {
    return termzip_unify_all(grammar, s[0].passed.as_pointer, s[1].passed.as_pointer, s[2].passed.as_pointer, s[3].passed.as_pointer, s[4].passed.as_pointer, s[5].passed.as_size, s[6].passed.as_pointer);
}
static const Parameter of_unify_all[] = {
    {.name = "substitution", .role = CHANGED, .type = OBJECT, .object = &substitution_type},
    {.name = "lefts", .role = INPUTS, .type = BANKED, .link = 5},
    {.name = "left_banks", .role = IMPLIED},
    {.name = "rights", .role = INPUTS, .type = BANKED, .link = 5},
    {.name = "right_banks", .role = IMPLIED},
    {.name = "count", .role = IMPLIED},
    {.name = "unified", .role = OUTPUT, .type = BOOL},
    {0},
};

static termzip_status invoke_match(termzip_grammar *grammar, Slot *s) {
    return termzip_match(grammar, s[0].passed.as_pointer, s[1].passed.as_u64, s[2].passed.as_u32, s[3].passed.as_u64, s[4].passed.as_u32, s[5].passed.as_pointer);
}
static const Parameter of_match[] = {
    {.name = "substitution", .role = CHANGED, .type = OBJECT, .object = &substitution_type},
    {.name = "pattern", .role = INPUT, .type = BANKED},
    {.name = "pattern_bank", .role = IMPLIED},
    {.name = "target", .role = INPUT, .type = BANKED},
    {.name = "target_bank", .role = IMPLIED},
    {.name = "matched", .role = OUTPUT, .type = BOOL},
    {0},
};

static termzip_status invoke_match_all(termzip_grammar *grammar, Slot *s) {
    return termzip_match_all(grammar, s[0].passed.as_pointer, s[1].passed.as_pointer, s[2].passed.as_pointer, s[3].passed.as_pointer, s[4].passed.as_pointer, s[5].passed.as_size, s[6].passed.as_pointer);
}
static const Parameter of_match_all[] = {
    {.name = "substitution", .role = CHANGED, .type = OBJECT, .object = &substitution_type},
    {.name = "patterns", .role = INPUTS, .type = BANKED, .link = 5},
    {.name = "pattern_banks", .role = IMPLIED},
    {.name = "targets", .role = INPUTS, .type = BANKED, .link = 5},
    {.name = "target_banks", .role = IMPLIED},
    {.name = "count", .role = IMPLIED},
    {.name = "matched", .role = OUTPUT, .type = BOOL},
    {0},
};

static termzip_status invoke_apply_all(termzip_grammar *grammar, Slot *s) {
    return termzip_apply_all(grammar, s[0].passed.as_pointer, s[1].passed.as_pointer, s[2].passed.as_pointer, s[3].passed.as_size, s[4].passed.as_pointer);
}
static const Parameter of_apply_all[] = {
    {.name = "substitution", .role = INPUT, .type = OBJECT, .object = &substitution_type},
    {.name = "terms", .role = INPUTS, .type = BANKED, .link = 3},
    {.name = "banks", .role = IMPLIED},
    {.name = "count", .role = IMPLIED},
    {.name = "applied", .role = OUTPUTS, .type = HANDLE, .link = 3},
    {0},
};

static termzip_status invoke_renumbering_new(termzip_grammar *grammar, Slot *s) {
    return termzip_renumbering_new(grammar, s[0].passed.as_pointer);
}
static const Parameter of_renumbering_new[] = {
    {.name = "renumbering", .role = OUTPUT, .type = OBJECT, .object = &renumbering_type},
    {0},
};

static termzip_status invoke_apply_renumbered(termzip_grammar *grammar, Slot *s) {
    return termzip_apply_renumbered(grammar, s[0].passed.as_pointer, s[1].passed.as_u64, s[2].passed.as_u32, s[3].passed.as_pointer, s[4].passed.as_pointer);
}
static const Parameter of_apply_renumbered[] = {
    {.name = "substitution", .role = INPUT, .type = OBJECT, .object = &substitution_type},
    {.name = "term", .role = INPUT, .type = BANKED},
    {.name = "bank", .role = IMPLIED},
    {.name = "renumbering", .role = CHANGED, .type = OBJECT, .object = &renumbering_type},
    {.name = "applied", .role = OUTPUT, .type = HANDLE},
    {0},
};

static termzip_status invoke_renumbering_restart(termzip_grammar *grammar, Slot *s) {
    return termzip_renumbering_restart(grammar, s[0].passed.as_pointer, s[1].passed.as_u32);
}
static const Parameter of_renumbering_restart[] = {
    {.name = "renumbering", .role = CHANGED, .type = OBJECT, .object = &renumbering_type},
    {.name = "first", .role = INPUT, .type = U32},
    {0},
};

static termzip_status invoke_renumbering_next_number(termzip_grammar *grammar, Slot *s) {
    return termzip_renumbering_next_number(grammar, s[0].passed.as_pointer, s[1].passed.as_pointer);
}
static const Parameter of_renumbering_next_number[] = {
    {.name = "renumbering", .role = INPUT, .type = OBJECT, .object = &renumbering_type},
    {.name = "number", .role = OUTPUT, .type = U32},
    {0},
};

static termzip_status invoke_match_contexts(termzip_grammar *grammar, Slot *s) {
    return termzip_match_contexts(grammar, s[0].passed.as_pointer, s[1].passed.as_pointer, s[2].passed.as_pointer, s[3].passed.as_size, s[4].passed.as_pointer);
}
static const Parameter of_match_contexts[] = {
    {.name = "substitution", .role = CHANGED, .type = OBJECT, .object = &substitution_type},
    {.name = "patterns", .role = INPUTS, .type = HANDLE, .link = 3},
    {.name = "targets", .role = INPUTS, .type = HANDLE, .link = 3},
    {.name = "count", .role = IMPLIED},
    {.name = "matched", .role = OUTPUT, .type = BOOL},
    {0},
};

static termzip_status invoke_count_matches(termzip_grammar *grammar, Slot *s) {
    return termzip_count_matches(grammar, s[0].passed.as_pointer, s[1].passed.as_pointer, s[2].passed.as_size, s[3].passed.as_pointer, s[4].passed.as_pointer);
}
static const Parameter of_count_matches[] = {
    {.name = "patterns", .role = INPUTS, .type = HANDLE, .link = 2},
    {.name = "targets", .role = INPUTS, .type = HANDLE, .link = 2},
    {.name = "count", .role = IMPLIED},
    {.name = "number", .role = OUTPUT, .type = TEXT},
    {.name = "length", .role = IMPLIED},
    {0},
};

static termzip_status invoke_solutions_new(termzip_grammar *grammar, Slot *s) {
    return termzip_solutions_new(grammar, s[0].passed.as_pointer, s[1].passed.as_pointer, s[2].passed.as_size, s[3].passed.as_pointer);
}
static const Parameter of_solutions_new[] = {
    {.name = "patterns", .role = INPUTS, .type = HANDLE, .link = 2},
    {.name = "targets", .role = INPUTS, .type = HANDLE, .link = 2},
    {.name = "count", .role = IMPLIED},
    {.name = "solutions", .role = OUTPUT, .type = OBJECT, .object = &solutions_type},
    {0},
};

static termzip_status invoke_solutions_next(termzip_grammar *grammar, Slot *s) {
    return termzip_solutions_next(grammar, s[0].passed.as_pointer, s[1].passed.as_pointer, s[2].passed.as_pointer);
}
static const Parameter of_solutions_next[] = {
    {.name = "solutions", .role = CHANGED, .type = OBJECT, .object = &solutions_type},
    {.name = "substitution", .role = CHANGED, .type = OBJECT, .object = &substitution_type},
    {.name = "found", .role = OUTPUT, .type = BOOL},
    {0},
};

static termzip_status invoke_verify(termzip_grammar *grammar, Slot *s) {
    return termzip_verify(grammar, s[0].passed.as_pointer, s[1].passed.as_pointer, s[2].passed.as_pointer, s[3].passed.as_size, s[4].passed.as_pointer);
}
static const Parameter of_verify[] = {
    {.name = "substitution", .role = INPUT, .type = OBJECT, .object = &substitution_type},
    {.name = "patterns", .role = INPUTS, .type = HANDLE, .link = 3},
    {.name = "targets", .role = INPUTS, .type = HANDLE, .link = 3},
    {.name = "count", .role = IMPLIED},
    {.name = "holds", .role = OUTPUT, .type = BOOL},
    {0},
};

static termzip_status invoke_joint_context(termzip_grammar *grammar, Slot *s) {
    return termzip_joint_context(grammar, s[0].passed.as_u64, s[1].passed.as_u64, s[2].passed.as_pointer, s[3].passed.as_size, s[4].passed.as_pointer);
}
static const Parameter of_joint_context[] = {
    {.name = "left", .role = INPUT, .type = HANDLE},
    {.name = "right", .role = INPUT, .type = HANDLE},
    {.name = "depth", .role = INPUT, .type = TEXT},
    {.name = "depth_length", .role = IMPLIED},
    {.name = "context", .role = OUTPUT, .type = HANDLE},
    {0},
};

static termzip_status invoke_solved_forms_new(termzip_grammar *grammar, Slot *s) {
    return termzip_solved_forms_new(grammar, s[0].passed.as_pointer, s[1].passed.as_pointer, s[2].passed.as_size, s[3].passed.as_pointer);
}
static const Parameter of_solved_forms_new[] = {
    {.name = "patterns", .role = INPUTS, .type = HANDLE, .link = 2},
    {.name = "targets", .role = INPUTS, .type = HANDLE, .link = 2},
    {.name = "count", .role = IMPLIED},
    {.name = "solved_forms", .role = OUTPUT, .type = OBJECT, .object = &solved_forms_type},
    {0},
};

static termzip_status invoke_solved_forms_next(termzip_grammar *grammar, Slot *s) {
    return termzip_solved_forms_next(grammar, s[0].passed.as_pointer, s[1].passed.as_pointer);
}
static const Parameter of_solved_forms_next[] = {
    {.name = "solved_forms", .role = CHANGED, .type = OBJECT, .object = &solved_forms_type},
    {.name = "found", .role = OUTPUT, .type = BOOL},
    {0},
};

static termzip_status invoke_solved_form_entry_count(termzip_grammar *grammar, Slot *s) {
    return termzip_solved_form_entry_count(grammar, s[0].passed.as_pointer, s[1].passed.as_pointer);
}
static const Parameter of_solved_form_entry_count[] = {
    {.name = "solved_forms", .role = INPUT, .type = OBJECT, .object = &solved_forms_type},
    {.name = "count", .role = OUTPUT, .type = SIZE},
    {0},
};

static termzip_status invoke_solved_form_entry(termzip_grammar *grammar, Slot *s) {
    return termzip_solved_form_entry(grammar, s[0].passed.as_pointer, s[1].passed.as_size, s[2].passed.as_pointer, s[3].passed.as_pointer, s[4].passed.as_pointer, s[5].passed.as_pointer);
}
static const Parameter of_solved_form_entry[] = {
    {.name = "solved_forms", .role = INPUT, .type = OBJECT, .object = &solved_forms_type},
    {.name = "index", .role = INPUT, .type = SIZE},
    {.name = "variable", .role = OUTPUT, .type = HANDLE},
    {.name = "kind", .role = OUTPUT, .type = INT},
    {.name = "value", .role = OUTPUT, .type = HANDLE},
    {.name = "subterm", .role = OUTPUT, .type = HANDLE, .is_optional = true},
    {0},
};

static termzip_status invoke_solved_form_solution_count(termzip_grammar *grammar, Slot *s) {
    return termzip_solved_form_solution_count(grammar, s[0].passed.as_pointer, s[1].passed.as_pointer, s[2].passed.as_pointer);
}
static const Parameter of_solved_form_solution_count[] = {
    {.name = "solved_forms", .role = INPUT, .type = OBJECT, .object = &solved_forms_type},
    {.name = "number", .role = OUTPUT, .type = TEXT},
    {.name = "length", .role = IMPLIED},
    {0},
};

static termzip_status invoke_root(termzip_grammar *grammar, Slot *s) {
    return termzip_root(grammar, s[0].passed.as_u64, s[1].passed.as_pointer, s[2].passed.as_pointer, s[3].passed.as_size, s[4].passed.as_pointer);
}
static const Parameter of_root[] = {
    {.name = "term", .role = INPUT, .type = HANDLE},
    {.name = "head", .role = OUTPUT, .type = HANDLE},
    {.name = "arguments", .role = GROWING, .type = HANDLE, .link = 3},
    {.name = "capacity", .role = IMPLIED},
    {.name = "count", .role = IMPLIED},
    {0},
};

static termzip_status invoke_rule(termzip_grammar *grammar, Slot *s) {
    return termzip_rule(grammar, s[0].passed.as_u64, s[1].passed.as_pointer, s[2].passed.as_pointer, s[3].passed.as_pointer, s[4].passed.as_size, s[5].passed.as_pointer);
}
static const Parameter of_rule[] = {
    {.name = "expr", .role = INPUT, .type = HANDLE},
    {.name = "form", .role = OUTPUT, .type = INT},
    {.name = "head", .role = OUTPUT, .type = HANDLE},
    {.name = "children", .role = GROWING, .type = HANDLE, .link = 4},
    {.name = "capacity", .role = IMPLIED},
    {.name = "count", .role = IMPLIED},
    {0},
};

static termzip_status invoke_exponent(termzip_grammar *grammar, Slot *s) {
    return termzip_exponent(grammar, s[0].passed.as_u64, s[1].passed.as_pointer, s[2].passed.as_pointer);
}
static const Parameter of_exponent[] = {
    {.name = "power", .role = INPUT, .type = HANDLE},
    {.name = "exponent", .role = OUTPUT, .type = TEXT},
    {.name = "length", .role = IMPLIED},
    {0},
};

static termzip_status invoke_is_ground(termzip_grammar *grammar, Slot *s) {
    return termzip_is_ground(grammar, s[0].passed.as_u64, s[1].passed.as_pointer);
}
static const Parameter of_is_ground[] = {
    {.name = "expr", .role = INPUT, .type = HANDLE},
    {.name = "is_ground", .role = OUTPUT, .type = BOOL},
    {0},
};

static termzip_status invoke_is_plain(termzip_grammar *grammar, Slot *s) {
    return termzip_is_plain(grammar, s[0].passed.as_u64, s[1].passed.as_pointer);
}
static const Parameter of_is_plain[] = {
    {.name = "term", .role = INPUT, .type = HANDLE},
    {.name = "is_plain", .role = OUTPUT, .type = BOOL},
    {0},
};

static termzip_status invoke_size(termzip_grammar *grammar, Slot *s) {
    return termzip_size(grammar, s[0].passed.as_u64, s[1].passed.as_pointer, s[2].passed.as_pointer);
}
static const Parameter of_size[] = {
    {.name = "expr", .role = INPUT, .type = HANDLE},
    {.name = "size", .role = OUTPUT, .type = TEXT},
    {.name = "length", .role = IMPLIED},
    {0},
};

static termzip_status invoke_height(termzip_grammar *grammar, Slot *s) {
    return termzip_height(grammar, s[0].passed.as_u64, s[1].passed.as_pointer, s[2].passed.as_pointer);
}
static const Parameter of_height[] = {
    {.name = "expr", .role = INPUT, .type = HANDLE},
    {.name = "height", .role = OUTPUT, .type = TEXT},
    {.name = "length", .role = IMPLIED},
    {0},
};

static termzip_status invoke_occurs(termzip_grammar *grammar, Slot *s) {
    return termzip_occurs(grammar, s[0].passed.as_u64, s[1].passed.as_u64, s[2].passed.as_pointer);
}
static const Parameter of_occurs[] = {
    {.name = "head", .role = INPUT, .type = HANDLE},
    {.name = "expr", .role = INPUT, .type = HANDLE},
    {.name = "occurs", .role = OUTPUT, .type = BOOL},
    {0},
};

static termzip_status invoke_occurrences(termzip_grammar *grammar, Slot *s) {
    return termzip_occurrences(grammar, s[0].passed.as_u64, s[1].passed.as_u64, s[2].passed.as_pointer, s[3].passed.as_pointer);
}
static const Parameter of_occurrences[] = {
    {.name = "head", .role = INPUT, .type = HANDLE},
    {.name = "expr", .role = INPUT, .type = HANDLE},
    {.name = "count", .role = OUTPUT, .type = TEXT},
    {.name = "length", .role = IMPLIED},
    {0},
};

static termzip_status invoke_variables(termzip_grammar *grammar, Slot *s) {
    return termzip_variables(grammar, s[0].passed.as_u64, s[1].passed.as_pointer, s[2].passed.as_size, s[3].passed.as_pointer);
}
static const Parameter of_variables[] = {
    {.name = "expr", .role = INPUT, .type = HANDLE},
    {.name = "variables", .role = GROWING, .type = HANDLE, .link = 2},
    {.name = "capacity", .role = IMPLIED},
    {.name = "count", .role = IMPLIED},
    {0},
};

static termzip_status invoke_weighted_size(termzip_grammar *grammar, Slot *s) {
    return termzip_weighted_size(grammar, s[0].passed.as_u64, s[1].passed.as_weight_function, s[2].passed.as_pointer, s[3].passed.as_pointer, s[4].passed.as_pointer);
}
static const Parameter of_weighted_size[] = {
    {.name = "expr", .role = INPUT, .type = HANDLE},
    {.name = "weight", .role = INPUT, .type = WEIGHT_FUNCTION},
    {.name = "data", .role = IMPLIED},
    {.name = "size", .role = OUTPUT, .type = TEXT},
    {.name = "length", .role = IMPLIED},
    {0},
};

static termzip_status invoke_rules_and_depth(termzip_grammar *grammar, Slot *s) {
    return termzip_rules_and_depth(grammar, s[0].passed.as_u64, s[1].passed.as_pointer, s[2].passed.as_pointer);
}
static const Parameter of_rules_and_depth[] = {
    {.name = "expr", .role = INPUT, .type = HANDLE},
    {.name = "rules", .role = OUTPUT, .type = SIZE},
    {.name = "depth", .role = OUTPUT, .type = SIZE},
    {0},
};

static termzip_status invoke_subterm_at_path(termzip_grammar *grammar, Slot *s) {
    return termzip_subterm_at_path(grammar, s[0].passed.as_u64, s[1].passed.as_pointer, s[2].passed.as_size, s[3].passed.as_pointer);
}
static const Parameter of_subterm_at_path[] = {
    {.name = "term", .role = INPUT, .type = HANDLE},
    {.name = "path", .role = INPUTS, .type = SIZE, .link = 2},
    {.name = "path_length", .role = IMPLIED},
    {.name = "subterm", .role = OUTPUT, .type = HANDLE},
    {0},
};

static termzip_status invoke_subterm_at_index(termzip_grammar *grammar, Slot *s) {
    return termzip_subterm_at_index(grammar, s[0].passed.as_u64, s[1].passed.as_pointer, s[2].passed.as_size, s[3].passed.as_pointer);
}
static const Parameter of_subterm_at_index[] = {
    {.name = "term", .role = INPUT, .type = HANDLE},
    {.name = "index", .role = INPUT, .type = TEXT},
    {.name = "index_length", .role = IMPLIED},
    {.name = "subterm", .role = OUTPUT, .type = HANDLE},
    {0},
};

static termzip_status invoke_replace_at_path(termzip_grammar *grammar, Slot *s) {
    return termzip_replace_at_path(grammar, s[0].passed.as_u64, s[1].passed.as_pointer, s[2].passed.as_size, s[3].passed.as_u64, s[4].passed.as_pointer);
}
static const Parameter of_replace_at_path[] = {
    {.name = "term", .role = INPUT, .type = HANDLE},
    {.name = "path", .role = INPUTS, .type = SIZE, .link = 2},
    {.name = "path_length", .role = IMPLIED},
    {.name = "replacement", .role = INPUT, .type = HANDLE},
    {.name = "replaced", .role = OUTPUT, .type = HANDLE},
    {0},
};

static termzip_status invoke_replace_at_index(termzip_grammar *grammar, Slot *s) {
    return termzip_replace_at_index(grammar, s[0].passed.as_u64, s[1].passed.as_pointer, s[2].passed.as_size, s[3].passed.as_u64, s[4].passed.as_pointer);
}
static const Parameter of_replace_at_index[] = {
    {.name = "term", .role = INPUT, .type = HANDLE},
    {.name = "index", .role = INPUT, .type = TEXT},
    {.name = "index_length", .role = IMPLIED},
    {.name = "replacement", .role = INPUT, .type = HANDLE},
    {.name = "replaced", .role = OUTPUT, .type = HANDLE},
    {0},
};

static termzip_status invoke_context_at_path(termzip_grammar *grammar, Slot *s) {
    return termzip_context_at_path(grammar, s[0].passed.as_u64, s[1].passed.as_pointer, s[2].passed.as_size, s[3].passed.as_pointer);
}
static const Parameter of_context_at_path[] = {
    {.name = "term", .role = INPUT, .type = HANDLE},
    {.name = "path", .role = INPUTS, .type = SIZE, .link = 2},
    {.name = "path_length", .role = IMPLIED},
    {.name = "context", .role = OUTPUT, .type = HANDLE},
    {0},
};

static termzip_status invoke_context_at_index(termzip_grammar *grammar, Slot *s) {
    return termzip_context_at_index(grammar, s[0].passed.as_u64, s[1].passed.as_pointer, s[2].passed.as_size, s[3].passed.as_pointer);
}
static const Parameter of_context_at_index[] = {
    {.name = "term", .role = INPUT, .type = HANDLE},
    {.name = "index", .role = INPUT, .type = TEXT},
    {.name = "index_length", .role = IMPLIED},
    {.name = "context", .role = OUTPUT, .type = HANDLE},
    {0},
};

static termzip_status invoke_head_at_path(termzip_grammar *grammar, Slot *s) {
    return termzip_head_at_path(grammar, s[0].passed.as_u64, s[1].passed.as_pointer, s[2].passed.as_size, s[3].passed.as_pointer);
}
static const Parameter of_head_at_path[] = {
    {.name = "term", .role = INPUT, .type = HANDLE},
    {.name = "path", .role = INPUTS, .type = SIZE, .link = 2},
    {.name = "path_length", .role = IMPLIED},
    {.name = "head", .role = OUTPUT, .type = HANDLE},
    {0},
};

static termzip_status invoke_head_at_index(termzip_grammar *grammar, Slot *s) {
    return termzip_head_at_index(grammar, s[0].passed.as_u64, s[1].passed.as_pointer, s[2].passed.as_size, s[3].passed.as_pointer);
}
static const Parameter of_head_at_index[] = {
    {.name = "term", .role = INPUT, .type = HANDLE},
    {.name = "index", .role = INPUT, .type = TEXT},
    {.name = "index_length", .role = IMPLIED},
    {.name = "head", .role = OUTPUT, .type = HANDLE},
    {0},
};

static termzip_status invoke_path_to_index(termzip_grammar *grammar, Slot *s) {
    return termzip_path_to_index(grammar, s[0].passed.as_u64, s[1].passed.as_pointer, s[2].passed.as_size, s[3].passed.as_pointer, s[4].passed.as_pointer);
}
static const Parameter of_path_to_index[] = {
    {.name = "term", .role = INPUT, .type = HANDLE},
    {.name = "path", .role = INPUTS, .type = SIZE, .link = 2},
    {.name = "path_length", .role = IMPLIED},
    {.name = "index", .role = OUTPUT, .type = TEXT},
    {.name = "length", .role = IMPLIED},
    {0},
};

static termzip_status invoke_index_to_path(termzip_grammar *grammar, Slot *s) {
    return termzip_index_to_path(grammar, s[0].passed.as_u64, s[1].passed.as_pointer, s[2].passed.as_size, s[3].passed.as_pointer, s[4].passed.as_size, s[5].passed.as_pointer);
}
static const Parameter of_index_to_path[] = {
    {.name = "term", .role = INPUT, .type = HANDLE},
    {.name = "index", .role = INPUT, .type = TEXT},
    {.name = "index_length", .role = IMPLIED},
    {.name = "path", .role = GROWING, .type = SIZE, .link = 4},
    {.name = "capacity", .role = IMPLIED},
    {.name = "count", .role = IMPLIED},
    {0},
};

static termzip_status invoke_depth_at_index(termzip_grammar *grammar, Slot *s) {
    return termzip_depth_at_index(grammar, s[0].passed.as_u64, s[1].passed.as_pointer, s[2].passed.as_size, s[3].passed.as_pointer, s[4].passed.as_pointer);
}
static const Parameter of_depth_at_index[] = {
    {.name = "term", .role = INPUT, .type = HANDLE},
    {.name = "index", .role = INPUT, .type = TEXT},
    {.name = "index_length", .role = IMPLIED},
    {.name = "depth", .role = OUTPUT, .type = TEXT},
    {.name = "length", .role = IMPLIED},
    {0},
};

static termzip_status invoke_first_difference(termzip_grammar *grammar, Slot *s) {
    return termzip_first_difference(grammar, s[0].passed.as_u64, s[1].passed.as_u64, s[2].passed.as_pointer, s[3].passed.as_pointer, s[4].passed.as_pointer);
}
static const Parameter of_first_difference[] = {
    {.name = "left", .role = INPUT, .type = HANDLE},
    {.name = "right", .role = INPUT, .type = HANDLE},
    {.name = "differ", .role = OUTPUT, .type = BOOL},
    {.name = "index", .role = OUTPUT, .type = TEXT},
    {.name = "length", .role = IMPLIED},
    {0},
};

static termzip_status invoke_occurs_at_path(termzip_grammar *grammar, Slot *s) {
    return termzip_occurs_at_path(grammar, s[0].passed.as_u64, s[1].passed.as_u64, s[2].passed.as_pointer, s[3].passed.as_size, s[4].passed.as_pointer);
}
static const Parameter of_occurs_at_path[] = {
    {.name = "part", .role = INPUT, .type = HANDLE},
    {.name = "term", .role = INPUT, .type = HANDLE},
    {.name = "path", .role = INPUTS, .type = SIZE, .link = 3},
    {.name = "path_length", .role = IMPLIED},
    {.name = "occurs", .role = OUTPUT, .type = BOOL},
    {0},
};

static termzip_status invoke_occurs_at_index(termzip_grammar *grammar, Slot *s) {
    return termzip_occurs_at_index(grammar, s[0].passed.as_u64, s[1].passed.as_u64, s[2].passed.as_pointer, s[3].passed.as_size, s[4].passed.as_pointer);
}
static const Parameter of_occurs_at_index[] = {
    {.name = "part", .role = INPUT, .type = HANDLE},
    {.name = "term", .role = INPUT, .type = HANDLE},
    {.name = "index", .role = INPUT, .type = TEXT},
    {.name = "index_length", .role = IMPLIED},
    {.name = "occurs", .role = OUTPUT, .type = BOOL},
    {0},
};

static termzip_status invoke_hole_depth(termzip_grammar *grammar, Slot *s) {
    return termzip_hole_depth(grammar, s[0].passed.as_u64, s[1].passed.as_pointer, s[2].passed.as_pointer);
}
static const Parameter of_hole_depth[] = {
    {.name = "context", .role = INPUT, .type = HANDLE},
    {.name = "depth", .role = OUTPUT, .type = TEXT},
    {.name = "length", .role = IMPLIED},
    {0},
};

static termzip_status invoke_hole_path(termzip_grammar *grammar, Slot *s) {
    return termzip_hole_path(grammar, s[0].passed.as_u64, s[1].passed.as_pointer);
}
static const Parameter of_hole_path[] = {
    {.name = "context", .role = INPUT, .type = HANDLE},
    {.name = "path", .role = OUTPUT, .type = HANDLE},
    {0},
};

static termzip_status invoke_prefix(termzip_grammar *grammar, Slot *s) {
    return termzip_prefix(grammar, s[0].passed.as_u64, s[1].passed.as_pointer, s[2].passed.as_size, s[3].passed.as_pointer);
}
static const Parameter of_prefix[] = {
    {.name = "context", .role = INPUT, .type = HANDLE},
    {.name = "depth", .role = INPUT, .type = TEXT},
    {.name = "depth_length", .role = IMPLIED},
    {.name = "prefix", .role = OUTPUT, .type = HANDLE},
    {0},
};

static termzip_status invoke_suffix(termzip_grammar *grammar, Slot *s) {
    return termzip_suffix(grammar, s[0].passed.as_u64, s[1].passed.as_pointer, s[2].passed.as_size, s[3].passed.as_pointer);
}
static const Parameter of_suffix[] = {
    {.name = "context", .role = INPUT, .type = HANDLE},
    {.name = "depth", .role = INPUT, .type = TEXT},
    {.name = "depth_length", .role = IMPLIED},
    {.name = "suffix", .role = OUTPUT, .type = HANDLE},
    {0},
};

static termzip_status invoke_order_new(termzip_grammar *grammar, Slot *s) {
    return termzip_order_new(grammar, s[0].passed.as_int, s[1].passed.as_pointer);
}
static const Parameter of_order_new[] = {
    {.name = "kind", .role = INPUT, .type = INT},
    {.name = "order", .role = OUTPUT, .type = OBJECT, .object = &order_type},
    {0},
};

static termzip_status invoke_set_precedence(termzip_grammar *grammar, Slot *s) {
    return termzip_set_precedence(grammar, s[0].passed.as_pointer, s[1].passed.as_u64, s[2].passed.as_i64);
}
static const Parameter of_set_precedence[] = {
    {.name = "order", .role = CHANGED, .type = OBJECT, .object = &order_type},
    {.name = "symbol", .role = INPUT, .type = HANDLE},
    {.name = "rank", .role = INPUT, .type = I64},
    {0},
};

static termzip_status invoke_set_weight(termzip_grammar *grammar, Slot *s) {
    return termzip_set_weight(grammar, s[0].passed.as_pointer, s[1].passed.as_u64, s[2].passed.as_pointer, s[3].passed.as_size);
}
static const Parameter of_set_weight[] = {
    {.name = "order", .role = CHANGED, .type = OBJECT, .object = &order_type},
    {.name = "symbol", .role = INPUT, .type = HANDLE},
    {.name = "weight", .role = INPUT, .type = TEXT},
    {.name = "weight_length", .role = IMPLIED},
    {0},
};

static termzip_status invoke_compare(termzip_grammar *grammar, Slot *s) {
    return termzip_compare(grammar, s[0].passed.as_pointer, s[1].passed.as_pointer, s[2].passed.as_u64, s[3].passed.as_u32, s[4].passed.as_u64, s[5].passed.as_u32, s[6].passed.as_pointer);
}
static const Parameter of_compare[] = {
    {.name = "order", .role = INPUT, .type = OBJECT, .object = &order_type},
    {.name = "substitution", .role = INPUT, .type = OBJECT, .is_optional = true, .object = &substitution_type},
    {.name = "left", .role = INPUT, .type = BANKED},
    {.name = "left_bank", .role = IMPLIED},
    {.name = "right", .role = INPUT, .type = BANKED},
    {.name = "right_bank", .role = IMPLIED},
    {.name = "comparison", .role = OUTPUT, .type = INT},
    {0},
};

static termzip_status invoke_is_greater(termzip_grammar *grammar, Slot *s) {
    return termzip_is_greater(grammar, s[0].passed.as_pointer, s[1].passed.as_pointer, s[2].passed.as_u64, s[3].passed.as_u32, s[4].passed.as_u64, s[5].passed.as_u32, s[6].passed.as_pointer);
}
static const Parameter of_is_greater[] = {
    {.name = "order", .role = INPUT, .type = OBJECT, .object = &order_type},
    {.name = "substitution", .role = INPUT, .type = OBJECT, .is_optional = true, .object = &substitution_type},
    {.name = "left", .role = INPUT, .type = BANKED},
    {.name = "left_bank", .role = IMPLIED},
    {.name = "right", .role = INPUT, .type = BANKED},
    {.name = "right_bank", .role = IMPLIED},
    {.name = "is_greater", .role = OUTPUT, .type = BOOL},
    {0},
};

static termzip_status invoke_weight(termzip_grammar *grammar, Slot *s) {
    return termzip_weight(grammar, s[0].passed.as_pointer, s[1].passed.as_u64, s[2].passed.as_pointer, s[3].passed.as_pointer);
}
static const Parameter of_weight[] = {
    {.name = "order", .role = INPUT, .type = OBJECT, .object = &order_type},
    {.name = "expr", .role = INPUT, .type = HANDLE},
    {.name = "weight", .role = OUTPUT, .type = TEXT},
    {.name = "length", .role = IMPLIED},
    {0},
};

static termzip_status invoke_compare_weights(termzip_grammar *grammar, Slot *s) {
    return termzip_compare_weights(grammar, s[0].passed.as_pointer, s[1].passed.as_u64, s[2].passed.as_u64, s[3].passed.as_pointer);
}
static const Parameter of_compare_weights[] = {
    {.name = "order", .role = INPUT, .type = OBJECT, .object = &order_type},
    {.name = "left", .role = INPUT, .type = HANDLE},
    {.name = "right", .role = INPUT, .type = HANDLE},
    {.name = "comparison", .role = OUTPUT, .type = INT},
    {0},
};

static termzip_status invoke_compare_sizes(termzip_grammar *grammar, Slot *s) {
    return termzip_compare_sizes(grammar, s[0].passed.as_u64, s[1].passed.as_u64, s[2].passed.as_pointer);
}
static const Parameter of_compare_sizes[] = {
    {.name = "left", .role = INPUT, .type = HANDLE},
    {.name = "right", .role = INPUT, .type = HANDLE},
    {.name = "comparison", .role = OUTPUT, .type = INT},
    {0},
};

static termzip_status invoke_is_variant(termzip_grammar *grammar, Slot *s) {
    return termzip_is_variant(grammar, s[0].passed.as_u64, s[1].passed.as_u64, s[2].passed.as_pointer);
}
static const Parameter of_is_variant[] = {
    {.name = "left", .role = INPUT, .type = HANDLE},
    {.name = "right", .role = INPUT, .type = HANDLE},
    {.name = "is_variant", .role = OUTPUT, .type = BOOL},
    {0},
};

static termzip_status invoke_generalize(termzip_grammar *grammar, Slot *s) {
    return termzip_generalize(grammar, s[0].passed.as_u64, s[1].passed.as_u64, s[2].passed.as_pointer, s[3].passed.as_pointer, s[4].passed.as_pointer);
}
static const Parameter of_generalize[] = {
    {.name = "left", .role = INPUT, .type = HANDLE},
    {.name = "right", .role = INPUT, .type = HANDLE},
    {.name = "to_left", .role = CHANGED, .type = OBJECT, .is_optional = true, .object = &substitution_type},
    {.name = "to_right", .role = CHANGED, .type = OBJECT, .is_optional = true, .object = &substitution_type},
    {.name = "generalization", .role = OUTPUT, .type = HANDLE},
    {0},
};

static termzip_status invoke_index_new(termzip_grammar *grammar, Slot *s) {
    return termzip_index_new(grammar, s[0].passed.as_pointer);
}
static const Parameter of_index_new[] = {
    {.name = "index", .role = OUTPUT, .type = OBJECT, .object = &index_type},
    {0},
};

static termzip_status invoke_index_insert(termzip_grammar *grammar, Slot *s) {
    return termzip_index_insert(grammar, s[0].passed.as_pointer, s[1].passed.as_u64, s[2].passed.as_u64, s[3].passed.as_pointer);
}
static const Parameter of_index_insert[] = {
    {.name = "index", .role = CHANGED, .type = OBJECT, .object = &index_type},
    {.name = "term", .role = INPUT, .type = HANDLE},
    {.name = "word", .role = INPUT, .type = U64},
    {.name = "inserted", .role = OUTPUT, .type = BOOL, .is_optional = true},
    {0},
};

static termzip_status invoke_index_remove(termzip_grammar *grammar, Slot *s) {
    return termzip_index_remove(grammar, s[0].passed.as_pointer, s[1].passed.as_u64, s[2].passed.as_u64, s[3].passed.as_pointer);
}
static const Parameter of_index_remove[] = {
    {.name = "index", .role = CHANGED, .type = OBJECT, .object = &index_type},
    {.name = "term", .role = INPUT, .type = HANDLE},
    {.name = "word", .role = INPUT, .type = U64},
    {.name = "removed", .role = OUTPUT, .type = BOOL, .is_optional = true},
    {0},
};

static termzip_status invoke_index_count(termzip_grammar *grammar, Slot *s) {
    return termzip_index_count(grammar, s[0].passed.as_pointer, s[1].passed.as_pointer);
}
static const Parameter of_index_count[] = {
    {.name = "index", .role = INPUT, .type = OBJECT, .object = &index_type},
    {.name = "count", .role = OUTPUT, .type = SIZE},
    {0},
};

static termzip_status invoke_retrieval_new(termzip_grammar *grammar, Slot *s) {
    return termzip_retrieval_new(grammar, s[0].passed.as_pointer, s[1].passed.as_pointer);
}
static const Parameter of_retrieval_new[] = {
    {.name = "index", .role = INPUT, .type = OBJECT, .object = &index_type},
    {.name = "retrieval", .role = OUTPUT, .type = OBJECT, .object = &retrieval_type},
    {0},
};

static termzip_status invoke_retrieval_start(termzip_grammar *grammar, Slot *s) {
    return termzip_retrieval_start(grammar, s[0].passed.as_pointer, s[1].passed.as_int, s[2].passed.as_u64, s[3].passed.as_u32, s[4].passed.as_u32);
}
static const Parameter of_retrieval_start[] = {
    {.name = "retrieval", .role = CHANGED, .type = OBJECT, .object = &retrieval_type},
    {.name = "relation", .role = INPUT, .type = INT},
    {.name = "query", .role = INPUT, .type = BANKED},
    {.name = "query_bank", .role = IMPLIED},
    {.name = "entry_bank", .role = INPUT, .type = U32},
    {0},
};

static termzip_status invoke_retrieval_next(termzip_grammar *grammar, Slot *s) {
    return termzip_retrieval_next(grammar, s[0].passed.as_pointer, s[1].passed.as_pointer, s[2].passed.as_pointer, s[3].passed.as_pointer, s[4].passed.as_pointer);
}
static const Parameter of_retrieval_next[] = {
    {.name = "retrieval", .role = CHANGED, .type = OBJECT, .object = &retrieval_type},
    {.name = "substitution", .role = CHANGED, .type = OBJECT, .is_optional = true, .object = &substitution_type},
    {.name = "term", .role = OUTPUT, .type = HANDLE, .is_optional = true},
    {.name = "word", .role = OUTPUT, .type = U64, .is_optional = true},
    {.name = "found", .role = OUTPUT, .type = BOOL},
    {0},
};

static termzip_status invoke_follow_path(termzip_grammar *grammar, Slot *s) {
    return termzip_follow_path(grammar, s[0].passed.as_u64, s[1].passed.as_pointer, s[2].passed.as_size, s[3].passed.as_pointer, s[4].passed.as_pointer);
}
static const Parameter of_follow_path[] = {
    {.name = "term", .role = INPUT, .type = HANDLE},
    {.name = "path", .role = INPUTS, .type = SIZE, .link = 2},
    {.name = "path_length", .role = IMPLIED},
    {.name = "head", .role = OUTPUT, .type = HANDLE},
    {.name = "end", .role = OUTPUT, .type = INT},
    {0},
};

static termzip_status invoke_subsumes(termzip_grammar *grammar, Slot *s) {
    return termzip_subsumes(grammar, s[0].passed.as_pointer, s[1].passed.as_pointer, s[2].passed.as_pointer, s[3].passed.as_size, s[4].passed.as_pointer, s[5].passed.as_pointer, s[6].passed.as_size, s[7].passed.as_u64, s[8].passed.as_pointer);
}
static const Parameter of_subsumes[] = {
    {.name = "substitution", .role = CHANGED, .type = OBJECT, .is_optional = true, .object = &substitution_type},
    {.name = "general", .role = INPUTS, .type = HANDLE, .link = 3},
    {.name = "general_negated", .role = INPUTS, .type = BOOL, .is_optional = true, .link = 3},
    {.name = "general_count", .role = IMPLIED},
    {.name = "special", .role = INPUTS, .type = HANDLE, .link = 6},
    {.name = "special_negated", .role = INPUTS, .type = BOOL, .is_optional = true, .link = 6},
    {.name = "special_count", .role = IMPLIED},
    {.name = "equality", .role = INPUT, .type = HANDLE, .is_optional = true},
    {.name = "subsumes", .role = OUTPUT, .type = BOOL},
    {0},
};

static termzip_status invoke_system_new(termzip_grammar *grammar, Slot *s) {
    return termzip_system_new(grammar, s[0].passed.as_pointer, s[1].passed.as_pointer);
}
static const Parameter of_system_new[] = {
    {.name = "order", .role = INPUT, .type = OBJECT, .is_optional = true, .object = &order_type},
    {.name = "system", .role = OUTPUT, .type = OBJECT, .object = &system_type},
    {0},
};

static termzip_status invoke_system_add_rule(termzip_grammar *grammar, Slot *s) {
    return termzip_system_add_rule(grammar, s[0].passed.as_pointer, s[1].passed.as_u64, s[2].passed.as_u64, s[3].passed.as_u64);
}
static const Parameter of_system_add_rule[] = {
    {.name = "system", .role = CHANGED, .type = OBJECT, .object = &system_type},
    {.name = "left", .role = INPUT, .type = HANDLE},
    {.name = "right", .role = INPUT, .type = HANDLE},
    {.name = "word", .role = INPUT, .type = U64},
    {0},
};

static termzip_status invoke_system_add_equation(termzip_grammar *grammar, Slot *s) {
    return termzip_system_add_equation(grammar, s[0].passed.as_pointer, s[1].passed.as_u64, s[2].passed.as_u64, s[3].passed.as_u64);
}
static const Parameter of_system_add_equation[] = {
    {.name = "system", .role = CHANGED, .type = OBJECT, .object = &system_type},
    {.name = "left", .role = INPUT, .type = HANDLE},
    {.name = "right", .role = INPUT, .type = HANDLE},
    {.name = "word", .role = INPUT, .type = U64},
    {0},
};

static termzip_status invoke_system_remove(termzip_grammar *grammar, Slot *s) {
    return termzip_system_remove(grammar, s[0].passed.as_pointer, s[1].passed.as_u64, s[2].passed.as_pointer);
}
static const Parameter of_system_remove[] = {
    {.name = "system", .role = CHANGED, .type = OBJECT, .object = &system_type},
    {.name = "word", .role = INPUT, .type = U64},
    {.name = "removed", .role = OUTPUT, .type = BOOL, .is_optional = true},
    {0},
};

static termzip_status invoke_normalize(termzip_grammar *grammar, Slot *s) {
    return termzip_normalize(grammar, s[0].passed.as_pointer, s[1].passed.as_u64, s[2].passed.as_pointer);
}
static const Parameter of_normalize[] = {
    {.name = "system", .role = INPUT, .type = OBJECT, .object = &system_type},
    {.name = "term", .role = INPUT, .type = HANDLE},
    {.name = "normal_form", .role = OUTPUT, .type = HANDLE},
    {0},
};

static termzip_status invoke_normalize_traced(termzip_grammar *grammar, Slot *s) {
    return termzip_normalize_traced(grammar, s[0].passed.as_pointer, s[1].passed.as_u64, s[2].passed.as_pointer, s[3].passed.as_pointer, s[4].passed.as_size, s[5].passed.as_pointer);
}
static const Parameter of_normalize_traced[] = {
    {.name = "system", .role = INPUT, .type = OBJECT, .object = &system_type},
    {.name = "term", .role = INPUT, .type = HANDLE},
    {.name = "normal_form", .role = OUTPUT, .type = HANDLE},
    {.name = "words", .role = GROWING, .type = U64, .link = 4},
    {.name = "capacity", .role = IMPLIED},
    {.name = "count", .role = IMPLIED},
    {0},
};

static termzip_status invoke_is_normal(termzip_grammar *grammar, Slot *s) {
    return termzip_is_normal(grammar, s[0].passed.as_pointer, s[1].passed.as_u64, s[2].passed.as_pointer);
}
static const Parameter of_is_normal[] = {
    {.name = "system", .role = INPUT, .type = OBJECT, .object = &system_type},
    {.name = "term", .role = INPUT, .type = HANDLE},
    {.name = "is_normal", .role = OUTPUT, .type = BOOL},
    {0},
};

static termzip_status invoke_rewrite_step(termzip_grammar *grammar, Slot *s) {
    return termzip_rewrite_step(grammar, s[0].passed.as_pointer, s[1].passed.as_u64, s[2].passed.as_pointer, s[3].passed.as_pointer, s[4].passed.as_pointer, s[5].passed.as_pointer);
}
static const Parameter of_rewrite_step[] = {
    {.name = "system", .role = INPUT, .type = OBJECT, .object = &system_type},
    {.name = "term", .role = INPUT, .type = HANDLE},
    {.name = "result", .role = OUTPUT, .type = HANDLE},
    {.name = "word", .role = OUTPUT, .type = U64},
    {.name = "index", .role = OUTPUT, .type = TEXT},
    {.name = "index_length", .role = IMPLIED},
    {0},
};

static termzip_status invoke_template_new(termzip_grammar *grammar, Slot *s) {
    return termzip_template_new(grammar, s[0].passed.as_u64, s[1].passed.as_pointer, s[2].passed.as_size, s[3].passed.as_pointer);
}
static const Parameter of_template_new[] = {
    {.name = "body", .role = INPUT, .type = HANDLE},
    {.name = "parameters", .role = INPUTS, .type = HANDLE, .link = 2},
    {.name = "count", .role = IMPLIED},
    {.name = "rule", .role = OUTPUT, .type = OBJECT, .object = &template_type},
    {0},
};

static termzip_status invoke_template_arity(termzip_grammar *grammar, Slot *s) {
    return termzip_template_arity(grammar, s[0].passed.as_pointer, s[1].passed.as_pointer);
}
static const Parameter of_template_arity[] = {
    {.name = "rule", .role = INPUT, .type = OBJECT, .object = &template_type},
    {.name = "arity", .role = OUTPUT, .type = SIZE},
    {0},
};

static termzip_status invoke_template_call(termzip_grammar *grammar, Slot *s) {
    return termzip_template_call(grammar, s[0].passed.as_pointer, s[1].passed.as_pointer, s[2].passed.as_size, s[3].passed.as_pointer);
}
static const Parameter of_template_call[] = {
    {.name = "rule", .role = INPUT, .type = OBJECT, .object = &template_type},
    {.name = "arguments", .role = INPUTS, .type = HANDLE, .link = 2},
    {.name = "count", .role = IMPLIED},
    {.name = "result", .role = OUTPUT, .type = HANDLE},
    {0},
};

static termzip_status invoke_import_dag(termzip_grammar *grammar, Slot *s) {
    return termzip_import_dag(grammar, s[0].passed.as_pointer, s[1].passed.as_size, s[2].passed.as_pointer, s[3].passed.as_size, s[4].passed.as_pointer);
}
static const Parameter of_import_dag[] = {
    {.name = "heads", .role = INPUTS, .type = HANDLE, .link = 1},
    {.name = "head_count", .role = IMPLIED},
    {.name = "arguments", .role = INPUTS, .type = SIZE, .link = 3},
    {.name = "argument_count", .role = IMPLIED},
    {.name = "terms", .role = OUTPUTS, .type = HANDLE, .link = 1},
    {0},
};

static termzip_status invoke_export_dag(termzip_grammar *grammar, Slot *s) {
    return termzip_export_dag(grammar, s[0].passed.as_pointer, s[1].passed.as_size, s[2].passed.as_u64, s[3].passed.as_pointer, s[4].passed.as_pointer, s[5].passed.as_size, s[6].passed.as_pointer, s[7].passed.as_pointer, s[8].passed.as_size, s[9].passed.as_pointer);
}
static const Parameter of_export_dag[] = {
    {.name = "terms", .role = INPUTS, .type = HANDLE, .link = 1},
    {.name = "count", .role = IMPLIED},
    {.name = "limit", .role = INPUT, .type = U64},
    {.name = "roots", .role = OUTPUTS, .type = SIZE, .link = 1},
    {.name = "heads", .role = GROWING, .type = HANDLE, .link = 5},
    {.name = "head_capacity", .role = IMPLIED},
    {.name = "head_count", .role = IMPLIED},
    {.name = "arguments", .role = GROWING, .type = SIZE, .link = 8},
    {.name = "argument_capacity", .role = IMPLIED},
    {.name = "argument_count", .role = IMPLIED},
    {0},
};

static termzip_status invoke_minimal_dag(termzip_grammar *grammar, Slot *s) {
    return termzip_minimal_dag(grammar, s[0].passed.as_u64, s[1].passed.as_u64, s[2].passed.as_pointer);
}
static const Parameter of_minimal_dag[] = {
    {.name = "term", .role = INPUT, .type = HANDLE},
    {.name = "limit", .role = INPUT, .type = U64},
    {.name = "dag", .role = OUTPUT, .type = HANDLE},
    {0},
};

static termzip_status invoke_compress(termzip_grammar *grammar, Slot *s) {
    return termzip_compress(grammar, s[0].passed.as_u64, s[1].passed.as_pointer);
}
static const Parameter of_compress[] = {
    {.name = "term", .role = INPUT, .type = HANDLE},
    {.name = "compressed", .role = OUTPUT, .type = HANDLE},
    {0},
};

static termzip_status invoke_compress_all(termzip_grammar *grammar, Slot *s) {
    return termzip_compress_all(grammar, s[0].passed.as_pointer, s[1].passed.as_size, s[2].passed.as_progress_function, s[3].passed.as_pointer, s[4].passed.as_pointer);
}
static const Parameter of_compress_all[] = {
    {.name = "exprs", .role = INPUTS, .type = HANDLE, .link = 1},
    {.name = "count", .role = IMPLIED},
    {.name = "progress", .role = INPUT, .type = PROGRESS_FUNCTION, .is_optional = true},
    {.name = "data", .role = IMPLIED},
    {.name = "compressed", .role = OUTPUTS, .type = HANDLE, .link = 1},
    {0},
};

static termzip_status invoke_edges(termzip_grammar *grammar, Slot *s) {
    return termzip_edges(grammar, s[0].passed.as_pointer, s[1].passed.as_size, s[2].passed.as_pointer);
}
static const Parameter of_edges[] = {
    {.name = "exprs", .role = INPUTS, .type = HANDLE, .link = 1},
    {.name = "count", .role = IMPLIED},
    {.name = "edges", .role = OUTPUT, .type = U64},
    {0},
};

static termzip_status invoke_parse_term(termzip_grammar *grammar, Slot *s) {
    return termzip_parse_term(grammar, s[0].passed.as_pointer, s[1].passed.as_size, s[2].passed.as_pointer);
}
static const Parameter of_parse_term[] = {
    {.name = "text", .role = INPUT, .type = TEXT},
    {.name = "text_length", .role = IMPLIED},
    {.name = "term", .role = OUTPUT, .type = HANDLE},
    {0},
};

static termzip_status invoke_parse_context(termzip_grammar *grammar, Slot *s) {
    return termzip_parse_context(grammar, s[0].passed.as_pointer, s[1].passed.as_size, s[2].passed.as_pointer);
}
static const Parameter of_parse_context[] = {
    {.name = "text", .role = INPUT, .type = TEXT},
    {.name = "text_length", .role = IMPLIED},
    {.name = "context", .role = OUTPUT, .type = HANDLE},
    {0},
};

static termzip_status invoke_parse_expr(termzip_grammar *grammar, Slot *s) {
    return termzip_parse_expr(grammar, s[0].passed.as_pointer, s[1].passed.as_size, s[2].passed.as_pointer);
}
static const Parameter of_parse_expr[] = {
    {.name = "text", .role = INPUT, .type = TEXT},
    {.name = "text_length", .role = IMPLIED},
    {.name = "expr", .role = OUTPUT, .type = HANDLE},
    {0},
};

static termzip_status invoke_parse(termzip_grammar *grammar, Slot *s) {
    return termzip_parse(grammar, s[0].passed.as_pointer, s[1].passed.as_size, s[2].passed.as_pointer);
}
static const Parameter of_parse[] = {
    {.name = "text", .role = INPUT, .type = TEXT},
    {.name = "text_length", .role = IMPLIED},
    {.name = "document", .role = OUTPUT, .type = OBJECT, .object = &document_type},
    {0},
};

static termzip_status invoke_document_find(termzip_grammar *grammar, Slot *s) {
    return termzip_document_find(grammar, s[0].passed.as_pointer, s[1].passed.as_pointer, s[2].passed.as_size, s[3].passed.as_pointer);
}
static const Parameter of_document_find[] = {
    {.name = "document", .role = INPUT, .type = OBJECT, .object = &document_type},
    {.name = "name", .role = INPUT, .type = TEXT},
    {.name = "name_length", .role = IMPLIED},
    {.name = "expr", .role = OUTPUT, .type = HANDLE},
    {0},
};

static termzip_status invoke_document_rule_count(termzip_grammar *grammar, Slot *s) {
    return termzip_document_rule_count(grammar, s[0].passed.as_pointer, s[1].passed.as_pointer);
}
static const Parameter of_document_rule_count[] = {
    {.name = "document", .role = INPUT, .type = OBJECT, .object = &document_type},
    {.name = "count", .role = OUTPUT, .type = SIZE},
    {0},
};

static termzip_status invoke_document_rule_name(termzip_grammar *grammar, Slot *s) {
    return termzip_document_rule_name(grammar, s[0].passed.as_pointer, s[1].passed.as_size, s[2].passed.as_pointer, s[3].passed.as_pointer);
}
static const Parameter of_document_rule_name[] = {
    {.name = "document", .role = INPUT, .type = OBJECT, .object = &document_type},
    {.name = "index", .role = INPUT, .type = SIZE},
    {.name = "name", .role = OUTPUT, .type = TEXT},
    {.name = "length", .role = IMPLIED},
    {0},
};

static termzip_status invoke_document_find_template(termzip_grammar *grammar, Slot *s) {
    return termzip_document_find_template(grammar, s[0].passed.as_pointer, s[1].passed.as_pointer, s[2].passed.as_size, s[3].passed.as_pointer);
}
static const Parameter of_document_find_template[] = {
    {.name = "document", .role = INPUT, .type = OBJECT, .object = &document_type},
    {.name = "name", .role = INPUT, .type = TEXT},
    {.name = "name_length", .role = IMPLIED},
    {.name = "rule", .role = OUTPUT, .type = OBJECT, .object = &template_type},
    {0},
};

static termzip_status invoke_document_template_count(termzip_grammar *grammar, Slot *s) {
    return termzip_document_template_count(grammar, s[0].passed.as_pointer, s[1].passed.as_pointer);
}
static const Parameter of_document_template_count[] = {
    {.name = "document", .role = INPUT, .type = OBJECT, .object = &document_type},
    {.name = "count", .role = OUTPUT, .type = SIZE},
    {0},
};

static termzip_status invoke_document_template_name(termzip_grammar *grammar, Slot *s) {
    return termzip_document_template_name(grammar, s[0].passed.as_pointer, s[1].passed.as_size, s[2].passed.as_pointer, s[3].passed.as_pointer);
}
static const Parameter of_document_template_name[] = {
    {.name = "document", .role = INPUT, .type = OBJECT, .object = &document_type},
    {.name = "index", .role = INPUT, .type = SIZE},
    {.name = "name", .role = OUTPUT, .type = TEXT},
    {.name = "length", .role = IMPLIED},
    {0},
};

static termzip_status invoke_document_order(termzip_grammar *grammar, Slot *s) {
    return termzip_document_order(grammar, s[0].passed.as_pointer, s[1].passed.as_int, s[2].passed.as_pointer);
}
static const Parameter of_document_order[] = {
    {.name = "document", .role = INPUT, .type = OBJECT, .object = &document_type},
    {.name = "kind", .role = INPUT, .type = INT},
    {.name = "order", .role = OUTPUT, .type = OBJECT, .object = &order_type},
    {0},
};

static termzip_status invoke_document_system(termzip_grammar *grammar, Slot *s) {
    return termzip_document_system(grammar, s[0].passed.as_pointer, s[1].passed.as_pointer);
}
static const Parameter of_document_system[] = {
    {.name = "document", .role = INPUT, .type = OBJECT, .object = &document_type},
    {.name = "system", .role = OUTPUT, .type = OBJECT, .object = &system_type},
    {0},
};

static termzip_status invoke_document_rewrites(termzip_grammar *grammar, Slot *s) {
    return termzip_document_rewrites(grammar, s[0].passed.as_pointer, s[1].passed.as_pointer, s[2].passed.as_pointer, s[3].passed.as_pointer, s[4].passed.as_size, s[5].passed.as_pointer);
}
static const Parameter of_document_rewrites[] = {
    {.name = "document", .role = INPUT, .type = OBJECT, .object = &document_type},
    {.name = "lefts", .role = GROWING, .type = HANDLE, .link = 4},
    {.name = "rights", .role = GROWING, .type = HANDLE, .link = 4},
    {.name = "are_equations", .role = GROWING, .type = BOOL, .link = 4},
    {.name = "capacity", .role = IMPLIED},
    {.name = "count", .role = IMPLIED},
    {0},
};

static termzip_status invoke_document_query_count(termzip_grammar *grammar, Slot *s) {
    return termzip_document_query_count(grammar, s[0].passed.as_pointer, s[1].passed.as_pointer);
}
static const Parameter of_document_query_count[] = {
    {.name = "document", .role = INPUT, .type = OBJECT, .object = &document_type},
    {.name = "count", .role = OUTPUT, .type = SIZE},
    {0},
};

static termzip_status invoke_document_query(termzip_grammar *grammar, Slot *s) {
    return termzip_document_query(grammar, s[0].passed.as_pointer, s[1].passed.as_size, s[2].passed.as_pointer, s[3].passed.as_pointer);
}
static const Parameter of_document_query[] = {
    {.name = "document", .role = INPUT, .type = OBJECT, .object = &document_type},
    {.name = "index", .role = INPUT, .type = SIZE},
    {.name = "kind", .role = OUTPUT, .type = INT},
    {.name = "line", .role = OUTPUT, .type = SIZE, .is_optional = true},
    {0},
};

static termzip_status invoke_document_equations(termzip_grammar *grammar, Slot *s) {
    return termzip_document_equations(grammar, s[0].passed.as_pointer, s[1].passed.as_size, s[2].passed.as_pointer, s[3].passed.as_pointer, s[4].passed.as_size, s[5].passed.as_pointer);
}
static const Parameter of_document_equations[] = {
    {.name = "document", .role = INPUT, .type = OBJECT, .object = &document_type},
    {.name = "index", .role = INPUT, .type = SIZE},
    {.name = "lefts", .role = GROWING, .type = HANDLE, .link = 4},
    {.name = "rights", .role = GROWING, .type = HANDLE, .link = 4},
    {.name = "capacity", .role = IMPLIED},
    {.name = "count", .role = IMPLIED},
    {0},
};

static termzip_status invoke_document_is_anonymous(termzip_grammar *grammar, Slot *s) {
    return termzip_document_is_anonymous(grammar, s[0].passed.as_pointer, s[1].passed.as_u64, s[2].passed.as_pointer);
}
static const Parameter of_document_is_anonymous[] = {
    {.name = "document", .role = INPUT, .type = OBJECT, .object = &document_type},
    {.name = "head", .role = INPUT, .type = HANDLE},
    {.name = "is_anonymous", .role = OUTPUT, .type = BOOL},
    {0},
};

static termzip_status invoke_reuse_anonymous(termzip_grammar *grammar, Slot *s) {
    return termzip_reuse_anonymous(grammar, s[0].passed.as_u64);
}
static const Parameter of_reuse_anonymous[] = {
    {.name = "symbols", .role = INPUT, .type = U64},
    {0},
};

static termzip_status invoke_write(termzip_grammar *grammar, Slot *s) {
    return termzip_write(grammar, s[0].passed.as_u64, s[1].passed.as_pointer, s[2].passed.as_pointer);
}
static const Parameter of_write[] = {
    {.name = "expr", .role = INPUT, .type = HANDLE},
    {.name = "text", .role = OUTPUT, .type = TEXT},
    {.name = "length", .role = IMPLIED},
    {0},
};

static termzip_status invoke_write_expanded(termzip_grammar *grammar, Slot *s) {
    return termzip_write_expanded(grammar, s[0].passed.as_u64, s[1].passed.as_u64, s[2].passed.as_pointer, s[3].passed.as_pointer);
}
static const Parameter of_write_expanded[] = {
    {.name = "expr", .role = INPUT, .type = HANDLE},
    {.name = "max_bytes", .role = INPUT, .type = U64},
    {.name = "text", .role = OUTPUT, .type = TEXT},
    {.name = "length", .role = IMPLIED},
    {0},
};

static termzip_status invoke_write_rules(termzip_grammar *grammar, Slot *s) {
    return termzip_write_rules(grammar, s[0].passed.as_pointer, s[1].passed.as_pointer, s[2].passed.as_pointer, s[3].passed.as_size, s[4].passed.as_pointer, s[5].passed.as_pointer);
}
static const Parameter of_write_rules[] = {
    {.name = "names", .role = INPUTS, .type = TEXT, .link = 3},
    {.name = "name_lengths", .role = IMPLIED},
    {.name = "exprs", .role = INPUTS, .type = HANDLE, .link = 3},
    {.name = "count", .role = IMPLIED},
    {.name = "text", .role = OUTPUT, .type = TEXT},
    {.name = "length", .role = IMPLIED},
    {0},
};

static termzip_status invoke_write_listing(termzip_grammar *grammar, Slot *s) {
    return termzip_write_listing(grammar, s[0].passed.as_pointer, s[1].passed.as_pointer, s[2].passed.as_pointer, s[3].passed.as_size, s[4].passed.as_pointer, s[5].passed.as_size, s[6].passed.as_pointer, s[7].passed.as_pointer, s[8].passed.as_pointer);
}
static const Parameter of_write_listing[] = {
    {.name = "names", .role = INPUTS, .type = TEXT, .link = 3},
    {.name = "name_lengths", .role = IMPLIED},
    {.name = "exprs", .role = INPUTS, .type = HANDLE, .link = 3},
    {.name = "count", .role = IMPLIED},
    {.name = "values", .role = INPUTS, .type = HANDLE, .link = 5},
    {.name = "value_count", .role = IMPLIED},
    {.name = "starts", .role = OUTPUTS, .type = SIZE, .link = 5},
    {.name = "text", .role = OUTPUT, .type = TEXT},
    {.name = "length", .role = IMPLIED},
    {0},
};

static termzip_status invoke_write_dot(termzip_grammar *grammar, Slot *s) {
    return termzip_write_dot(grammar, s[0].passed.as_pointer, s[1].passed.as_pointer, s[2].passed.as_pointer, s[3].passed.as_size, s[4].passed.as_pointer, s[5].passed.as_pointer);
}
static const Parameter of_write_dot[] = {
    {.name = "names", .role = INPUTS, .type = TEXT, .link = 3},
    {.name = "name_lengths", .role = IMPLIED},
    {.name = "exprs", .role = INPUTS, .type = HANDLE, .link = 3},
    {.name = "count", .role = IMPLIED},
    {.name = "text", .role = OUTPUT, .type = TEXT},
    {.name = "length", .role = IMPLIED},
    {0},
};

static termzip_status invoke_statistic(termzip_grammar *grammar, Slot *s) {
    return termzip_statistic(grammar, s[0].passed.as_int, s[1].passed.as_pointer);
}
static const Parameter of_statistic[] = {
    {.name = "key", .role = INPUT, .type = INT},
    {.name = "value", .role = OUTPUT, .type = U64},
    {0},
};

Function functions[] = {
    {"make_spelled_symbol", invoke_make_spelled_symbol, of_make_spelled_symbol, {0}},
    {"make_constant", invoke_make_constant, of_make_constant, {0}},
    {"make_variable", invoke_make_variable, of_make_variable, {0}},
    {"make_named_variable", invoke_make_named_variable, of_make_named_variable, {0}},
    {"make_context_variable", invoke_make_context_variable, of_make_context_variable, {0}},
    {"make_named_context_variable", invoke_make_named_context_variable, of_make_named_context_variable, {0}},
    {"name", invoke_name, of_name, {0}},
    {"arity", invoke_arity, of_arity, {0}},
    {"spelling_of", invoke_spelling_of, of_spelling_of, {0}},
    {"variable_number", invoke_variable_number, of_variable_number, {0}},
    {"make_hole", invoke_make_hole, of_make_hole, {0}},
    {"plug", invoke_plug, of_plug, {0}},
    {"compose", invoke_compose, of_compose, {0}},
    {"power", invoke_power, of_power, {0}},
    {"substitution_new", invoke_substitution_new, of_substitution_new, {0}},
    {"mark", invoke_mark, of_mark, {0}},
    {"undo", invoke_undo, of_undo, {0}},
    {"bindings_since", invoke_bindings_since, of_bindings_since, {0}},
    {"lookup", invoke_lookup, of_lookup, {0}},
    {"lookup_context", invoke_lookup_context, of_lookup_context, {0}},
    {"bind", invoke_bind, of_bind, {0}},
    {"assign", invoke_assign, of_assign, {0}},
    {"assign_context", invoke_assign_context, of_assign_context, {0}},
    {"unify", invoke_unify, of_unify, {0}},
    {"unify_all", invoke_unify_all, of_unify_all, {0}},
    {"match", invoke_match, of_match, {0}},
    {"match_all", invoke_match_all, of_match_all, {0}},
    {"apply_all", invoke_apply_all, of_apply_all, {0}},
    {"renumbering_new", invoke_renumbering_new, of_renumbering_new, {0}},
    {"apply_renumbered", invoke_apply_renumbered, of_apply_renumbered, {0}},
    {"renumbering_restart", invoke_renumbering_restart, of_renumbering_restart, {0}},
    {"renumbering_next_number", invoke_renumbering_next_number, of_renumbering_next_number, {0}},
    {"match_contexts", invoke_match_contexts, of_match_contexts, {0}},
    {"count_matches", invoke_count_matches, of_count_matches, {0}},
    {"solutions_new", invoke_solutions_new, of_solutions_new, {0}},
    {"solutions_next", invoke_solutions_next, of_solutions_next, {0}},
    {"verify", invoke_verify, of_verify, {0}},
    {"joint_context", invoke_joint_context, of_joint_context, {0}},
    {"solved_forms_new", invoke_solved_forms_new, of_solved_forms_new, {0}},
    {"solved_forms_next", invoke_solved_forms_next, of_solved_forms_next, {0}},
    {"solved_form_entry_count", invoke_solved_form_entry_count, of_solved_form_entry_count, {0}},
    {"solved_form_entry", invoke_solved_form_entry, of_solved_form_entry, {0}},
    {"solved_form_solution_count", invoke_solved_form_solution_count, of_solved_form_solution_count, {0}},
    {"root", invoke_root, of_root, {0}},
    {"rule", invoke_rule, of_rule, {0}},
    {"exponent", invoke_exponent, of_exponent, {0}},
    {"is_ground", invoke_is_ground, of_is_ground, {0}},
    {"is_plain", invoke_is_plain, of_is_plain, {0}},
    {"size", invoke_size, of_size, {0}},
    {"height", invoke_height, of_height, {0}},
    {"occurs", invoke_occurs, of_occurs, {0}},
    {"occurrences", invoke_occurrences, of_occurrences, {0}},
    {"variables", invoke_variables, of_variables, {0}},
    {"weighted_size", invoke_weighted_size, of_weighted_size, {0}},
    {"rules_and_depth", invoke_rules_and_depth, of_rules_and_depth, {0}},
    {"subterm_at_path", invoke_subterm_at_path, of_subterm_at_path, {0}},
    {"subterm_at_index", invoke_subterm_at_index, of_subterm_at_index, {0}},
    {"replace_at_path", invoke_replace_at_path, of_replace_at_path, {0}},
    {"replace_at_index", invoke_replace_at_index, of_replace_at_index, {0}},
    {"context_at_path", invoke_context_at_path, of_context_at_path, {0}},
    {"context_at_index", invoke_context_at_index, of_context_at_index, {0}},
    {"head_at_path", invoke_head_at_path, of_head_at_path, {0}},
    {"head_at_index", invoke_head_at_index, of_head_at_index, {0}},
    {"path_to_index", invoke_path_to_index, of_path_to_index, {0}},
    {"index_to_path", invoke_index_to_path, of_index_to_path, {0}},
    {"depth_at_index", invoke_depth_at_index, of_depth_at_index, {0}},
    {"first_difference", invoke_first_difference, of_first_difference, {0}},
    {"occurs_at_path", invoke_occurs_at_path, of_occurs_at_path, {0}},
    {"occurs_at_index", invoke_occurs_at_index, of_occurs_at_index, {0}},
    {"hole_depth", invoke_hole_depth, of_hole_depth, {0}},
    {"hole_path", invoke_hole_path, of_hole_path, {0}},
    {"prefix", invoke_prefix, of_prefix, {0}},
    {"suffix", invoke_suffix, of_suffix, {0}},
    {"order_new", invoke_order_new, of_order_new, {0}},
    {"set_precedence", invoke_set_precedence, of_set_precedence, {0}},
    {"set_weight", invoke_set_weight, of_set_weight, {0}},
    {"compare", invoke_compare, of_compare, {0}},
    {"is_greater", invoke_is_greater, of_is_greater, {0}},
    {"weight", invoke_weight, of_weight, {0}},
    {"compare_weights", invoke_compare_weights, of_compare_weights, {0}},
    {"compare_sizes", invoke_compare_sizes, of_compare_sizes, {0}},
    {"is_variant", invoke_is_variant, of_is_variant, {0}},
    {"generalize", invoke_generalize, of_generalize, {0}},
    {"index_new", invoke_index_new, of_index_new, {0}},
    {"index_insert", invoke_index_insert, of_index_insert, {0}},
    {"index_remove", invoke_index_remove, of_index_remove, {0}},
    {"index_count", invoke_index_count, of_index_count, {0}},
    {"retrieval_new", invoke_retrieval_new, of_retrieval_new, {0}},
    {"retrieval_start", invoke_retrieval_start, of_retrieval_start, {0}},
    {"retrieval_next", invoke_retrieval_next, of_retrieval_next, {0}},
    {"follow_path", invoke_follow_path, of_follow_path, {0}},
    {"subsumes", invoke_subsumes, of_subsumes, {0}},
    {"system_new", invoke_system_new, of_system_new, {0}},
    {"system_add_rule", invoke_system_add_rule, of_system_add_rule, {0}},
    {"system_add_equation", invoke_system_add_equation, of_system_add_equation, {0}},
    {"system_remove", invoke_system_remove, of_system_remove, {0}},
    {"normalize", invoke_normalize, of_normalize, {0}},
    {"normalize_traced", invoke_normalize_traced, of_normalize_traced, {0}},
    {"is_normal", invoke_is_normal, of_is_normal, {0}},
    {"rewrite_step", invoke_rewrite_step, of_rewrite_step, {0}},
    {"template_new", invoke_template_new, of_template_new, {0}},
    {"template_arity", invoke_template_arity, of_template_arity, {0}},
    {"template_call", invoke_template_call, of_template_call, {0}},
    {"import_dag", invoke_import_dag, of_import_dag, {0}},
    {"export_dag", invoke_export_dag, of_export_dag, {0}},
    {"minimal_dag", invoke_minimal_dag, of_minimal_dag, {0}},
    {"compress", invoke_compress, of_compress, {0}},
    {"compress_all", invoke_compress_all, of_compress_all, {0}},
    {"edges", invoke_edges, of_edges, {0}},
    {"parse_term", invoke_parse_term, of_parse_term, {0}},
    {"parse_context", invoke_parse_context, of_parse_context, {0}},
    {"parse_expr", invoke_parse_expr, of_parse_expr, {0}},
    {"parse", invoke_parse, of_parse, {0}},
    {"document_find", invoke_document_find, of_document_find, {0}},
    {"document_rule_count", invoke_document_rule_count, of_document_rule_count, {0}},
    {"document_rule_name", invoke_document_rule_name, of_document_rule_name, {0}},
    {"document_find_template", invoke_document_find_template, of_document_find_template, {0}},
    {"document_template_count", invoke_document_template_count, of_document_template_count, {0}},
    {"document_template_name", invoke_document_template_name, of_document_template_name, {0}},
    {"document_order", invoke_document_order, of_document_order, {0}},
    {"document_system", invoke_document_system, of_document_system, {0}},
    {"document_rewrites", invoke_document_rewrites, of_document_rewrites, {0}},
    {"document_query_count", invoke_document_query_count, of_document_query_count, {0}},
    {"document_query", invoke_document_query, of_document_query, {0}},
    {"document_equations", invoke_document_equations, of_document_equations, {0}},
    {"document_is_anonymous", invoke_document_is_anonymous, of_document_is_anonymous, {0}},
    {"reuse_anonymous", invoke_reuse_anonymous, of_reuse_anonymous, {0}},
    {"write", invoke_write, of_write, {0}},
    {"write_expanded", invoke_write_expanded, of_write_expanded, {0}},
    {"write_rules", invoke_write_rules, of_write_rules, {0}},
    {"write_listing", invoke_write_listing, of_write_listing, {0}},
    {"write_dot", invoke_write_dot, of_write_dot, {0}},
    {"statistic", invoke_statistic, of_statistic, {0}},
    {0},
};

const Constant constants[] = {
    {"STEP_LIMIT", TERMZIP_STEP_LIMIT},
    {"TIME_LIMIT", TERMZIP_TIME_LIMIT},
    {"MEMORY_LIMIT", TERMZIP_MEMORY_LIMIT},
    {"OUT_OF_MEMORY", TERMZIP_OUT_OF_MEMORY},
    {"INTERRUPTED", TERMZIP_INTERRUPTED},
    {"BAD_HANDLE", TERMZIP_BAD_HANDLE},
    {"WRONG_KIND", TERMZIP_WRONG_KIND},
    {"WRONG_ARITY", TERMZIP_WRONG_ARITY},
    {"OUT_OF_RANGE", TERMZIP_OUT_OF_RANGE},
    {"TOO_LARGE", TERMZIP_TOO_LARGE},
    {"NOT_FIRST_ORDER", TERMZIP_NOT_FIRST_ORDER},
    {"MIXED_SUBSTITUTION", TERMZIP_MIXED_SUBSTITUTION},
    {"INVALID_ARGUMENT", TERMZIP_INVALID_ARGUMENT},
    {"SYNTAX_ERROR", TERMZIP_SYNTAX_ERROR},
    {"BAD_UTF8", TERMZIP_BAD_UTF8},
    {"OVERFLOW", TERMZIP_OVERFLOW},
    {"LOOP", TERMZIP_LOOP},
    {"NAME_CLASH", TERMZIP_NAME_CLASH},
    {"SPELLING_NATURAL", TERMZIP_SPELLING_NATURAL},
    {"SPELLING_QUOTED", TERMZIP_SPELLING_QUOTED},
    {"SPELLING_DISTINCT", TERMZIP_SPELLING_DISTINCT},
    {"FORM_VARIABLE", TERMZIP_FORM_VARIABLE},
    {"FORM_APPLICATION", TERMZIP_FORM_APPLICATION},
    {"FORM_PLUG", TERMZIP_FORM_PLUG},
    {"FORM_HOLE", TERMZIP_FORM_HOLE},
    {"FORM_CONTEXT_VARIABLE", TERMZIP_FORM_CONTEXT_VARIABLE},
    {"FORM_LAYER", TERMZIP_FORM_LAYER},
    {"FORM_COMPOSE", TERMZIP_FORM_COMPOSE},
    {"FORM_POWER", TERMZIP_FORM_POWER},
    {"LESS", TERMZIP_LESS},
    {"EQUAL", TERMZIP_EQUAL},
    {"GREATER", TERMZIP_GREATER},
    {"INCOMPARABLE", TERMZIP_INCOMPARABLE},
    {"ORDER_KBO", TERMZIP_ORDER_KBO},
    {"ORDER_LPO", TERMZIP_ORDER_LPO},
    {"PATH_AT_SYMBOL", TERMZIP_PATH_AT_SYMBOL},
    {"PATH_AT_VARIABLE", TERMZIP_PATH_AT_VARIABLE},
    {"PATH_BELOW_VARIABLE", TERMZIP_PATH_BELOW_VARIABLE},
    {"PATH_NOWHERE", TERMZIP_PATH_NOWHERE},
    {"RELATION_UNIFIABLE", TERMZIP_RELATION_UNIFIABLE},
    {"RELATION_GENERALIZATION", TERMZIP_RELATION_GENERALIZATION},
    {"RELATION_INSTANCE", TERMZIP_RELATION_INSTANCE},
    {"RELATION_VARIANT", TERMZIP_RELATION_VARIANT},
    {"QUERY_UNIFY", TERMZIP_QUERY_UNIFY},
    {"QUERY_MATCH", TERMZIP_QUERY_MATCH},
    {"QUERY_COUNT", TERMZIP_QUERY_COUNT},
    {"QUERY_EQUAL", TERMZIP_QUERY_EQUAL},
    {"QUERY_KBO", TERMZIP_QUERY_KBO},
    {"QUERY_LPO", TERMZIP_QUERY_LPO},
    {"QUERY_VARIANT", TERMZIP_QUERY_VARIANT},
    {"QUERY_GENERALIZE", TERMZIP_QUERY_GENERALIZE},
    {"QUERY_NORMALIZE", TERMZIP_QUERY_NORMALIZE},
    {"QUERY_JOIN", TERMZIP_QUERY_JOIN},
    {"STATISTIC_RULES", TERMZIP_STATISTIC_RULES},
    {"STATISTIC_SYMBOLS", TERMZIP_STATISTIC_SYMBOLS},
    {"STATISTIC_BYTES", TERMZIP_STATISTIC_BYTES},
    {"NO_LIMIT", TERMZIP_NO_LIMIT},
    {0},
};
