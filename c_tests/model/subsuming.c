/* A step on subsumption, against a search through every way to pair the literals. */
#include "model.h"

enum { MOST_LITERALS = 5 };

typedef struct {
    size_t count;
    tree atoms[MOST_LITERALS];
    termzip_term handles[MOST_LITERALS];
    bool negated[MOST_LITERALS];
} clause;

typedef struct {
    clause general, special;
    /* NULL if there is none. */
    head *equality;
} problem;

static tree turned(tree atom) {
    return node(atom->head, 0, (tree[]){atom->arguments[1], atom->arguments[0]});
}

/* Pairs the general literals from `first` on with special ones that are not among the bits `used`. */
static bool subsumes(const problem *asked, size_t first, unsigned used, bindings *found) {
    size_t kept = found->count;
    if (first == asked->general.count)
        return true;
    tree atom = asked->general.atoms[first];
    for (size_t i = 0; i < asked->special.count; i++) {
        if (used >> i & 1 || asked->general.negated[first] != asked->special.negated[i])
            continue;
        for (int way = 0; way <= (atom->head == asked->equality); way++) {
            if (match(found, way ? turned(atom) : atom, asked->special.atoms[i]) &&
                subsumes(asked, first + 1, used | 1u << i, found))
                return true;
            found->count = kept;
        }
    }
    return false;
}

static void add_literal(clause *growing, tree atom, bool is_negated) {
    growing->atoms[growing->count] = atom;
    growing->handles[growing->count] = build(atom);
    growing->negated[growing->count++] = is_negated;
}

static problem random_problem(void) {
    head *f = symbol_named("f", 2);
    problem made = {.equality = one_in(4) ? NULL : f};
    const clause *special = &made.special;
    for (size_t count = below(MOST_LITERALS + 1); count > 0; count--) {
        tree atom = one_in(6) ? random_term(FIRST_ORDER) : random_tree(1 + below(4), FIRST_ORDER);
        if (one_in(2))
            atom = node(f, 0, (tree[]){atom, random_tree(1 + below(2), FIRST_ORDER)});
        add_literal(&made.special, atom, one_in(3));
    }
    size_t start = below(MOST_LITERALS);
    for (size_t count = below(special->count + 1); count > 0; count--) {
        size_t i = (one_in(8) ? start : start + count) % special->count;
        tree atom = special->atoms[i];
        atom = atom->head == f && one_in(2) ? turned(atom) : atom;
        add_literal(&made.general, mutate(atom), special->negated[i] != one_in(12));
    }
    return made;
}

void step_subsume(void) {
    problem asked = random_problem();
    const clause *general = &asked.general, *special = &asked.special;
    substitution *chosen = one_in(3) ? NULL : any_substitution();
    if (chosen && (!chosen->model.is_match || one_in(2)))
        undo(chosen, 0);
    bindings before = chosen ? chosen->model : (bindings){0}, expected = before;
    bool answer = subsumes(&asked, 0, 0, &expected);
    termzip_symbol equality = asked.equality ? handle_of(asked.equality) : TERMZIP_NONE;
    MUST(termzip_subsumes(g, chosen ? chosen->object : NULL, general->handles, general->negated,
                          general->count, special->handles, special->negated, special->count,
                          equality, &out.answer));
    CHECK(out.answer == answer);
    if (!answer || !chosen) {
        check_substitutions();
        return;
    }
    /* Any match will do that binds the same variables, and needs no more to pair the literals. */
    read_bindings(chosen, true);
    check_same_start(&chosen->model, &before, before.count);
    bindings found = chosen->model;
    CHECK(found.count == expected.count);
    CHECK(subsumes(&asked, 0, 0, &found) && found.count == expected.count);
}
