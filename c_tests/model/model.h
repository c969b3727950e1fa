/* What the parts of the model-based tester share. main.c has the overview. */
#ifndef MODEL_H
#define MODEL_H

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "orders.h"

#define AUTO TERMZIP_AUTO_LENGTH
#define COUNT(array) (sizeof(array) / sizeof *(array))
#define ANY_OF(array) (array)[below(COUNT(array))]

/* ---- main.c ---- */

/* The grammar under test, and another one. */
extern termzip_grammar *g, *foreign;
/* Whether this run makes objects that keep rules of their own choosing, such as rewrite systems.
 * If not, the model knows exactly what survives a collection. */
extern bool has_hoarders;
/* The latest call under hazards, for the report of a failure. */
extern const char *latest_call;

void fail(const char *what, const char *file, int line);
#define CHECK(condition) ((condition) ? (void)0 : fail(#condition, __FILE__, __LINE__))
/* A call without hazards. */
#define OK(call) CHECK((call) == TERMZIP_OK)

/* For the report of a failure in this step: a line more, or the terms of the coming calls. */
void note(const char *line);
void note_terms(tree left, tree right);

/* Jumps to the next step. So a step changes the model only right after a call has succeeded. */
void abandon(void);

/* ---- random.c ---- */

typedef enum { GROUND, FIRST_ORDER, ANY_ORDER } flavour;

void seed_random(uint64_t seed);
size_t below(size_t bound);
bool one_in(size_t chances);
uint32_t random_bank(void);
head *random_symbol(size_t least_arity);
head *random_variable(termzip_kind kind);
head *random_head(void);
tree random_tree(size_t size, flavour allowed);
tree random_context(size_t size, flavour allowed);
/* Small or large, bushy or with a long spine that repeats. */
tree random_term(flavour allowed);
/* `term` with a few subterms changed, mostly to variables. */
tree mutate(tree term);
/* `term` with a few heads changed and subterms swapped, so that its size stays. */
tree rearrange(tree term);
/* Mostly one to one. */
tree rename_variables(tree term);

/* ---- allocator.c ---- */

/* Runs `event` at allocation number `index` from now. It says whether that one is to fail. */
void at_allocation(size_t index, bool (*event)(void));
bool can_fail_allocations(void);
/* An event that fails its allocation. */
bool refuse(void);
/* Refuses each allocation that would take the live bytes past `most`, and then runs `event`. */
void limit_heap(long most, bool (*event)(void));
/* Both stay 0 where allocations cannot be failed. */
long live_allocations(void), live_bytes(void);

/* ---- hazards.c ---- */

enum { STATUSES = TERMZIP_NAME_CLASH + 1 };

/* Where calls put their results, so that a failure can be seen to write none. */
extern struct results {
    uint64_t handle, other, number, handles[MOST_ARGUMENTS];
    size_t count, length, sizes[MOST_ARGUMENTS];
    uint32_t bank, value_bank;
    bool answer;
    char *text;
    termzip_form form;
    termzip_spelling spelling;
    termzip_query_kind query;
    termzip_comparison comparison;
    termzip_path_end end;
    termzip_order *order;
    termzip_index *index;
    termzip_retrieval *retrieval;
    termzip_template *rule;
    termzip_system *system;
    termzip_substitution *substitution;
    termzip_renumbering *renumbering;
    termzip_document *document;
    termzip_solutions *solutions;
    termzip_solved_forms *forms;
    termzip_search *search;
    termzip_places *places;
} out;

extern termzip_interrupt *token;
extern termzip_status status;
/* The grammar's rules before the latest call. */
extern uint64_t rules_before;
/* How many calls ended with each status. */
extern unsigned long tally[STATUSES];

/* Set by a step on big numbers, until it ends: an allocation is to fail only if the heap is full.
 * Their arithmetic first asks for room, and then relies on having it. */
extern bool spares_allocations;

