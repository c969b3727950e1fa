#include "model.h"

tree value_of(const bindings *all, const head *variable, uint32_t bank) {
    for (size_t i = 0; i < all->count; i++)
        if (all->items[i].variable == variable && all->items[i].bank == bank)
            return all->items[i].value;
    return NULL;
}

void add_binding(bindings *all, head *variable, uint32_t bank, tree value) {
    if (all->count == MOST_BINDINGS)
        abandon();
    all->items[all->count++] = (binding){variable, bank, value};
}

static tree instance_within(const bindings *all, tree whole, size_t bindings_passed) {
    tree arguments[MOST_ARGUMENTS], value = value_of(all, whole->head, whole->bank);
    bool is_acyclic = bindings_passed <= all->count;
    CHECK(is_acyclic);
    if (!whole->has_variable)
        return whole;
    if (value && !all->is_match)
        return instance_within(all, value, bindings_passed + 1);
    for (size_t i = 0; i < whole->head->arity; i++)
        arguments[i] = instance_within(all, whole->arguments[i], bindings_passed);
    if (value)
        return whole->head->arity > 0 ? plug(value, arguments[0]) : value;
    return node(whole->head, whole->bank, arguments);
}

tree instance(const bindings *all, tree whole) { return instance_within(all, whole, 0); }

static bool has_in_another_bank(tree whole, tree variable) {
    for (size_t i = 0; i < whole->head->arity; i++)
        if (has_in_another_bank(whole->arguments[i], variable))
            return true;
    return whole->head == variable->head && whole->bank != variable->bank;
}

/* Whether a variable of `part` stands in `whole` in another bank too. */
static bool clashes_in(tree whole, tree part) {
    for (size_t i = 0; i < part->head->arity; i++)
        if (clashes_in(whole, part->arguments[i]))
            return true;
    return is_variable(part->head) && has_in_another_bank(whole, part);
}

bool has_clash(const bindings *all, tree applied) {
    return !all->is_match && clashes_in(applied, applied);
}

tree renumber(numbering *numbers, tree whole) {
    tree arguments[MOST_ARGUMENTS];
    head *root = whole->head;
    if (is_variable(root)) {
        if (!value_of(&numbers->met, root, whole->bank)) {
            uint32_t number = numbers->first + (uint32_t)numbers->met.count;
            tree numbered = node(numbered_variable(root->kind, number), 0, (tree[]){hole()});
            add_binding(&numbers->met, root, whole->bank, numbered);
        }
        root = value_of(&numbers->met, root, whole->bank)->head;
    }
    for (size_t i = 0; i < root->arity; i++)
        arguments[i] = renumber(numbers, whole->arguments[i]);
    return node(root, 0, arguments);
}

static bool contains(tree whole, tree variable) {
    for (size_t i = 0; i < whole->head->arity; i++)
        if (contains(whole->arguments[i], variable))
            return true;
    return same(whole, variable);
}

static tree resolve(const bindings *all, tree whole) {
    return is_variable(whole->head) ? instance(all, whole) : whole;
}

bool unify(bindings *all, tree left, tree right) {
    left = resolve(all, left);
    right = resolve(all, right);
    if (is_variable(left->head)) {
        if (same(left, right))
            return true;
        add_binding(all, left->head, left->bank, right = instance(all, right));
        return !contains(right, left);
    }
    if (is_variable(right->head))
        return unify(all, right, left);
    if (left->head != right->head)
        return false;
    for (size_t i = 0; i < left->head->arity; i++)
        if (!unify(all, left->arguments[i], right->arguments[i]))
            return false;
    return true;
}

bool match(bindings *all, tree pattern, tree target) {
    if (is_variable(pattern->head)) {
        tree value = value_of(all, pattern->head, pattern->bank);
        if (!value)
            add_binding(all, pattern->head, pattern->bank, target);
        return !value || same(value, target);
    }
    if (pattern->head != target->head)
        return false;
    for (size_t i = 0; i < pattern->head->arity; i++)
        if (!match(all, pattern->arguments[i], target->arguments[i]))
            return false;
    return true;
}
