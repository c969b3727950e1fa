/* The inferences of the superposition calculus. The given clause is in bank 0 and its partner in
 * bank 1, so no clause is ever renamed, not even to meet itself. */
#include "prove.h"

#include <stdlib.h>

/* A place in one of the two premises. */
typedef struct {
    const place *at;
    uint32_t bank;
} premise;

static termzip_substitution *unifier;
static termzip_renumbering *renumbering;
static LIST(size_t) path;
/* The literals that the given clause has led to. */
static uint64_t work;

void start_inferences(void) {
    check(termzip_substitution_new(grammar, &unifier));
    check(termzip_renumbering_new(grammar, &renumbering));
}

static void undo(void) { check(termzip_undo(grammar, unifier, 0)); }

/* One renumbering runs over all literals of a conclusion, and keeps the two banks apart. */
static termzip_term instance(termzip_term term, uint32_t bank) {
    check(termzip_apply_renumbered(grammar, unifier, term, bank, renumbering, &term));
    return term;
}

void renumber_draft(void) {
    check(termzip_renumbering_restart(grammar, renumbering, 0));
    for (size_t i = 0; i < draft.atoms.count; i++)
        draft.atoms.items[i] = instance(draft.atoms.items[i], 0);
}

static void start_conclusion(const clause *first, const clause *second) {
    start_draft(first, second);
    check(termzip_renumbering_restart(grammar, renumbering, 0));
}

/* Adds the literals of a premise but the one that the inference works on. */
static void add_others(premise from) {
    const clause *whole = from.at->clause;
    for (size_t i = 0; i < whole->length; i++)
        if (i != from.at->literal)
            add_literal(instance(whole->atoms[i], from.bank), whole->negated[i]);
}

static void finish_conclusion(void) {
    work += draft.atoms.count;
    if (simplify_draft()) enqueue_draft(false);
}

static bool is_eligible(premise tested) { return stays_eligible(tested.at, tested.bank, unifier); }

static termzip_term other_side(const place *at) {
    return at->clause->details->literals[at->literal].sides[!at->side];
}

/* From `A | C` and `~A | D`: `C | D`. */
static void resolve(premise given, premise partner) {
    if (!is_eligible(given) || !is_eligible(partner)) return;
    start_conclusion(given.at->clause, partner.at->clause);
    add_others(given);
    add_others(partner);
    finish_conclusion();
}

/* From `l = r | C` and `L[l] | D`: `L[r] | C | D`. A path stays the same in an instance. */
static void superpose(premise from, premise into) {
    if (!is_eligible(from) || !is_eligible(into)) return;
    const clause *target = into.at->clause;
    RESERVE(path, into.at->depth);
    for (const place *at = into.at; at->depth > 0; at = &target->details->places.items[at->parent])
        path.items[at->depth - 1] = at->argument;
    start_conclusion(from.at->clause, target);
    termzip_term atom = instance(target->atoms[into.at->literal], into.bank);
    termzip_term right = instance(other_side(from.at), from.bank);
    check(termzip_replace_at_path(grammar, atom, path.items, into.at->depth, right, &atom));
    add_literal(atom, target->negated[into.at->literal]);
    add_others(into);
    add_others(from);
    finish_conclusion();
}

static void superpose_into(premise into, premise from) { superpose(from, into); }

/* Makes an inference with each place of a table that unifies with one of the given clause. */
static void with_partners(int table, const place *at, void inference(premise, premise)) {
    search(table, TERMZIP_RELATION_UNIFIABLE, at->term);
    for (const place *partner; (partner = next_place(table, unifier)); undo())
        inference((premise){at, 0}, (premise){partner, 1});
}

/* Unifies two terms of the given clause, and starts a conclusion without the literal at a place
 * if that is eligible then. If so, finish_alone() must follow. */
static bool start_alone(const place *at, termzip_term left, termzip_term right) {
    bool unified;
    check(termzip_unify(grammar, unifier, left, 0, right, 0, &unified));
    if (!unified || !is_eligible((premise){at, 0})) {
        undo();
        return false;
    }
    start_conclusion(at->clause, NULL);
    add_others((premise){at, 0});
    return true;
}

static void finish_alone(void) {
    finish_conclusion();
    undo();
}

/* From `s != s | C`: `C`. */
static void resolve_equality(const place *atom) {
    const termzip_term *sides = atom->clause->details->literals[atom->literal].sides;
    if (start_alone(atom, sides[0], sides[1])) finish_alone();
}

/* From `A | A | C`: `A | C`. */
static void factor(const place *atom) {
    const clause *given = atom->clause;
    for (size_t i = 0; i < given->length; i++) {
        if (i == atom->literal || given->negated[i]) continue;
        if (start_alone(atom, atom->term, given->atoms[i])) finish_alone();
    }
}

/* From `s = t | s = u | C`: `t != u | s = u | C`. */
static void factor_equality(const place *side) {
    const clause *given = side->clause;
    for (size_t i = 0; i < given->length; i++) {
        const literal *other = &given->details->literals[i];
        if (i == side->literal || given->negated[i] || !is_equation(other)) continue;
        for (size_t way = 0; way < 2; way++) {
            if (!start_alone(side, side->term, other->sides[way])) continue;
            termzip_term left = instance(other_side(side), 0);
            add_literal(equation(left, instance(other->sides[!way], 0)), true);
            finish_alone();
        }
    }
}

uint64_t infer(const clause *given) {
    const place *places = given->details->places.items;
    work = 0;
    for (const place *at = places; at < places + given->details->places.count; at++) {
        bool is_negated = given->negated[at->literal];
        if (!at->is_eligible) continue;
        if (at->depth > 0) {
            if (is_source(at)) {
                factor_equality(at);
                with_partners(ELIGIBLE_SUBTERMS, at, superpose);
            }
            if (!is_variable(at) && has_equations)
                with_partners(ELIGIBLE_SIDES, at, superpose_into);
        } else if (at->head != equality) {
            if (!is_negated) factor(at);
            with_partners(ELIGIBLE_ATOMS + !is_negated, at, resolve);
        } else if (is_negated) {
            resolve_equality(at);
        }
    }
    return work;
}

void free_inferences(void) {
    termzip_substitution_free(unifier);
    termzip_renumbering_free(renumbering);
    free(path.items);
}
