/* Context matching on plain trees of 10 to 10^5 symbols, beside a naive backtracking matcher. */
#include "trees.h"

#include <stdio.h>
#include <string.h>

enum { MOST_PROBLEMS = 100, MOST_EQUATIONS = 2, MOST_VARIABLES = 8, MOST_DEPTH = 1024 };

static enum { FIRST, COUNT, LIST } mode;
static size_t problems, equations;
static uint64_t found;

/* The naive matcher. A context is a root and a path. */

typedef struct goal {
    const tree *pattern, *target;
    const struct goal *next;
} goal;

static struct {
    const tree *root;
    int depth;
    unsigned char path[MOST_DEPTH];
} contexts[4];
static const tree *values[4];
static tree *patterns[MOST_EQUATIONS], *targets[MOST_PROBLEMS][MOST_EQUATIONS];
static char *arena, *arena_top;
static tree *volatile last_context;

static bool same(const tree *a, const tree *b) {
    if (a == b) return true;
    if (a->head != b->head) return false;
    for (int i = 0; i < a->arity; i++)
        if (!same(a->arguments[i], b->arguments[i])) return false;
    return true;
}

/* A caller who wants the context copies the symbols on its path. */
static tree *copy_path(const tree *root, const unsigned char *path, int depth) {
    if (depth == 0) return NULL;
    tree *copy = (tree *)(void *)arena_top;
    arena_top += sizeof(tree) + (size_t)root->arity * sizeof(tree *);
    copy->head = root->head;
    copy->arity = root->arity;
    for (int i = 0; i < root->arity; i++)
        copy->arguments[i] =
            i == *path ? copy_path(root->arguments[i], path + 1, depth - 1) : root->arguments[i];
    return copy;
}

/* These say whether to stop. */
static bool solve(const tree *pattern, const tree *target, const goal *next);

static bool proceed(const goal *next) {
    if (next) return solve(next->pattern, next->target, next->next);
    arena_top = arena;
    for (int i = 0; mode != COUNT && i < 4; i++)
        if (contexts[i].root)
            last_context = copy_path(contexts[i].root, contexts[i].path, contexts[i].depth);
    found++;
    return mode == FIRST;
}

static bool search(int variable, int depth, const tree *pattern, const tree *target,
                   const goal *next) {
    contexts[variable].depth = depth;
    if (solve(pattern, target, next)) return true;
    for (int i = 0; i < target->arity; i++) {
        contexts[variable].path[depth] = (unsigned char)i;
        if (search(variable, depth + 1, pattern, target->arguments[i], next)) return true;
    }
    return false;
}

static bool solve_context(const tree *pattern, const tree *target, const goal *next) {
    int variable = pattern->head - 'F';
    const tree *root = contexts[variable].root;
    if (!root) {
        contexts[variable].root = target;
        bool stops = search(variable, 0, pattern->arguments[0], target, next);
        contexts[variable].root = NULL;
        return stops;
    }
    for (int depth = 0; depth < contexts[variable].depth; depth++) {
        int step = contexts[variable].path[depth];
        if (root->head != target->head) return false;
        for (int i = 0; i < root->arity; i++)
            if (i != step && !same(root->arguments[i], target->arguments[i])) return false;
        root = root->arguments[step];
        target = target->arguments[step];
    }
    return solve(pattern->arguments[0], target, next);
}

static bool solve(const tree *pattern, const tree *target, const goal *next) {
    if (IS_VARIABLE(pattern->head)) {
        const tree **value = &values[pattern->head - 'W'];
        if (*value) return same(*value, target) && proceed(next);
        *value = target;
        bool stops = proceed(next);
        *value = NULL;
        return stops;
    }
    if (IS_CONTEXT_VARIABLE(pattern->head)) return solve_context(pattern, target, next);
    if (pattern->head != target->head) return false;
    if (pattern->arity == 0) return proceed(next);
    if (pattern->arity == 1) return solve(pattern->arguments[0], target->arguments[0], next);
    goal second = {pattern->arguments[1], target->arguments[1], next};
    return solve(pattern->arguments[0], target->arguments[0], &second);
}

static void naive(void) {
    found = 0;
    for (size_t i = 0; i < problems; i++) {
        goal second = {patterns[1], targets[i][1], NULL};
        solve(patterns[0], targets[i][0], equations > 1 ? &second : NULL);
    }
}

/* The same through termzip. */

