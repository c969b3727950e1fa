/* Naive context matching: a context variable tries every position of its target. */
#include "model.h"

enum { MOST_SOLUTIONS = 200 };

typedef struct goal {
    tree pattern, target;
    const struct goal *rest;
} goal;

static void search(const goal *first, bindings *so_far, solution_set *found);

static void search_below(const goal *first, size_t index, bindings *so_far, solution_set *found) {
    goal inner = {first->pattern->arguments[0], subtree(first->target, index), first->rest};
    search(&inner, so_far, found);
}

static void search(const goal *first, bindings *so_far, solution_set *found) {
    if (!first) {
        if (found->count == MOST_SOLUTIONS)
            abandon();
        found->items[found->count++] = memcpy(allocate(1, sizeof *so_far), so_far, sizeof *so_far);
        return;
    }
    tree pattern = first->pattern, target = first->target;
    head *root = pattern->head;
    tree value = value_of(so_far, root, 0);
    size_t mark = so_far->count;
    if (root->kind == TERMZIP_KIND_VARIABLE) {
        if (match(so_far, pattern, target))
            search(first->rest, so_far, found);
    } else if (value) {
        size_t index = hole_index(value);
        if (index < target->size && same(replace(target, index, hole()), value))
            search_below(first, index, so_far, found);
    } else if (is_variable(root)) {
        for (size_t index = 0; index < target->size; index++, so_far->count = mark) {
            add_binding(so_far, root, 0, replace(target, index, hole()));
            search_below(first, index, so_far, found);
        }
    } else if (root == target->head) {
        goal parts[MOST_ARGUMENTS];
        const goal *rest = first->rest;
        for (size_t i = 0; i < root->arity; rest = &parts[i++])
            parts[i] = (goal){pattern->arguments[i], target->arguments[i], rest};
        search(rest, so_far, found);
    }
    so_far->count = mark;
}

solution_set all_solutions(const tree *patterns, const tree *targets, size_t count) {
    solution_set found = {0, allocate(MOST_SOLUTIONS, sizeof(bindings *))};
    bindings so_far = {.is_match = true};
    goal *goals = allocate(count, sizeof *goals);
    for (size_t i = 0; i < count; i++)
        goals[i] = (goal){patterns[i], targets[i], i + 1 < count ? &goals[i + 1] : NULL};
    search(count > 0 ? goals : NULL, &so_far, &found);
    return found;
}

tree joint_context(tree left, tree right, size_t depth) {
    tree arguments[MOST_ARGUMENTS];
    size_t differing = 0;
    if (depth == 0)
        return same(left, right) ? NULL : hole();
    if (left->head != right->head)
        return NULL;
    for (size_t i = 0; i < left->head->arity; i++) {
        arguments[i] = left->arguments[i];
        if (same(arguments[i], right->arguments[i]))
            continue;
        arguments[i] = joint_context(arguments[i], right->arguments[i], depth - 1);
        if (++differing > 1 || !arguments[i])
            return NULL;
    }
    return differing == 1 ? node(left->head, 0, arguments) : NULL;
}
