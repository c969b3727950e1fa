/* Takes deep terms and grammars through every operation, on a small stack: deep [DEPTH [SHAPE]]
 *
 * Every shape is another way to cut the same term, f(a, f(a, .. X)). A step limit that is linear in
 * the depth shows that no operation is quadratic. With TERMZIP_TEST_VERBOSE set, it prints the
 * processor time of each call that takes any. */
#define _POSIX_C_SOURCE 200809L

#include <pthread.h>
#include <time.h>

#include "../check.h"

enum { STACK_BYTES = 256 << 10 };
/* Context matching follows a small pattern with an automaton, whose size is bounded. */
enum { STEPS_PER_LEVEL = 1000, STEPS_BESIDES = 100000000 };

static size_t depth = 1000000;
static const char *only_shape;
static bool is_verbose;

static void report(clock_t started, const char *call) {
    double seconds = (double)(clock() - started) / CLOCKS_PER_SEC;
    if (is_verbose && seconds > 0.02) printf("%7.2f s  %.90s\n", seconds, call);
}

#define TIMED(call)                                                                                \
    do {                                                                                           \
        clock_t started_ = clock();                                                                \
        OK(call);                                                                                  \
        report(started_, #call);                                                                   \
    } while (0)

static termzip_term a, b, x;
static termzip_symbol f;
static termzip_context step;
static termzip_substitution *substitution;
/* The way to the bottom of the term, and its preorder index. */
static size_t *path, bottom;

/* ---- The shapes ---- */

static termzip_term plain(termzip_term end) {
    for (size_t i = 0; i < depth; i++)
        OK(termzip_make_term(g, f, (termzip_term[]){a, end}, 2, &end));
    return end;
}

static termzip_term plugs(termzip_term end) {
    for (size_t i = 0; i < depth; i++) end = plug(step, end);
    return end;
}

static termzip_term composition(termzip_term end, bool is_left_deep) {
    termzip_context whole = step;
    for (size_t i = 1; i < depth; i++)
        OK(termzip_compose(g, is_left_deep ? whole : step, is_left_deep ? step : whole, &whole));
    return plug(whole, end);
}

static termzip_term left_deep(termzip_term end) { return composition(end, true); }

static termzip_term right_deep(termzip_term end) { return composition(end, false); }

/* The term as one power, which is cut unlike every shape. */
static termzip_term tower(size_t levels, termzip_term end) {
    termzip_context repeated;
    OK(termzip_power_u64(g, step, levels, &repeated));
    return plug(repeated, end);
}

static void check_equal(termzip_expr left, termzip_expr right) {
    bool answer;
    TIMED(termzip_equal(g, left, right, &answer));
    CHECK(answer);
}

/* For results that another check would only repeat. */
static void check_size(termzip_expr expr, uint64_t expected) {
    uint64_t size;
    OK(termzip_size_u64(g, expr, &size));
    CHECK(size == expected);
}

#include "operations.h"
#include "proving.h"

static void start(const char *shape) {
    if (is_verbose) printf("%s\n", shape);
    OK(termzip_grammar_new(&g));
    OK(termzip_substitution_new(g, &substitution));
    OK(termzip_set_step_limit(g, (uint64_t)STEPS_PER_LEVEL * depth + STEPS_BESIDES));
    a = constant("a"), b = constant("b"), x = variable("X");
    f = symbol("f", 2);
    step = layer("f", a, hole());
    OK(termzip_retain(g, step));
}

static void finish(void) {
    termzip_grammar_free(g);
    termzip_substitution_free(substitution);
}

static bool is_wanted(const char *shape) { return !only_shape || strcmp(only_shape, shape) == 0; }

static void *run_all(void *unused) {
    static const struct {
        const char *name;
        termzip_term (*make)(termzip_term end);
    } shapes[] = {{"plain", plain}, {"plugs", plugs}, {"left", left_deep}, {"right", right_deep}};
    static void (*const groups[])(termzip_term open, termzip_term closed) = {
        measure,  look_inside,     cut,     solve,      match_contexts, search_with_constraints,
        convert,  write_and_parse, compare, generalize, retrieve,       rewrite,
        call_rule};
    for (size_t i = 0; i < COUNT(shapes); i++) {
        if (!is_wanted(shapes[i].name)) continue;
        start(shapes[i].name);
        termzip_term open = shapes[i].make(x), closed = shapes[i].make(b);
        OK(termzip_retain(g, open));
        OK(termzip_retain(g, closed));
        for (size_t j = 0; j < COUNT(groups); j++) {
            groups[j](open, closed);
            OK(termzip_undo(g, substitution, 0));
            TIMED(termzip_collect(g, NULL));
        }
        TIMED(termzip_release(g, open));
        TIMED(termzip_release(g, closed));
        TIMED(termzip_collect(g, NULL));
        CHECK(statistic(TERMZIP_STATISTIC_RULES) < 100);
        finish();
    }
    for (int i = 0; i < 4 && is_wanted("bindings"); i++) {
        start("bindings");
        chain_bindings(i & 1, i & 2);
        finish();
    }
    if (is_wanted("rules")) {
        start("rules");
        chain_rules();
        finish();
        start("rules with parameters");
        chain_templates();
        finish();
    }
    return unused;
}

int main(int argc, char **argv) {
    pthread_attr_t attributes;
    pthread_t thread;
    if (argc > 1) depth = 2 * (strtoul(argv[1], NULL, 10) / 2);
    only_shape = argc > 2 ? argv[2] : NULL;
    is_verbose = getenv("TERMZIP_TEST_VERBOSE") != NULL;
    setvbuf(stdout, NULL, _IOLBF, 0);
    bottom = 2 * depth;
    CHECK(depth >= 10 && (path = malloc(depth * sizeof *path)));
    for (size_t i = 0; i < depth; i++) path[i] = 1;
    CHECK(pthread_attr_init(&attributes) == 0);
    CHECK(pthread_attr_setstacksize(&attributes, STACK_BYTES) == 0);
    CHECK(pthread_create(&thread, &attributes, run_all, NULL) == 0);
    CHECK(pthread_join(thread, NULL) == 0);
    pthread_attr_destroy(&attributes);
    free(path);
    return 0;
}
