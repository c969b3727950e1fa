/* The fixture for the calls that tests/c_misuse.rs writes from the header. */
#include "check.h"

enum { SLOTS = 12, SLOT_ITEMS = 8, UNTOUCHED = 0x5a };

/* A grammar with one valid value for each kind of parameter. */
typedef struct {
    termzip_grammar *grammar;
    termzip_symbol symbol, equality;
    termzip_term term, variable;
    termzip_context context, context_variable;
    termzip_substitution *unifier, *match, *to_left, *to_right;
    termzip_order *order;
    termzip_index *index;
    termzip_retrieval *retrieval;
    termzip_template *template;
    termzip_system *system;
    termzip_renumbering *renumbering;
    termzip_document *document;
    termzip_solutions *solutions;
    termzip_solved_forms *solved_forms;
    termzip_search *search;
    termzip_places *places;
} fixture;

static fixture own, foreign;
static termzip_term stale;
static uint64_t state_before;
static int failures;

/* Room for each result. */
static union {
    uint64_t items[SLOT_ITEMS];
    void *pointer;
} slots[SLOTS];

static void *slot(size_t position) { return &slots[position]; }

static uint64_t weigh(void *data, termzip_head head, termzip_kind kind, uint64_t word) {
    (void)data, (void)head, (void)kind;
    return word;
}

static void tear_down(fixture *old) {
    termzip_grammar_free(old->grammar);
    termzip_substitution_free(old->unifier);
    termzip_substitution_free(old->match);
    termzip_substitution_free(old->to_left);
    termzip_substitution_free(old->to_right);
    termzip_order_free(old->order);
    termzip_index_free(old->index);
    termzip_retrieval_free(old->retrieval);
    termzip_template_free(old->template);
    termzip_system_free(old->system);
    termzip_renumbering_free(old->renumbering);
    termzip_document_free(old->document);
    termzip_solutions_free(old->solutions);
    termzip_solved_forms_free(old->solved_forms);
    termzip_search_free(old->search);
    termzip_places_free(old->places);
}

static void set_up(fixture *fresh) {
    bool answer;
    tear_down(fresh);
    OK(termzip_grammar_new(&g));
    fresh->grammar = g;
    /* Its slot is taken again below. */
    stale = binary("f", constant("a"), constant("a"));
    OK(termzip_collect(g, NULL));
    fresh->symbol = symbol("s", 1);
    fresh->equality = symbol("eq", 2);
    fresh->term = term("s(a)");
    fresh->variable = variable("X");
    fresh->context = context("s^2");
    fresh->context_variable = context_variable("F");
    OK(termzip_retain(g, fresh->term));
    OK(termzip_substitution_new(g, &fresh->unifier));
    OK(termzip_bind(g, fresh->unifier, variable("Y"), 0, fresh->term, 0, &answer));
    OK(termzip_substitution_new(g, &fresh->match));
    OK(termzip_assign(g, fresh->match, variable("Y"), 0, fresh->term, 0));
    OK(termzip_substitution_new(g, &fresh->to_left));
    OK(termzip_substitution_new(g, &fresh->to_right));
    OK(termzip_order_new(g, TERMZIP_ORDER_KBO, &fresh->order));
    OK(termzip_index_new(g, &fresh->index));
    OK(termzip_index_insert(g, fresh->index, fresh->term, 1, NULL));
    OK(termzip_retrieval_new(g, fresh->index, &fresh->retrieval));
    OK(termzip_retrieval_start(g, fresh->retrieval, TERMZIP_RELATION_UNIFIABLE, fresh->term, 0, 0));
    OK(termzip_template_new(g, term("s(X)"), &fresh->variable, 1, &fresh->template));
    OK(termzip_system_new(g, fresh->order, &fresh->system));
    OK(termzip_system_add_rule(g, fresh->system, fresh->term, term("s(b)"), 1));
    OK(termzip_renumbering_new(g, &fresh->renumbering));
    OK(termzip_parse(g, "@t := a. @r(X) := X. match X = @t. rewrite b -> a.", AUTO, &fresh->document));
    OK(termzip_solutions_new(g, &fresh->variable, &fresh->term, 1, &fresh->solutions));
    OK(termzip_solved_forms_new(g, &fresh->variable, &fresh->term, 1, &fresh->solved_forms));
    OK(termzip_solved_forms_next(g, fresh->solved_forms, &answer));
    termzip_term pattern = term("F(X)");
    OK(termzip_search_new(g, &pattern, &fresh->term, 1, &fresh->search));
    OK(termzip_search_mark(g, fresh->search, 0, NULL, 0));
    OK(termzip_places_new(g, fresh->search, &fresh->places));
}

/* Changes with whatever a failed call might leave behind. */
static uint64_t state(void) {
    size_t unified, matched, entries;
    uint32_t next;
    OK(termzip_mark(g, own.unifier, &unified));
    OK(termzip_mark(g, own.match, &matched));
    OK(termzip_renumbering_next_number(g, own.renumbering, &next));
    OK(termzip_index_count(g, own.index, &entries));
    return population() << 32 | entries << 24 | unified << 16 | matched << 8 | next;
}

static void prepare(void) {
    if (foreign.grammar == NULL)
        set_up(&foreign);
    set_up(&own);
    memset(slots, UNTOUCHED, sizeof slots);
    state_before = state();
}

static const char *fault_of_refusal(termzip_status status, const char *parameter) {
    for (size_t i = 0; i < sizeof slots; i++)
        if (((unsigned char *)slots)[i] != UNTOUCHED)
            return "it wrote a result";
    if (state() != state_before)
        return "it changed the grammar or an object";
    if (strcmp(parameter, "grammar") == 0)
        return NULL;
    if (status == TERMZIP_NULL_ARGUMENT || status == TERMZIP_BAD_UTF8)
        return error_mentions(parameter) ? NULL : "its message does not name the parameter";
    return *termzip_error_message(g) ? NULL : "it left no message";
}

static void judge(termzip_status expected, const char *parameter, termzip_status status,
                  const char *call) {
    const char *fault = status != expected     ? termzip_status_name(status)
                        : status != TERMZIP_OK ? fault_of_refusal(status, parameter)
                                               : NULL;
    if (fault != NULL) {
        fprintf(stderr, "%s: expected %s, but %s\n", call, termzip_status_name(expected), fault);
        failures++;
    }
    /* The caller goes on to free the results. */
    if (expected == TERMZIP_OK && status != TERMZIP_OK)
        memset(slots, 0, sizeof slots);
}

#define EXPECT(status, parameter, call) (prepare(), judge(status, parameter, call, #call))

static int finish(void) {
    tear_down(&own);
    tear_down(&foreign);
    return failures > 0;
}
