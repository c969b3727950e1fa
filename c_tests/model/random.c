/* Seeded random choices, heads and trees. Few names are common, so that terms often meet. */
#include "model.h"

static uint64_t state;

void seed_random(uint64_t seed) { state = seed * UINT64_C(0xd1342543de82ef95); }

/* SplitMix64. */
size_t below(size_t bound) {
    uint64_t mixed = state += UINT64_C(0x9e3779b97f4a7c15);
    mixed = (mixed ^ mixed >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    mixed = (mixed ^ mixed >> 27) * UINT64_C(0x94d049bb133111eb);
    return (size_t)((mixed ^ mixed >> 31) % bound);
}

bool one_in(size_t chances) { return below(chances) == 0; }

uint32_t random_bank(void) {
    static const uint32_t banks[] = {0, 0, 0, 0, 0, 0, 1, 1, 1, 2, 1000, TERMZIP_MAX_BANK};
    return ANY_OF(banks);
}

head *random_symbol(size_t least_arity) {
    static const struct {
        const char *name;
        size_t arity;
    } common[] = {{"a", 0}, {"b", 0}, {"s", 1}, {"s", 1}, {"f", 1}, {"f", 2},
                  {"f", 2}, {"g", 2}, {"h", 3}, {"\xc3\xa9", 0}};
    for (;;) {
        size_t i = below(COUNT(common));
        head *chosen = one_in(100)  ? symbol_named("wide", MOST_ARGUMENTS)
                       : one_in(50) ? symbol_named(format("n%zu", below(50)), below(5))
                                    : symbol_named(common[i].name, common[i].arity);
        if (chosen->arity >= least_arity)
            return chosen;
    }
}

head *random_variable(termzip_kind kind) {
    static const char *const names[] = {"X", "Y", "Z", "_0", "_1"};
    if (kind == TERMZIP_KIND_CONTEXT_VARIABLE)
        return head_named(kind, one_in(2) ? "F" : "G", 1);
    return one_in(20) ? numbered_variable(kind, (uint32_t)below(one_in(2) ? 30 : UINT32_MAX - 1))
                      : head_named(kind, ANY_OF(names), 0);
}

head *random_head(void) {
    if (one_in(2))
        return random_symbol(0);
    return random_variable(one_in(4) ? TERMZIP_KIND_CONTEXT_VARIABLE : TERMZIP_KIND_VARIABLE);
}

tree random_tree(size_t size, flavour allowed) {
    tree arguments[MOST_ARGUMENTS];
    head *root = random_symbol(size > 1);
    while (size <= 1 && root->arity > 0)
        root = random_symbol(0);
    if (size <= 1 && allowed != GROUND && one_in(2))
        root = random_variable(TERMZIP_KIND_VARIABLE);
    if (size > 1 && allowed == ANY_ORDER && one_in(6))
        root = random_variable(TERMZIP_KIND_CONTEXT_VARIABLE);
    for (size_t i = 0; i < root->arity; i++)
        arguments[i] = i > 0 && one_in(5) ? arguments[i - 1]
                                          : random_tree((size - 1) / root->arity, allowed);
    return node(root, 0, arguments);
}

tree random_context(size_t size, flavour allowed) {
    tree term = random_tree(size + 1, allowed);
    return replace(term, 1 + below(term->size - 1), hole());
}

tree random_term(flavour allowed) {
    if (!one_in(4))
        return random_tree(1 + below(one_in(8) ? 300 : 14), allowed);
    tree term = random_tree(1 + below(4), allowed);
    for (size_t runs = 1 + below(3); runs > 0; runs--) {
        tree period = random_context(1 + below(4), one_in(2) ? GROUND : allowed);
        term = plug(power(period, below(MOST_SYMBOLS / 3 / period->size)), term);
    }
    return term;
}

tree mutate(tree term) {
    for (size_t changes = below(5); changes > 0; changes--) {
        size_t index = below(term->size), other = below(term->size);
        if (subtree(term, other)->size < subtree(term, index)->size)
            index = other;
        term = replace(term, index,
                       one_in(8) ? random_tree(1 + below(3), FIRST_ORDER)
                                 : node(random_variable(TERMZIP_KIND_VARIABLE), 0, NULL));
    }
    return term;
}

tree rearrange(tree term) {
    for (size_t changes = below(4); changes > 0; changes--) {
        size_t first = below(term->size), second = below(term->size);
        tree early = subtree(term, first), late = subtree(term, second);
        head *other = random_head();
        if (second >= first + early->size)
            term = replace(replace(term, second, early), first, late);
        else if (other->arity == early->head->arity && !early->has_context_variable &&
                 other->kind != TERMZIP_KIND_CONTEXT_VARIABLE)
            term = replace(term, first, node(other, 0, early->arguments));
    }
    return term;
}

tree rename_variables(tree term) {
    numbering numbers = {.first = (uint32_t)below(3)};
    bindings merged = {.is_match = true};
    if (one_in(3))
        add_binding(&merged, random_variable(TERMZIP_KIND_VARIABLE), 0,
                    node(random_variable(TERMZIP_KIND_VARIABLE), 0, NULL));
    return renumber(&numbers, instance(&merged, term));
}
