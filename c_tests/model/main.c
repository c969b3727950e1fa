/* A model-based tester for the C ABI: model [RUNS [FIRST_SEED [CHECKS_INVARIANTS]]]
 *
 * A run takes random steps on a new grammar. Each step predicts its results on naive trees, makes
 * its calls under hazards that stop them anywhere, and compares. A run depends on its seed alone,
 * so `model 1 SEED` repeats a failure. */
#define _POSIX_C_SOURCE 200809L

#include <setjmp.h>
#include <signal.h>
#include <unistd.h>

#include "model.h"

enum { QUICK_RUNS = 60, MOST_STEPS = 400 };
/* The grammars do not count their fixed parts, nor a few small things such as documents. */
enum { MOST_FIXED_BYTES = 40 << 10, SLACK_BYTES = 16 << 10 };

#define STEP(name, weight) {#name, step_##name, weight, false}
#define HOARDING(name, weight) {#name, step_##name, weight, true}

static const struct step {
    const char *name;
    void (*take)(void);
    size_t weight;
    bool hoards;
} steps[] = {
    STEP(make_head, 2), STEP(make_term, 3), STEP(make_context, 2), STEP(combine, 3),
    STEP(import_dag, 1), STEP(export_dag, 1), STEP(compress, 2), STEP(root, 2),
    STEP(measure, 2), STEP(compare, 3), STEP(position, 3), STEP(outside, 1),
    STEP(cut, 2), STEP(solve, 16), STEP(bind, 4), STEP(undo, 2),
    STEP(lookup, 2), STEP(apply, 6), STEP(renumber, 5), STEP(retain, 4),
    STEP(words, 2), STEP(collect, 3), STEP(parse, 2), STEP(parse_garbled, 2),
    STEP(write, 2), STEP(document, 1), STEP(huge, 1), STEP(misuse, 1),
    STEP(match_contexts, 5), STEP(solutions, 5), STEP(solved_forms, 5), STEP(joint_context, 1),
    STEP(search, 5), STEP(places, 3),
    STEP(set_order, 4), STEP(weigh, 2), STEP(order, 10), STEP(variant, 2),
    STEP(generalize, 3), STEP(facts, 1), STEP(change_index, 5), STEP(follow_path, 1),
    STEP(subsume, 4), HOARDING(retrieve, 8), HOARDING(retrieve_bindings, 8), HOARDING(template, 6),
    HOARDING(settings, 2), STEP(anonymous, 1), HOARDING(change_system, 4), HOARDING(rewrite, 5),
    HOARDING(normalize, 12),
};

termzip_grammar *g, *foreign;
bool has_hoarders;
const char *latest_call;

static jmp_buf next_step;
static char place[100];
static tree noted[2];
static const char *notes = "";
static unsigned long taken[COUNT(steps)], finished[COUNT(steps)];

void abandon(void) { longjmp(next_step, 1); }

void note(const char *line) { notes = format("%s%s\n", notes, line); }

void note_terms(tree left, tree right) { noted[0] = left, noted[1] = right, notes = ""; }

void fail(const char *what, const char *file, int line) {
    at_allocation(0, NULL);
    limit_heap(0, NULL);
    fprintf(stderr, "%s\n%s:%d: failed: %s\nlatest call: %s\nit gave %s; the latest error: %s\n",
            place, file, line, what, latest_call, termzip_status_name(status),
            termzip_error_message(g));
    for (size_t i = 0; i < COUNT(noted) && noted[i]; i++)
        fprintf(stderr, "on %s\n", spell(noted[i]));
    fputs(notes, stderr);
    exit(EXIT_FAILURE);
}

static void report_crash(int number) {
    const char *pieces[] = {place, "\ncrashed in or after: ", latest_call, "\n"};
    for (size_t i = 0; i < COUNT(pieces) && write(2, pieces[i], strlen(pieces[i])) >= 0; i++)
        continue;
    signal(number, SIG_DFL);
    raise(number);
}

static size_t choose_step(void) {
    size_t total = 0, i = 0;
    for (size_t j = 0; j < COUNT(steps); j++)
        total += steps[j].weight;
    for (size_t ticket = below(total); ticket >= steps[i].weight; i++)
        ticket -= steps[i].weight;
    return steps[i].hoards && !has_hoarders ? choose_step() : i;
}

static bool finishes(void (*take)(void)) {
    if (setjmp(next_step) != 0)
        return false;
    take();
    return true;
}

