/* Replacing clauses by smaller ones, and dropping those that smaller ones imply. */
#include "prove.h"

/* How deep two sides are followed to their only difference. */
enum { DEEPEST_DIFFERENCE = 16 };

static bool are_equal(termzip_term left, termzip_term right) {
    bool answer;
    check(termzip_equal(grammar, left, right, &answer));
    return answer;
}

/* The atom with its sides exchanged, or TERMZIP_NONE if it is no equation. */
static termzip_term turned(termzip_term atom) {
    termzip_term sides[2];
    return split_equation(atom, sides) ? equation(sides[1], sides[0]) : TERMZIP_NONE;
}

static bool has_unit(bool is_negated, termzip_term atom) {
    search(UNITS + is_negated, TERMZIP_RELATION_GENERALIZATION, atom);
    return next_place(UNITS + is_negated, NULL) != NULL;
}

static bool has_unit_equation(bool is_negated, const termzip_term sides[2]) {
    return has_unit(is_negated, equation(sides[0], sides[1])) ||
           has_unit(is_negated, equation(sides[1], sides[0]));
}

/* Goes down to the one argument in which two terms with the same root differ, if there is one. */
static bool narrow_to_difference(termzip_term sides[2]) {
    enum { WIDEST = 8 };
    termzip_term lefts[WIDEST];
    const termzip_term *arguments;
    size_t arity, differences = 0;
    termzip_head head = root_of(sides[0], &arguments, &arity);
    if (arity > WIDEST) return false;
    for (size_t i = 0; i < arity; i++) lefts[i] = arguments[i];
    if (root_of(sides[1], &arguments, &arity) != head) return false;
    for (size_t i = 0; i < arity; i++) {
        if (lefts[i] == arguments[i]) continue;
        sides[0] = lefts[i];
        sides[1] = arguments[i];
        differences++;
    }
    return differences == 1;
}

typedef enum { IS_FALSE, IS_TRUE, IS_OPEN } truth;

/* What an atom is by itself, or by a unit clause. */
static truth truth_of(termzip_term atom) {
    termzip_term sides[2];
    if (!split_equation(atom, sides))
        return has_unit(false, atom) ? IS_TRUE : has_unit(true, atom) ? IS_FALSE : IS_OPEN;
    if (are_equal(sides[0], sides[1])) return IS_TRUE;
    if (has_unit_equation(true, sides)) return IS_FALSE;
    /* Rewriting has used the equations that the order orients, and this finds the others. */
    for (int depth = 0; depth < DEEPEST_DIFFERENCE; depth++) {
        if (has_unit_equation(false, sides)) return IS_TRUE;
        if (!narrow_to_difference(sides)) break;
    }
    return IS_OPEN;
}

/* Whether an equation is false because it joins two distinct constants. */
static bool joins_distinct(termzip_term atom) {
    termzip_term sides[2];
    return has_distinct() && split_equation(atom, sides) && sides[0] != sides[1] &&
           is_distinct(sides[0]) && is_distinct(sides[1]);
}

/* A unit `s = t` is rewritten even by an `s = r` with `r` above `t`. That keeps a saturated set
 * complete: among the units with one greater side, count the one that lasts longer as smaller. */
bool simplify_draft(void) {
    termzip_term *atoms = draft.atoms.items;
    const bool *negated = draft.negated.items;
    for (size_t i = draft.atoms.count; i-- > 0;) {
        if (has_equations) check(termzip_normalize(grammar, demodulators, atoms[i], &atoms[i]));
        truth value = truth_of(atoms[i]);
        /* `a != b` for distinct constants is kept, since other inferences may need it. */
        if (value == IS_OPEN && !negated[i] && joins_distinct(atoms[i])) value = IS_FALSE;
        termzip_term other_way = i + 1 < draft.atoms.count ? turned(atoms[i]) : TERMZIP_NONE;
        /* Equal handles are equal terms. A repeated literal that this misses does no harm. */
        for (size_t j = i + 1; j < draft.atoms.count && value == IS_OPEN; j++)
            if (atoms[j] == atoms[i] || atoms[j] == other_way)
                value = negated[j] ? IS_TRUE : IS_FALSE;
        if (value == (negated[i] ? IS_FALSE : IS_TRUE)) return false;
        if (value != IS_OPEN) drop_literal(i);
    }
    if (draft.atoms.count == 0) conclude("Unsatisfiable");
    return true;
}

