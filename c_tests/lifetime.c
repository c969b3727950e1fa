/* Versions, statuses, objects, reclaiming, limits and interrupts. */
#include <signal.h>

#include "check.h"

/* A list of `length` rules, none of which is shared. */
static termzip_term list(int length, termzip_term end) {
    termzip_term a = constant("a");
    while (length-- > 0)
        end = binary("f", a, end);
    return end;
}

static void versions_and_statuses_have_names(void) {
    CHECK(strcmp(termzip_version(), TERMZIP_VERSION) == 0);
    CHECK(termzip_version_number() == TERMZIP_VERSION_NUMBER);
#define STATUS(number, name, is_limit)                                         \
    CHECK(name == number && strcmp(termzip_status_name(number), #name) == 0 && \
          termzip_status_is_limit(number) == is_limit)
    STATUS(0, TERMZIP_OK, false);
    STATUS(1, TERMZIP_STEP_LIMIT, true);
    STATUS(2, TERMZIP_TIME_LIMIT, true);
    STATUS(3, TERMZIP_MEMORY_LIMIT, true);
    STATUS(4, TERMZIP_OUT_OF_MEMORY, true);
    STATUS(5, TERMZIP_INTERRUPTED, true);
    STATUS(6, TERMZIP_NULL_ARGUMENT, false);
    STATUS(7, TERMZIP_BAD_HANDLE, false);
    STATUS(8, TERMZIP_WRONG_KIND, false);
    STATUS(9, TERMZIP_WRONG_ARITY, false);
    STATUS(10, TERMZIP_OUT_OF_RANGE, false);
    STATUS(11, TERMZIP_TOO_LARGE, false);
    STATUS(12, TERMZIP_NOT_FIRST_ORDER, false);
    STATUS(13, TERMZIP_MIXED_SUBSTITUTION, false);
    STATUS(14, TERMZIP_INVALID_ARGUMENT, false);
    STATUS(15, TERMZIP_SYNTAX_ERROR, false);
    STATUS(16, TERMZIP_BAD_UTF8, false);
    STATUS(17, TERMZIP_OVERFLOW, false);
    STATUS(18, TERMZIP_BUFFER_TOO_SMALL, false);
    STATUS(19, TERMZIP_INTERNAL_ERROR, false);
    STATUS(20, TERMZIP_LOOP, false);
    STATUS(21, TERMZIP_NAME_CLASH, false);
    CHECK(strcmp(termzip_status_name(-1), "unknown status") == 0);
    CHECK(strcmp(termzip_status_name(1000), "unknown status") == 0);
}

static void calls_without_a_grammar_survive_null(void) {
    CHECK(termzip_grammar_new(NULL) == TERMZIP_NULL_ARGUMENT);
    CHECK(termzip_interrupt_new(NULL) == TERMZIP_NULL_ARGUMENT);
    CHECK(strstr(termzip_error_message(NULL), "NULL") != NULL);
    CHECK(termzip_error_line(NULL) == 0 && termzip_error_column(NULL) == 0);
    CHECK(!termzip_interrupt_is_tripped(NULL));
    termzip_interrupt_trip(NULL);
    termzip_interrupt_clear(NULL);
    termzip_interrupt_free(NULL);
    termzip_grammar_free(NULL);
    termzip_string_free(NULL);
    termzip_substitution_free(NULL);
    termzip_renumbering_free(NULL);
    termzip_document_free(NULL);
    termzip_solutions_free(NULL);
    termzip_solved_forms_free(NULL);
}

static void a_message_outlasts_successes(void) {
    CHECK(*termzip_error_message(g) == '\0');
    CHECK(termzip_release(g, constant("a")) == TERMZIP_INVALID_ARGUMENT);
    constant("b");
    CHECK(error_mentions("not retained"));
}

static void only_roots_survive_a_collection(void) {
    termzip_term kept = list(10, constant("b")), lost = list(20, constant("c"));
    termzip_term held = list(30, constant("d"));
    termzip_substitution *substitution;
    size_t reclaimed;
    uint64_t word;
    OK(termzip_retain(g, kept));
    OK(termzip_retain(g, kept));
    OK(termzip_release(g, kept));
    OK(termzip_set_user_word(g, kept, UINT64_MAX));
    OK(termzip_set_user_word(g, lost, 2));
    OK(termzip_set_symbol_word(g, symbol("f", 2), 3));
    OK(termzip_substitution_new(g, &substitution));
    OK(termzip_assign(g, substitution, variable("X"), 0, held, 0));
    OK(termzip_collect(g, &reclaimed));
    CHECK(reclaimed == 20 && kept == list(10, constant("b")) && held == list(30, constant("d")));

    OK(termzip_user_word(g, kept, &word));
    CHECK(word == UINT64_MAX);
    OK(termzip_symbol_word(g, symbol("f", 2), &word));
    CHECK(word == 3);
    OK(termzip_user_word(g, list(20, constant("c")), &word));
    CHECK(word == 0);
    REFUSED(TERMZIP_BAD_HANDLE, termzip_user_word(g, lost, &word));

    OK(termzip_release(g, kept));
    termzip_substitution_free(substitution);
    OK(termzip_collect(g, &reclaimed));
    CHECK(reclaimed == 60 && statistic(TERMZIP_STATISTIC_RULES) == 5);
}

/* Unifies two long lists, and checks that only success binds their variable. */
static termzip_status long_call(void (*set_limit)(void)) {
    termzip_term left = list(50000, variable("X")), right = term("@c := f(a, [.]). @c^50001(b)");
    termzip_substitution *substitution;
    uint64_t before = population();
    bool unified = false;
    size_t bindings;
    OK(termzip_substitution_new(g, &substitution));
    set_limit();
    termzip_status status = termzip_unify(g, substitution, left, 0, right, 0, &unified);
    OK(termzip_mark(g, substitution, &bindings));
    CHECK(status == TERMZIP_OK ? unified && bindings == 1
                               : !unified && bindings == 0 && population() == before);
    termzip_substitution_free(substitution);
    OK(termzip_set_step_limit(g, TERMZIP_NO_LIMIT));
    OK(termzip_set_time_limit(g, TERMZIP_NO_LIMIT));
    OK(termzip_set_memory_limit(g, TERMZIP_NO_LIMIT));
    OK(termzip_set_interrupt(g, NULL));
    OK(termzip_set_poll(g, NULL, NULL));
    return status;
}

static termzip_interrupt *token;

static void on_signal(int number) {
    (void)number;
    termzip_interrupt_trip(token);
}

static void no_limit(void) {}
static void few_steps(void) { OK(termzip_set_step_limit(g, 100)); }
static void no_time(void) { OK(termzip_set_time_limit(g, 0)); }
static void no_memory(void) { OK(termzip_set_memory_limit(g, statistic(TERMZIP_STATISTIC_BYTES))); }
static void watch_token(void) { OK(termzip_set_interrupt(g, token)); }

static int polls, poll_that_stops;

static bool poll(void *count) { return ++*(int *)count == poll_that_stops; }
static void set_poll(void) { OK(termzip_set_poll(g, poll, &polls)); }

static void a_poll_is_asked_and_can_stop_a_call(void) {
    poll_that_stops = 2;
    CHECK(long_call(set_poll) == TERMZIP_INTERRUPTED && polls == 2);
    CHECK(long_call(set_poll) == TERMZIP_OK && polls > 2);
    polls = 0;
    CHECK(long_call(no_limit) == TERMZIP_OK && polls == 0);
}

static void each_limit_has_its_status(void) {
    CHECK(long_call(few_steps) == TERMZIP_STEP_LIMIT);
    CHECK(long_call(no_time) == TERMZIP_TIME_LIMIT);
    CHECK(long_call(no_memory) == TERMZIP_MEMORY_LIMIT);

    OK(termzip_interrupt_new(&token));
    CHECK(signal(SIGINT, on_signal) != SIG_ERR && raise(SIGINT) == 0);
    CHECK(long_call(watch_token) == TERMZIP_INTERRUPTED && termzip_interrupt_is_tripped(token));
    termzip_interrupt_clear(token);
    CHECK(long_call(watch_token) == TERMZIP_OK);
    watch_token();
    termzip_interrupt_free(token);
    OK(termzip_collect(g, NULL));
}

static void objects_outlive_their_grammar(void) {
    termzip_term pattern = term("F(a)"), target = term("f(a, a)");
    termzip_substitution *substitution;
    termzip_renumbering *renumbering;
    termzip_document *document;
    termzip_solutions *solutions;
    termzip_solved_forms *forms;
    char *text;
    bool found;
    OK(termzip_substitution_new(g, &substitution));
    OK(termzip_renumbering_new(g, &renumbering));
    OK(termzip_parse(g, "@t := f(a).", AUTO, &document));
    OK(termzip_solutions_new(g, &pattern, &target, 1, &solutions));
    OK(termzip_solved_forms_new(g, &pattern, &target, 1, &forms));
    OK(termzip_solutions_next(g, solutions, substitution, &found));
    OK(termzip_write(g, target, &text, NULL));

    /* The new grammar may well have the address of the old one. */
    termzip_grammar_free(g);
    OK(termzip_grammar_new(&g));
    REFUSED(TERMZIP_BAD_HANDLE, termzip_undo(g, substitution, 0));
    REFUSED(TERMZIP_BAD_HANDLE, termzip_document_rule(g, document, 0, &target));
    REFUSED(TERMZIP_BAD_HANDLE, termzip_solved_forms_next(g, forms, &found));
    CHECK_STRING(text, "f(a,a)");
    termzip_substitution_free(substitution);
    termzip_renumbering_free(renumbering);
    termzip_document_free(document);
    termzip_solutions_free(solutions);
    termzip_solved_forms_free(forms);
}

int main(void) {
    run(objects_outlive_their_grammar);
    run(versions_and_statuses_have_names);
    run(calls_without_a_grammar_survive_null);
    run(a_message_outlasts_successes);
    run(only_roots_survive_a_collection);
    run(each_limit_has_its_status);
    run(a_poll_is_asked_and_can_stop_a_call);
    return 0;
}
