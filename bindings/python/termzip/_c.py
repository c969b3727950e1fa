"""The C ABI. Generated from termzip.h by bindings/python/declare.py."""

# ruff: noqa: E501
# fmt: off
from ctypes import (
    CFUNCTYPE,
    POINTER,
    c_bool,
    c_char_p,
    c_double,
    c_int,
    c_size_t,
    c_uint32,
    c_uint64,
    c_void_p,
)

from ._library import declare

OK = 0
STEP_LIMIT = 1
TIME_LIMIT = 2
MEMORY_LIMIT = 3
OUT_OF_MEMORY = 4
INTERRUPTED = 5
BAD_HANDLE = 7
WRONG_KIND = 8
WRONG_ARITY = 9
OUT_OF_RANGE = 10
TOO_LARGE = 11
NOT_FIRST_ORDER = 12
MIXED_SUBSTITUTION = 13
INVALID_ARGUMENT = 14
SYNTAX_ERROR = 15
BAD_UTF8 = 16
OVERFLOW = 17
BUFFER_TOO_SMALL = 18
INTERNAL_ERROR = 19
KIND_SYMBOL = 0
KIND_VARIABLE = 1
KIND_TERM = 2
KIND_CONTEXT_VARIABLE = 3
KIND_CONTEXT = 4
SPELLING_NATURAL = 0
SPELLING_QUOTED = 1
SPELLING_DISTINCT = 2
SOLVED_CONTEXTS = 2
FORM_VARIABLE = 0
FORM_APPLICATION = 1
FORM_PLUG = 2
FORM_HOLE = 3
FORM_CONTEXT_VARIABLE = 4
FORM_LAYER = 5
FORM_COMPOSE = 6
FORM_POWER = 7
QUERY_UNIFY = 0
QUERY_MATCH = 1
QUERY_COUNT = 2
QUERY_EQUAL = 3
STATISTIC_RULES = 0
STATISTIC_SYMBOLS = 1
STATISTIC_BYTES = 2
NO_LIMIT = 2**64 - 1
weight_function = CFUNCTYPE(c_uint64, c_void_p, c_uint64, c_int, c_uint64)
progress_function = CFUNCTYPE(None, c_void_p, c_double)
version = declare("termzip_version", c_char_p)
string_free = declare("termzip_string_free", None, c_void_p)
grammar_new = declare("termzip_grammar_new", c_int, POINTER(c_void_p))
grammar_free = declare("termzip_grammar_free", None, c_void_p)
error_message = declare("termzip_error_message", c_char_p, c_void_p)
error_line = declare("termzip_error_line", c_size_t, c_void_p)
error_column = declare("termzip_error_column", c_size_t, c_void_p)
kind_of = declare("termzip_kind_of", c_int, c_void_p, c_uint64, POINTER(c_int))
make_spelled_symbol = declare("termzip_make_spelled_symbol", c_int, c_void_p, c_char_p, c_size_t, c_size_t, c_int, POINTER(c_uint64))
make_constant = declare("termzip_make_constant", c_int, c_void_p, c_char_p, c_size_t, POINTER(c_uint64))
make_variable = declare("termzip_make_variable", c_int, c_void_p, c_uint32, POINTER(c_uint64))
make_named_variable = declare("termzip_make_named_variable", c_int, c_void_p, c_char_p, c_size_t, POINTER(c_uint64))
make_context_variable = declare("termzip_make_context_variable", c_int, c_void_p, c_uint32, POINTER(c_uint64))
make_named_context_variable = declare("termzip_make_named_context_variable", c_int, c_void_p, c_char_p, c_size_t, POINTER(c_uint64))
name = declare("termzip_name", c_int, c_void_p, c_uint64, POINTER(c_void_p), POINTER(c_size_t))
arity = declare("termzip_arity", c_int, c_void_p, c_uint64, POINTER(c_size_t))
spelling_of = declare("termzip_spelling_of", c_int, c_void_p, c_uint64, POINTER(c_int))
variable_number = declare("termzip_variable_number", c_int, c_void_p, c_uint64, POINTER(c_bool), POINTER(c_uint32))
make_term = declare("termzip_make_term", c_int, c_void_p, c_uint64, POINTER(c_uint64), c_size_t, POINTER(c_uint64))
make_hole = declare("termzip_make_hole", c_int, c_void_p, POINTER(c_uint64))
make_context = declare("termzip_make_context", c_int, c_void_p, c_uint64, POINTER(c_uint64), c_size_t, POINTER(c_uint64))
plug = declare("termzip_plug", c_int, c_void_p, c_uint64, c_uint64, POINTER(c_uint64))
compose = declare("termzip_compose", c_int, c_void_p, c_uint64, c_uint64, POINTER(c_uint64))
power = declare("termzip_power", c_int, c_void_p, c_uint64, c_char_p, c_size_t, POINTER(c_uint64))
substitution_new = declare("termzip_substitution_new", c_int, c_void_p, POINTER(c_void_p))
substitution_free = declare("termzip_substitution_free", None, c_void_p)
mark = declare("termzip_mark", c_int, c_void_p, c_void_p, POINTER(c_size_t))
undo = declare("termzip_undo", c_int, c_void_p, c_void_p, c_size_t)
binding = declare("termzip_binding", c_int, c_void_p, c_void_p, c_size_t, POINTER(c_uint64), POINTER(c_uint32), POINTER(c_uint64), POINTER(c_uint32))
lookup = declare("termzip_lookup", c_int, c_void_p, c_void_p, c_uint64, c_uint32, POINTER(c_uint64), POINTER(c_uint32))
lookup_context = declare("termzip_lookup_context", c_int, c_void_p, c_void_p, c_uint64, c_uint32, POINTER(c_uint64), POINTER(c_uint32))
bind = declare("termzip_bind", c_int, c_void_p, c_void_p, c_uint64, c_uint32, c_uint64, c_uint32, POINTER(c_bool))
assign = declare("termzip_assign", c_int, c_void_p, c_void_p, c_uint64, c_uint32, c_uint64, c_uint32)
assign_context = declare("termzip_assign_context", c_int, c_void_p, c_void_p, c_uint64, c_uint32, c_uint64, c_uint32)
unify = declare("termzip_unify", c_int, c_void_p, c_void_p, c_uint64, c_uint32, c_uint64, c_uint32, POINTER(c_bool))
unify_all = declare("termzip_unify_all", c_int, c_void_p, c_void_p, POINTER(c_uint64), POINTER(c_uint32), POINTER(c_uint64), POINTER(c_uint32), c_size_t, POINTER(c_bool))
match = declare("termzip_match", c_int, c_void_p, c_void_p, c_uint64, c_uint32, c_uint64, c_uint32, POINTER(c_bool))
match_all = declare("termzip_match_all", c_int, c_void_p, c_void_p, POINTER(c_uint64), POINTER(c_uint32), POINTER(c_uint64), POINTER(c_uint32), c_size_t, POINTER(c_bool))
apply = declare("termzip_apply", c_int, c_void_p, c_void_p, c_uint64, c_uint32, POINTER(c_uint64))
apply_all = declare("termzip_apply_all", c_int, c_void_p, c_void_p, POINTER(c_uint64), POINTER(c_uint32), c_size_t, POINTER(c_uint64))
apply_context = declare("termzip_apply_context", c_int, c_void_p, c_void_p, c_uint64, c_uint32, POINTER(c_uint64))
renumbering_new = declare("termzip_renumbering_new", c_int, c_void_p, POINTER(c_void_p))
renumbering_free = declare("termzip_renumbering_free", None, c_void_p)
apply_renumbered = declare("termzip_apply_renumbered", c_int, c_void_p, c_void_p, c_uint64, c_uint32, c_void_p, POINTER(c_uint64))
renumbering_restart = declare("termzip_renumbering_restart", c_int, c_void_p, c_void_p, c_uint32)
renumbering_next_number = declare("termzip_renumbering_next_number", c_int, c_void_p, c_void_p, POINTER(c_uint32))
match_contexts = declare("termzip_match_contexts", c_int, c_void_p, c_void_p, POINTER(c_uint64), POINTER(c_uint64), c_size_t, POINTER(c_bool))
count_matches = declare("termzip_count_matches", c_int, c_void_p, POINTER(c_uint64), POINTER(c_uint64), c_size_t, POINTER(c_void_p), POINTER(c_size_t))
solutions_new = declare("termzip_solutions_new", c_int, c_void_p, POINTER(c_uint64), POINTER(c_uint64), c_size_t, POINTER(c_void_p))
solutions_free = declare("termzip_solutions_free", None, c_void_p)
solutions_next = declare("termzip_solutions_next", c_int, c_void_p, c_void_p, c_void_p, POINTER(c_bool))
verify = declare("termzip_verify", c_int, c_void_p, c_void_p, POINTER(c_uint64), POINTER(c_uint64), c_size_t, POINTER(c_bool))
joint_context = declare("termzip_joint_context", c_int, c_void_p, c_uint64, c_uint64, c_char_p, c_size_t, POINTER(c_uint64))
solved_forms_new = declare("termzip_solved_forms_new", c_int, c_void_p, POINTER(c_uint64), POINTER(c_uint64), c_size_t, POINTER(c_void_p))
solved_forms_free = declare("termzip_solved_forms_free", None, c_void_p)
solved_forms_next = declare("termzip_solved_forms_next", c_int, c_void_p, c_void_p, POINTER(c_bool))
solved_form_entry_count = declare("termzip_solved_form_entry_count", c_int, c_void_p, c_void_p, POINTER(c_size_t))
solved_form_entry = declare("termzip_solved_form_entry", c_int, c_void_p, c_void_p, c_size_t, POINTER(c_uint64), POINTER(c_int), POINTER(c_uint64), POINTER(c_uint64))
solved_form_solution_count = declare("termzip_solved_form_solution_count", c_int, c_void_p, c_void_p, POINTER(c_void_p), POINTER(c_size_t))
root = declare("termzip_root", c_int, c_void_p, c_uint64, POINTER(c_uint64), POINTER(c_uint64), c_size_t, POINTER(c_size_t))
rule = declare("termzip_rule", c_int, c_void_p, c_uint64, POINTER(c_int), POINTER(c_uint64), POINTER(c_uint64), c_size_t, POINTER(c_size_t))
exponent = declare("termzip_exponent", c_int, c_void_p, c_uint64, POINTER(c_void_p), POINTER(c_size_t))
is_ground = declare("termzip_is_ground", c_int, c_void_p, c_uint64, POINTER(c_bool))
is_plain = declare("termzip_is_plain", c_int, c_void_p, c_uint64, POINTER(c_bool))
size = declare("termzip_size", c_int, c_void_p, c_uint64, POINTER(c_void_p), POINTER(c_size_t))
height = declare("termzip_height", c_int, c_void_p, c_uint64, POINTER(c_void_p), POINTER(c_size_t))
occurs = declare("termzip_occurs", c_int, c_void_p, c_uint64, c_uint64, POINTER(c_bool))
occurrences = declare("termzip_occurrences", c_int, c_void_p, c_uint64, c_uint64, POINTER(c_void_p), POINTER(c_size_t))
variables = declare("termzip_variables", c_int, c_void_p, c_uint64, POINTER(c_uint64), c_size_t, POINTER(c_size_t))
weighted_size = declare("termzip_weighted_size", c_int, c_void_p, c_uint64, weight_function, c_void_p, POINTER(c_void_p), POINTER(c_size_t))
rules_and_depth = declare("termzip_rules_and_depth", c_int, c_void_p, c_uint64, POINTER(c_size_t), POINTER(c_size_t))
subterm_at_path = declare("termzip_subterm_at_path", c_int, c_void_p, c_uint64, POINTER(c_size_t), c_size_t, POINTER(c_uint64))
subterm_at_index = declare("termzip_subterm_at_index", c_int, c_void_p, c_uint64, c_char_p, c_size_t, POINTER(c_uint64))
replace_at_path = declare("termzip_replace_at_path", c_int, c_void_p, c_uint64, POINTER(c_size_t), c_size_t, c_uint64, POINTER(c_uint64))
replace_at_index = declare("termzip_replace_at_index", c_int, c_void_p, c_uint64, c_char_p, c_size_t, c_uint64, POINTER(c_uint64))
context_at_path = declare("termzip_context_at_path", c_int, c_void_p, c_uint64, POINTER(c_size_t), c_size_t, POINTER(c_uint64))
context_at_index = declare("termzip_context_at_index", c_int, c_void_p, c_uint64, c_char_p, c_size_t, POINTER(c_uint64))
head_at_path = declare("termzip_head_at_path", c_int, c_void_p, c_uint64, POINTER(c_size_t), c_size_t, POINTER(c_uint64))
head_at_index = declare("termzip_head_at_index", c_int, c_void_p, c_uint64, c_char_p, c_size_t, POINTER(c_uint64))
path_to_index = declare("termzip_path_to_index", c_int, c_void_p, c_uint64, POINTER(c_size_t), c_size_t, POINTER(c_void_p), POINTER(c_size_t))
index_to_path = declare("termzip_index_to_path", c_int, c_void_p, c_uint64, c_char_p, c_size_t, POINTER(c_size_t), c_size_t, POINTER(c_size_t))
depth_at_index = declare("termzip_depth_at_index", c_int, c_void_p, c_uint64, c_char_p, c_size_t, POINTER(c_void_p), POINTER(c_size_t))
equal = declare("termzip_equal", c_int, c_void_p, c_uint64, c_uint64, POINTER(c_bool))
hash = declare("termzip_hash", c_int, c_void_p, c_uint64, POINTER(c_uint64))
first_difference = declare("termzip_first_difference", c_int, c_void_p, c_uint64, c_uint64, POINTER(c_bool), POINTER(c_void_p), POINTER(c_size_t))
occurs_at_path = declare("termzip_occurs_at_path", c_int, c_void_p, c_uint64, c_uint64, POINTER(c_size_t), c_size_t, POINTER(c_bool))
occurs_at_index = declare("termzip_occurs_at_index", c_int, c_void_p, c_uint64, c_uint64, c_char_p, c_size_t, POINTER(c_bool))
hole_depth = declare("termzip_hole_depth", c_int, c_void_p, c_uint64, POINTER(c_void_p), POINTER(c_size_t))
hole_path = declare("termzip_hole_path", c_int, c_void_p, c_uint64, POINTER(c_uint64))
prefix = declare("termzip_prefix", c_int, c_void_p, c_uint64, c_char_p, c_size_t, POINTER(c_uint64))
suffix = declare("termzip_suffix", c_int, c_void_p, c_uint64, c_char_p, c_size_t, POINTER(c_uint64))
import_dag = declare("termzip_import_dag", c_int, c_void_p, POINTER(c_uint64), c_size_t, POINTER(c_size_t), c_size_t, POINTER(c_uint64))
export_dag = declare("termzip_export_dag", c_int, c_void_p, POINTER(c_uint64), c_size_t, c_uint64, POINTER(c_size_t), POINTER(c_uint64), c_size_t, POINTER(c_size_t), POINTER(c_size_t), c_size_t, POINTER(c_size_t))
minimal_dag = declare("termzip_minimal_dag", c_int, c_void_p, c_uint64, c_uint64, POINTER(c_uint64))
compress = declare("termzip_compress", c_int, c_void_p, c_uint64, POINTER(c_uint64))
compress_all = declare("termzip_compress_all", c_int, c_void_p, POINTER(c_uint64), c_size_t, progress_function, c_void_p, POINTER(c_uint64))
edges = declare("termzip_edges", c_int, c_void_p, POINTER(c_uint64), c_size_t, POINTER(c_uint64))
parse_term = declare("termzip_parse_term", c_int, c_void_p, c_char_p, c_size_t, POINTER(c_uint64))
parse_context = declare("termzip_parse_context", c_int, c_void_p, c_char_p, c_size_t, POINTER(c_uint64))
parse = declare("termzip_parse", c_int, c_void_p, c_char_p, c_size_t, POINTER(c_void_p))
document_free = declare("termzip_document_free", None, c_void_p)
document_find = declare("termzip_document_find", c_int, c_void_p, c_void_p, c_char_p, c_size_t, POINTER(c_uint64))
document_rule_count = declare("termzip_document_rule_count", c_int, c_void_p, c_void_p, POINTER(c_size_t))
document_rule_name = declare("termzip_document_rule_name", c_int, c_void_p, c_void_p, c_size_t, POINTER(c_void_p), POINTER(c_size_t))
document_query_count = declare("termzip_document_query_count", c_int, c_void_p, c_void_p, POINTER(c_size_t))
document_query = declare("termzip_document_query", c_int, c_void_p, c_void_p, c_size_t, POINTER(c_int), POINTER(c_size_t))
document_equations = declare("termzip_document_equations", c_int, c_void_p, c_void_p, c_size_t, POINTER(c_uint64), POINTER(c_uint64), c_size_t, POINTER(c_size_t))
document_is_anonymous = declare("termzip_document_is_anonymous", c_int, c_void_p, c_void_p, c_uint64, POINTER(c_bool))
write = declare("termzip_write", c_int, c_void_p, c_uint64, POINTER(c_void_p), POINTER(c_size_t))
write_expanded = declare("termzip_write_expanded", c_int, c_void_p, c_uint64, c_uint64, POINTER(c_void_p), POINTER(c_size_t))
write_rules = declare("termzip_write_rules", c_int, c_void_p, POINTER(c_char_p), POINTER(c_size_t), POINTER(c_uint64), c_size_t, POINTER(c_void_p), POINTER(c_size_t))
write_listing = declare("termzip_write_listing", c_int, c_void_p, POINTER(c_char_p), POINTER(c_size_t), POINTER(c_uint64), c_size_t, POINTER(c_uint64), c_size_t, POINTER(c_size_t), POINTER(c_void_p), POINTER(c_size_t))
write_dot = declare("termzip_write_dot", c_int, c_void_p, POINTER(c_char_p), POINTER(c_size_t), POINTER(c_uint64), c_size_t, POINTER(c_void_p), POINTER(c_size_t))
retain = declare("termzip_retain", c_int, c_void_p, c_uint64)
release = declare("termzip_release", c_int, c_void_p, c_uint64)
collect = declare("termzip_collect", c_int, c_void_p, POINTER(c_size_t))
statistic = declare("termzip_statistic", c_int, c_void_p, c_int, POINTER(c_uint64))
set_step_limit = declare("termzip_set_step_limit", c_int, c_void_p, c_uint64)
set_time_limit = declare("termzip_set_time_limit", c_int, c_void_p, c_uint64)
set_memory_limit = declare("termzip_set_memory_limit", c_int, c_void_p, c_uint64)
interrupt_new = declare("termzip_interrupt_new", c_int, POINTER(c_void_p))
interrupt_free = declare("termzip_interrupt_free", None, c_void_p)
set_interrupt = declare("termzip_set_interrupt", c_int, c_void_p, c_void_p)
interrupt_trip = declare("termzip_interrupt_trip", None, c_void_p)
interrupt_clear = declare("termzip_interrupt_clear", None, c_void_p)
