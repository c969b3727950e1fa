/* Naive substitutions over trees: Robinson's unification, matching, applying and renumbering. */
#ifndef BINDINGS_H
#define BINDINGS_H

#include "tree.h"

enum { MOST_BINDINGS = 64 };

typedef struct {
    head *variable;
    uint32_t bank;
    /* Its variables carry their banks. */
    tree value;
} binding;

typedef struct {
    /* A match's values are final, while a unifier's may hold bound variables. */
    bool is_match;
    size_t count;
    binding items[MOST_BINDINGS];
} bindings;

/* Variable number `first + i` stands for `met.items[i]`. */
typedef struct {
    uint32_t first;
    bindings met;
} numbering;

tree value_of(const bindings *all, const head *variable, uint32_t bank);
void add_binding(bindings *all, head *variable, uint32_t bank, tree value);
tree instance(const bindings *all, tree whole);
/* Whether an instance under a unifier holds one variable in two banks. */
bool has_clash(const bindings *all, tree applied);
tree renumber(numbering *numbers, tree whole);

/* After "no", these two leave some bindings behind. */
bool unify(bindings *all, tree left, tree right);
bool match(bindings *all, tree pattern, tree target);

/* ---- brute_force.c ---- */

typedef struct {
    size_t count;
    const bindings **items;
} solution_set;

solution_set all_solutions(const tree *patterns, const tree *targets, size_t count);
/* NULL if there is none. */
tree joint_context(tree left, tree right, size_t depth);

#endif