void choose_hazard(const char *call);
void arm_hazard(void);
bool must_repeat(void);
/* Repeats a call under hazards until none stops it. Then `status` says how it ended. */
#define TRY(call)                \
    do {                         \
        choose_hazard(#call);    \
        do {                     \
            arm_hazard();        \
            status = (call);     \
        } while (must_repeat()); \
    } while (0)
#define EXPECT(expected, call)       \
    do {                             \
        TRY(call);                   \
        CHECK(status == (expected)); \
    } while (0)
#define MUST(call) EXPECT(TERMZIP_OK, call)

/* Has the library check its own invariants, if the command line asks for it. Only a debug build
 * can, and it prints what is broken. */
extern bool checks_invariants;
void check_invariants(void);

uint64_t statistic(int key);
/* That the latest call added no rule or symbol, and changed no object. */
void check_unchanged(void);
/* These free `out.text`. The first gives a copy that needs no freeing. */
char *take_text(void);
void check_text(const char *expected);
void check_decimal(uint64_t expected);

/* ---- handles.c ---- */

termzip_head handle_of(head *wanted);
head *head_of(termzip_head handle);
/* Makes a term or context in the library, cut into rules at random. */
termzip_expr build(tree whole);
/* Reads one back, rule by rule. */
tree expand(termzip_expr expr);

/* ---- pool.c ---- */

/* A handle that the tester holds, and what it must stand for. */
typedef struct {
    termzip_expr handle;
    tree tree;
    size_t retained;
    uint64_t word;
} entry;

extern entry pool[32];

/* Checks that `handle` stands for `expected`, and keeps it for later steps. */
entry adopt(termzip_expr handle, tree expected);
entry fresh(tree whole);
entry any_term(void), any_first_order_term(void), any_context(void), any_expr(void);
/* Abandons the step if no text can hold it. */
entry writable(entry any);
/* An entry of the pool, to change. */
entry *held_entry(void);

/* ---- facts.c ---- */

/* Checks what the library may remember about a handle. */
void check_facts(termzip_expr handle, tree whole);
/* Makes a few vast terms and contexts, and checks their facts. It makes no call under hazards. */
void fill_freed_slots(void);
void forget_hashes(void);

/* ---- The objects, which the files of their steps keep ---- */

typedef struct {
    termzip_substitution *object;
    bindings model;
} substitution;

extern substitution substitutions[3];

typedef struct {
    bindings after;
    bool is_mixed, is_second_order, is_solved;
} prediction;

prediction predict(const bindings *before, bool is_match, const tree *lefts, const tree *rights,
                   size_t count);
void check_same_start(const bindings *found, const bindings *expected, size_t count);
substitution *any_substitution(void);
/* Takes the library's bindings over into the model. */
void read_bindings(substitution *changed, bool is_match);
/* read_bindings() after a call that kept the first `kept`, and should have made `expected`. */
void take_bindings(substitution *changed, const bindings *expected, size_t kept);
void undo(substitution *chosen, size_t mark);
void check_substitutions(void);

typedef struct {
    termzip_order *object;
    term_order model;
} order;

/* Each is NULL until it is needed. */
extern order *orders[2];

order *any_order(void);
/* Compares two random terms in it. */
void check_comparison(const order *chosen);
/* Takes a step with a system that has one rule or equation, under the word 0. */
void check_system_of_one(termzip_system *object, const term_order *kbo, tree left, tree right,
                         bool is_equation);
void free_orders(void);

void check_renumberings(void), check_index(void);
void free_index(void), free_templates(void), free_settings(void), free_systems(void);
void free_substitutions(void), free_renumberings(void), free_documents(void), free_iterators(void);
bool has_iterators(void);
/* Calls `keep` for each handle that a document or the index holds. */
void visit_documents(void (*keep)(termzip_expr)), visit_index(void (*keep)(termzip_expr));
termzip_expr stale_handle(void);
void forget_stale_handles(void);

/* ---- The steps ---- */

void step_make_head(void), step_make_term(void), step_make_context(void), step_combine(void);
void step_import_dag(void), step_export_dag(void), step_compress(void);
void step_root(void), step_measure(void), step_compare(void);
void step_position(void), step_outside(void), step_cut(void);
void step_solve(void), step_bind(void), step_undo(void), step_lookup(void);
void step_apply(void), step_renumber(void);
void step_retain(void), step_words(void), step_collect(void);
void step_parse(void), step_parse_garbled(void), step_write(void), step_document(void);
void step_match_contexts(void), step_solutions(void), step_solved_forms(void);
void step_joint_context(void), step_search(void), step_places(void);
void step_set_order(void), step_weigh(void), step_order(void);
void step_variant(void), step_generalize(void);
void step_change_index(void), step_retrieve(void), step_retrieve_bindings(void);
void step_follow_path(void), step_subsume(void), step_template(void);
void step_settings(void), step_anonymous(void);
void step_change_system(void), step_rewrite(void), step_normalize(void);
void step_huge(void), step_facts(void), step_misuse(void);

#endif