static termzip_term our_patterns[MOST_EQUATIONS], our_targets[MOST_PROBLEMS][MOST_EQUATIONS];
static termzip_substitution *solution;

static uint64_t list_all(const termzip_term *own) {
    termzip_solutions *all;
    uint64_t count = 0, variables[MOST_VARIABLES], bound[MOST_VARIABLES];
    OK(termzip_solutions_new(grammar, our_patterns, own, equations, &all));
    for (;; count++) {
        bool is_found;
        size_t length;
        OK(termzip_solutions_next(grammar, all, solution, &is_found));
        if (!is_found) break;
        OK(termzip_bindings_since(grammar, solution, 0, variables, NULL, bound, NULL,
                                  MOST_VARIABLES, &length));
    }
    termzip_solutions_free(all);
    return count;
}

static void ours(void) {
    found = 0;
    for (size_t i = 0; i < problems; i++) {
        bool is_found = false;
        uint64_t count = 0;
        if (mode == FIRST)
            OK(termzip_match_contexts(grammar, solution, our_patterns, our_targets[i], equations,
                                      &is_found));
        else if (mode == COUNT)
            OK(termzip_count_matches_u64(grammar, our_patterns, our_targets[i], equations, &count));
        else
            count = list_all(our_targets[i]);
        found += count + is_found;
    }
}

static tree *with_last_leaf(const tree *original, int head) {
    tree *copy = copy_tree(original), *leaf = copy;
    while (leaf->arity > 0) leaf = leaf->arguments[leaf->arity - 1];
    leaf->head = head;
    return copy;
}

/* The targets of one problem are unrelated, or differ only in their last leaves if they `are_near`.
 */
static void load(const char *text, int size, bool are_near) {
    termzip_substitution_free(solution);
    termzip_grammar_free(grammar);
    OK(termzip_grammar_new(&grammar));
    OK(termzip_substitution_new(grammar, &solution));
    for (equations = 0; *text; equations++) {
        patterns[equations] = read_tree(&text);
        our_patterns[equations] = to_termzip(patterns[equations]);
    }
    problems = size <= 100 ? MOST_PROBLEMS : size <= 1000 ? 5 : 1;
    for (size_t i = 0; i < problems; i++) {
        tree *first = random_tree(size);
        targets[i][0] = are_near ? with_last_leaf(first, 'a') : first;
        targets[i][1] = are_near ? with_last_leaf(first, 'b') : random_tree(size);
        for (size_t j = 0; j < equations; j++) our_targets[i][j] = to_termzip(targets[i][j]);
    }
}

int main(void) {
    static const char *const MODES[] = {"First", "Count", "List"};
    static const int SIZES[] = {10, 30, 100, 1000, 100000};
    static const struct {
        const char *patterns;
        int largest;
        bool are_near;
    } FAMILIES[] = {
        {"F(f(X,a))", 100000, false},     {"F(f(X,X))", 100000, false},
        {"F(f(G(a),X))", 1000, false},    {"F(f(G(a),H(b)))", 100, false},
        {"F(f(G(X),H(X)))", 100, false},  {"F(g(X)), G(h(X))", 1000, false},
        {"F(a), F(b)", 1000, true},       {"F(X), F(Y)", 1000, true},
        {"F(f(F(X),Y))", 100000, false},  {"F(k(g(X),h(Y)))", 100000, false},
        {"F(g(G(h(X))))", 100000, false}, {"F(f(X,G(k(X,Y))))", 1000, false},
        {"F(F(X))", 1000, false},         {"F(f(X,Y)), G(k(Y,X))", 1000, false},
    };
    arena = allocate(4 * MOST_DEPTH, sizeof(tree) + 2 * sizeof(tree *));
    for (size_t i = 0; i < sizeof FAMILIES / sizeof *FAMILIES; i++) {
        for (size_t j = 0; j < sizeof SIZES / sizeof *SIZES && SIZES[j] <= FAMILIES[i].largest;
             j++) {
            load(FAMILIES[i].patterns, SIZES[j], FAMILIES[i].are_near);
            for (mode = FIRST; mode <= LIST; mode++) {
                char row[100];
                snprintf(row, sizeof row, "%s %s in %d symbols", MODES[mode], FAMILIES[i].patterns,
                         SIZES[j]);
                naive();
                uint64_t expected = found;
                ours();
                if (found != expected) fail(row, "the counts differ");
                race(row, ours, naive, problems);
            }
        }
    }
    return finish();
}
