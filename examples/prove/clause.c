/* Clauses: arrays of retained atoms with their signs. An equation is an atom `=(left, right)`. */
#include "prove.h"

#include <stdlib.h>
#include <string.h>

/* A term can be far too large to list. Past this many places, only its top takes part. */
enum { MOST_PLACES = 1 << 14 };

clause_draft draft;

static LIST(termzip_term) root_arguments;

void start_draft(const clause *first_parent, const clause *second_parent) {
    draft.atoms.count = draft.negated.count = 0;
    draft.parents[0] = first_parent;
    draft.parents[1] = second_parent;
    draft.is_of_goal =
        (first_parent && first_parent->is_of_goal) || (second_parent && second_parent->is_of_goal);
}

void copy_to_draft(const clause *original) {
    start_draft(NULL, NULL);
    draft.is_of_goal = original->is_of_goal;
    for (size_t i = 0; i < original->length; i++)
        add_literal(original->atoms[i], original->negated[i]);
}

void add_literal(termzip_term atom, bool is_negated) {
    PUSH(draft.atoms, atom);
    PUSH(draft.negated, is_negated);
}

void drop_literal(size_t index) {
    draft.atoms.items[index] = draft.atoms.items[--draft.atoms.count];
    draft.negated.items[index] = draft.negated.items[--draft.negated.count];
}

clause *finish_draft(void) {
    size_t length = draft.atoms.count;
    for (size_t i = 0; i < length; i++) check(termzip_retain(grammar, draft.atoms.items[i]));
    clause *made = allocate(sizeof *made + length * (sizeof(termzip_term) + sizeof(bool)));
    memcpy(made->parents, draft.parents, sizeof made->parents);
    made->is_of_goal = draft.is_of_goal;
    made->length = length;
    made->negated = (bool *)(made->atoms + length);
    for (size_t i = 0; i < length; i++) {
        made->atoms[i] = draft.atoms.items[i];
        made->negated[i] = draft.negated.items[i];
    }
    return made;
}

void empty_clause(clause *emptied) {
    /* Releasing what is retained cannot fail. */
    for (size_t i = 0; grammar && i < emptied->length; i++)
        (void)termzip_release(grammar, emptied->atoms[i]);
    emptied->length = 0;
    if (!emptied->details) return;
    free(emptied->details->literals);
    free(emptied->details->places.items);
    free(emptied->details);
    emptied->details = NULL;
}

void free_clause(clause *freed) {
    empty_clause(freed);
    free(freed);
}

termzip_term equation(termzip_term left, termzip_term right) {
    termzip_term sides[2] = {left, right}, atom;
    check(termzip_make_term(grammar, equality, sides, 2, &atom));
    return atom;
}

termzip_head root_of(termzip_term term, const termzip_term **arguments, size_t *arity) {
    for (termzip_head head;; RESERVE(root_arguments, *arity)) {
        termzip_status status = termzip_root(grammar, term, &head, root_arguments.items,
                                             root_arguments.capacity, arity);
        if (status == TERMZIP_BUFFER_TOO_SMALL) continue;
        check(status);
        *arguments = root_arguments.items;
        return head;
    }
}

bool split_equation(termzip_term atom, termzip_term sides[2]) {
    const termzip_term *arguments;
    size_t arity;
    bool is_equation = root_of(atom, &arguments, &arity) == equality;
    for (size_t side = 0; side < 2; side++)
        sides[side] = is_equation ? arguments[side] : TERMZIP_NONE;
    return is_equation;
}

uint64_t bit_of(termzip_head head) { return UINT64_C(1) << head % 64; }

/* The list is its own queue, so the places come level by level. */
void add_details(clause *chosen) {
    struct details *details = chosen->details = allocate(sizeof *details);
    for (uint32_t i = 0; i < chosen->length; i++) {
        place atom = {.clause = chosen, .term = chosen->atoms[i], .literal = i};
        PUSH(details->places, atom);
    }
    for (uint32_t i = 0; i < details->places.count; i++) {
        const termzip_term *arguments;
        size_t arity;
        place *at = &details->places.items[i];
        at->head = root_of(at->term, &arguments, &arity);
        if (at->head != at->term) details->symbols |= bit_of(at->head);
        if (at->depth == 0) details->roots[chosen->negated[i]] |= bit_of(at->head);
        if (at->depth > 0 && details->places.count + arity > MOST_PLACES) {
            details->is_cut_short = true;
            continue;
        }
        place below = {.clause = chosen, .literal = at->literal, .parent = i, .side = at->side};
        for (below.depth = at->depth + 1; below.argument < arity; below.argument++) {
            below.term = arguments[below.argument];
            if (below.depth == 1) below.side = below.argument == 1;
            PUSH(details->places, below);
        }
    }
    details->literals = allocate(chosen->length * sizeof(literal));
    for (size_t i = chosen->length; i < details->places.count; i++) {
        const place *at = &details->places.items[i];
        if (at->depth == 1 && details->places.items[at->literal].head == equality)
            details->literals[at->literal].sides[at->side] = at->term;
    }
}

void free_clauses(void) {
    free(draft.atoms.items);
    free(draft.negated.items);
    free(root_arguments.items);
}