static bool subsumes(const clause *general, const clause *special) {
    bool answer;
    check(termzip_subsumes(grammar, NULL, general->atoms, general->negated, general->length,
                           special->atoms, special->negated, special->length, equality, &answer));
    return answer;
}

/* Whether `general` subsumes `special`, as it is or with one literal negated. That literal, if
 * any, can be resolved away, and `*cut` gets its number; otherwise it gets the clause's length. */
static bool simplifies(const clause *general, clause *special, size_t *cut) {
    const struct details *ours = general->details, *theirs = special->details;
    if (general->length > special->length || (ours->symbols & ~theirs->symbols)) return false;
    uint64_t missing[2] = {ours->roots[0] & ~theirs->roots[0], ours->roots[1] & ~theirs->roots[1]};
    *cut = special->length;
    if (!missing[0] && !missing[1] && subsumes(general, special)) return true;
    for (*cut = 0; *cut < special->length; ++*cut) {
        bool *sign = &special->negated[*cut];
        uint64_t root = bit_of(theirs->places.items[*cut].head);
        if (missing[*sign] || (missing[!*sign] & ~root) || !(ours->roots[!*sign] & root)) continue;
        *sign = !*sign;
        bool is_resolved = subsumes(general, special);
        *sign = !*sign;
        if (is_resolved) return true;
    }
    return false;
}

/* Calls `visit` once for each other clause that has an atom, of either sign, in `relation` to
 * `atom`, until it returns true. Clauses are marked with `round`, and seen once in each. */
static bool any_clause(int table, termzip_relation relation, termzip_term atom, clause *given,
                       bool visit(clause *given, clause *other)) {
    termzip_term ways[2] = {atom, turned(atom)};
    for (int way = 0; way < 2 && ways[way] != TERMZIP_NONE; way++)
        for (int sign = 0; sign < 2; sign++) {
            search(table + sign, relation, ways[way]);
            for (const place *at; (at = next_place(table + sign, NULL));) {
                if (at->clause == given || at->clause->details->round == given->details->round)
                    continue;
                at->clause->details->round = given->details->round;
                if (visit(given, at->clause)) return true;
            }
        }
    return false;
}

static void start_round(clause *given) {
    static uint64_t rounds;
    given->details->round = ++rounds;
}

/* Leaves in the draft what remains of the given clause: nothing if it is subsumed. */
static bool is_simplified_by(clause *given, clause *active) {
    size_t cut;
    if (!simplifies(active, given, &cut)) return false;
    if (cut < given->length) drop_literal(cut);
    else start_draft(NULL, NULL);
    return true;
}

clause *simplify_given(void) {
    if (!simplify_draft()) return NULL;
    while (draft.atoms.count > 0) {
        clause *given = keep_draft();
        bool is_simplified = false;
        start_round(given);
        for (size_t i = 0; i < given->length && given->length > 1 && !is_simplified; i++)
            is_simplified = any_clause(KEYS, TERMZIP_RELATION_GENERALIZATION, given->atoms[i],
                                       given, is_simplified_by);
        if (!is_simplified) return given;
        discard_last_kept();
    }
    return NULL;
}

/* The index changes under the retrieval, which then passes over the entries that are gone. */
static bool remove_if_simplified(clause *given, clause *active) {
    size_t cut;
    if (!simplifies(given, active, &cut)) return false;
    if (cut < active->length) {
        copy_to_draft(active);
        drop_literal(cut);
        enqueue_draft(true);
    }
    deactivate(active);
    return false;
}

static void rewrite_backward(clause *given, termzip_term side) {
    search(SUBTERMS, TERMZIP_RELATION_INSTANCE, side);
    for (const place *at; (at = next_place(SUBTERMS, NULL));) {
        bool is_normal = true;
        /* An equation could rewrite itself, so only the given one is asked. */
        if (at->clause != given) check(termzip_is_normal(grammar, newest, at->term, &is_normal));
        if (is_normal) continue;
        copy_to_draft(at->clause);
        enqueue_draft(true);
        deactivate(at->clause);
    }
}

void simplify_backward(clause *given) {
    start_round(given);
    any_clause(ATOMS, TERMZIP_RELATION_INSTANCE, key_of(given)->term, given, remove_if_simplified);
    if (!is_demodulator(given)) return;
    const literal *own = given->details->literals;
    check(termzip_system_add_equation(grammar, newest, own->sides[0], own->sides[1], 0));
    for (size_t side = 0; side < 2; side++)
        if (may_lead(own, side)) rewrite_backward(given, own->sides[side]);
    check(termzip_system_remove(grammar, newest, 0, NULL));
}