/* Makes the grammar, with each of its allocations failing in turn. */
static void start(void) {
    status = TERMZIP_OUT_OF_MEMORY;
    for (size_t i = 0; status == TERMZIP_OUT_OF_MEMORY; i++) {
        CHECK(g == NULL);
        at_allocation(i, refuse);
        status = termzip_grammar_new(&g);
        at_allocation(0, NULL);
    }
    OK(status);
    OK(termzip_grammar_new(&foreign));
    OK(termzip_interrupt_new(&token));
    OK(termzip_set_interrupt(g, token));
}

static void free_grammars(void) {
    termzip_grammar_free(g);
    termzip_grammar_free(foreign);
    g = foreign = NULL;
}

static void free_token(void) { termzip_interrupt_free(token); }

static void free_all_in_random_order(void) {
    void (*rest[])(void) = {free_grammars,     free_token,     free_substitutions,
                            free_renumberings, free_documents, free_iterators,
                            free_orders,       free_index,     free_templates,
                            free_settings,     free_systems};
    for (size_t count = COUNT(rest); count > 0; count--) {
        size_t i = below(count);
        rest[i]();
        rest[i] = rest[count - 1];
    }
    memset(pool, 0, sizeof pool);
    forget_stale_handles();
    forget_hashes();
    forget_trees();
}

static long counted_bytes(void) {
    uint64_t foreign_bytes;
    OK(termzip_statistic(foreign, TERMZIP_STATISTIC_BYTES, &foreign_bytes));
    return (long)(statistic(TERMZIP_STATISTIC_BYTES) + foreign_bytes);
}

/* The count behind the memory limit must follow what is really allocated, or a long-lived grammar
 * would hit its limit for nothing, or never. */
static void check_accounts(long uncounted_at_start) {
    long counted = counted_bytes(), real = live_bytes() - uncounted_at_start - tree_bytes();
    bool is_off = counted > real + SLACK_BYTES || real > counted + counted / 8 + SLACK_BYTES;
    if (is_off && live_bytes() > 0)
        fail(format("%ld bytes are counted, but %ld allocated", counted, real), __FILE__, __LINE__);
}

static void run(unsigned long seed) {
    long allocations = live_allocations(), bytes = live_bytes();
    seed_random(seed);
    snprintf(place, sizeof place, "seed %lu, before the first step", seed);
    latest_call = "none";
    has_hoarders = !one_in(3);
    start();
    long uncounted = live_bytes() - counted_bytes();
    CHECK(uncounted - bytes <= MOST_FIXED_BYTES);
    /* Short runs matter too: a young grammar has tables that have yet to grow. */
    size_t count = 1 + below(one_in(2) ? MOST_STEPS : MOST_STEPS / 10);
    for (size_t i = 0; i < count; i++) {
        size_t chosen = choose_step();
        snprintf(place, sizeof place, "seed %lu, step %zu (%s)", seed, i, steps[chosen].name);
        spares_allocations = false;
        taken[chosen]++;
        finished[chosen] += finishes(steps[chosen].take);
        note_terms(NULL, NULL);
        check_invariants();
        check_accounts(uncounted);
    }
    snprintf(place, sizeof place, "seed %lu, after the last step", seed);
    free_all_in_random_order();
    CHECK(live_allocations() == allocations);
}

static unsigned long number(const char *text) {
    char *end;
    unsigned long value = strtoul(text, &end, 10);
    if (*text < '0' || *text > '9' || *end != '\0') {
        fputs("usage: model [RUNS [FIRST_SEED [CHECKS_INVARIANTS]]]\n", stderr);
        exit(2);
    }
    return value;
}

int main(int argc, char **argv) {
    unsigned long runs = argc > 1 ? number(argv[1]) : QUICK_RUNS;
    unsigned long first = argc > 2 ? number(argv[2]) : 1;
    checks_invariants = argc > 3 && number(argv[3]);
    signal(SIGABRT, report_crash);
    signal(SIGSEGV, report_crash);
    for (unsigned long i = 0; i < runs; i++)
        run(first + i);

    printf("Allocations %s be failed here.\n", can_fail_allocations() ? "can" : "cannot");
    for (size_t i = 0; i < COUNT(steps); i++)
        printf("step %s: %lu finished of %lu\n", steps[i].name, finished[i], taken[i]);
    for (int each = TERMZIP_OK; each < STATUSES; each++)
        printf("%s: %lu\n", termzip_status_name(each), tally[each]);
    return EXIT_SUCCESS;
}
