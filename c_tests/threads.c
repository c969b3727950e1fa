/* One grammar per thread, interrupts from outside, and objects that another thread frees. */
#define _POSIX_C_SOURCE 200809L

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <time.h>

#include "check.h"

enum { WORKERS = 4, ROUNDS = 100, OBJECTS = 200 };

/* Writing this out would take for ever. A memory limit ends a test that has gone wrong. */
#define ENDLESS "@c := f(a, [.]). @c^1000000000000000000000000(end)"
#define LAST_RESORT_BYTES (UINT64_C(1) << 31)

static pthread_t start(void *(*work)(void *), void *argument) {
    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, work, argument) == 0);
    return thread;
}

static void join(pthread_t thread) { CHECK(pthread_join(thread, NULL) == 0); }

static void pause_briefly(void) { nanosleep(&(struct timespec){0, 5000000}, NULL); }

/* Unifies differently cut terms, and checks the binding. */
static void solve(termzip_grammar *grammar, termzip_substitution *unifier, unsigned gap) {
    termzip_term left, right, x;
    char text[100];
    bool unified;
    uint64_t size;
    snprintf(text, sizeof text, "@d := g(f(a, [.])). f(a, @d^%u(g(end)))", 999999 + gap);
    OK(termzip_parse_term(grammar, text, AUTO, &right));
    OK(termzip_parse_term(grammar, "@c := f(a, g([.])). @c^1000000(X)", AUTO, &left));
    OK(termzip_make_named_variable(grammar, "X", AUTO, &x));
    OK(termzip_undo(grammar, unifier, 0));
    OK(termzip_unify(grammar, unifier, left, 0, right, 0, &unified));
    OK(termzip_apply(grammar, unifier, x, 0, &x));
    OK(termzip_size_u64(grammar, x, &size));
    CHECK(unified && size == 3 * gap + 1);
}

static void *work_alone(void *argument) {
    termzip_grammar *grammar = argument;
    termzip_substitution *unifier;
    OK(termzip_substitution_new(grammar, &unifier));
    for (unsigned round = 0; round < ROUNDS; round++) {
        solve(grammar, unifier, round);
        OK(termzip_collect(grammar, NULL));
    }
    termzip_substitution_free(unifier);
    return NULL;
}

static void *work_until_interrupted(void *grammar) {
    termzip_term endless;
    char *text;
    OK(termzip_set_memory_limit(grammar, LAST_RESORT_BYTES));
    termzip_status status = termzip_parse_term(grammar, ENDLESS, AUTO, &endless);
    if (status == TERMZIP_OK)
        status = termzip_write_expanded(grammar, endless, TERMZIP_NO_LIMIT, &text, NULL);
    CHECK(status == TERMZIP_INTERRUPTED);
    return NULL;
}

static termzip_interrupt *token;

static termzip_grammar *watching_grammar(void) {
    termzip_grammar *grammar;
    OK(termzip_grammar_new(&grammar));
    OK(termzip_set_interrupt(grammar, token));
    return grammar;
}

/* The grammar has moved to this thread, and works again once the token is cleared. */
static void resume(termzip_grammar *grammar) {
    CHECK(termzip_interrupt_is_tripped(token));
    termzip_interrupt_clear(token);
    work_alone(grammar);
    termzip_grammar_free(grammar);
}

static void interrupting_one_grammar_leaves_the_others_alone(void) {
    termzip_grammar *grammars[WORKERS], *stuck = watching_grammar();
    pthread_t workers[WORKERS], waiting = start(work_until_interrupted, stuck);
    for (int i = 0; i < WORKERS; i++) {
        OK(termzip_grammar_new(&grammars[i]));
        workers[i] = start(work_alone, grammars[i]);
    }
    pause_briefly();
    termzip_interrupt_trip(token);
    join(waiting);
    for (int i = 0; i < WORKERS; i++) {
        join(workers[i]);
        termzip_grammar_free(grammars[i]);
    }
    resume(stuck);
}

static void on_signal(int number) {
    (void)number;
    termzip_interrupt_trip(token);
}

static void a_signal_handler_interrupts_its_own_thread(void) {
    struct sigaction action = {.sa_handler = on_signal};
    CHECK(sigemptyset(&action.sa_mask) == 0 && sigaction(SIGUSR1, &action, NULL) == 0);
    termzip_grammar *stuck = watching_grammar();
    pthread_t waiting = start(work_until_interrupted, stuck);
    pause_briefly();
    CHECK(pthread_kill(waiting, SIGUSR1) == 0);
    join(waiting);
    resume(stuck);
}

static struct {
    termzip_substitution *substitution;
    termzip_renumbering *renumbering;
    termzip_document *document;
    termzip_solutions *solutions;
    termzip_solved_forms *forms;
} garbage[OBJECTS];

static void make_garbage(void) {
    termzip_term pattern = term("F(X)"), target = term("f(s^9(a), b)");
    bool found;
    for (int i = 0; i < OBJECTS; i++) {
        OK(termzip_substitution_new(g, &garbage[i].substitution));
        OK(termzip_renumbering_new(g, &garbage[i].renumbering));
        OK(termzip_parse(g, "@t := f(s(a), s(b)).", AUTO, &garbage[i].document));
        OK(termzip_solved_forms_new(g, &pattern, &target, 1, &garbage[i].forms));
        OK(termzip_solutions_new(g, &pattern, &target, 1, &garbage[i].solutions));
        OK(termzip_solutions_next(g, garbage[i].solutions, garbage[i].substitution, &found));
    }
}

/* As a garbage collector's finalizer thread does. */
static void *free_garbage(void *unused) {
    for (int i = 0; i < OBJECTS; i++) {
        termzip_substitution_free(garbage[i].substitution);
        termzip_renumbering_free(garbage[i].renumbering);
        termzip_document_free(garbage[i].document);
        termzip_solutions_free(garbage[i].solutions);
        termzip_solved_forms_free(garbage[i].forms);
        sched_yield();
    }
    return unused;
}

static void objects_are_freed_while_their_grammar_is_busy(void) {
    make_garbage();
    pthread_t finalizer = start(free_garbage, NULL);
    work_alone(g);
    join(finalizer);
    /* Nothing is left but the constants and the variables. */
    OK(termzip_collect(g, NULL));
    CHECK(statistic(TERMZIP_STATISTIC_RULES) == 5);
}

static void objects_are_freed_while_their_grammar_is_freed(void) {
    OK(termzip_grammar_new(&g));
    make_garbage();
    pthread_t finalizer = start(free_garbage, NULL);
    termzip_grammar_free(g);
    g = NULL;
    join(finalizer);
}

int main(void) {
    OK(termzip_interrupt_new(&token));
    interrupting_one_grammar_leaves_the_others_alone();
    a_signal_handler_interrupts_its_own_thread();
    termzip_interrupt_free(token);
    run(objects_are_freed_while_their_grammar_is_busy);
    objects_are_freed_while_their_grammar_is_freed();
    return 0;
}
