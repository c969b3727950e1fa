/* The active clauses: their places in term indexes, and their equations in a rewrite system. */
#include "prove.h"

#include <stdlib.h>

termzip_system *demodulators, *newest;

static termzip_index *indexes[TABLES];
static termzip_retrieval *retrievals[TABLES];

/* Every clause that has been chosen. Those that are gone stay, empty, for their children to see. */
static clause_list kept;

void start_active(void) {
    check(termzip_system_new(grammar, order, &demodulators));
    check(termzip_system_new(grammar, order, &newest));
    for (int table = 0; table < TABLES; table++) {
        check(termzip_index_new(grammar, &indexes[table]));
        check(termzip_retrieval_new(grammar, indexes[table], &retrievals[table]));
    }
}

clause *keep_draft(void) {
    RESERVE(kept, kept.count + 1);
    clause *chosen = kept.items[kept.count] = finish_draft();
    kept.count++;
    add_details(chosen);
    return chosen;
}

void discard_last_kept(void) { free_clause(kept.items[--kept.count]); }

bool is_variable(const place *at) { return at->head == at->term; }

bool is_source(const place *at) {
    return at->is_eligible && at->depth == 1 && !at->clause->negated[at->literal] &&
           is_equation(&at->clause->details->literals[at->literal]);
}

bool is_demodulator(const clause *tested) {
    return tested->length == 1 && !tested->negated[0] && is_equation(tested->details->literals);
}

const place *key_of(const clause *general) {
    const place *places = general->details->places.items;
    size_t best = 0, *counts = allocate(general->length * sizeof *counts);
    for (const place *at = places; at < places + general->details->places.count; at++)
        if (!is_variable(at) && ++counts[at->literal] > counts[best]) best = at->literal;
    free(counts);
    return &places[best];
}

/* termzip_index_insert() or termzip_index_remove(). */
typedef termzip_status change(termzip_grammar *, termzip_index *, termzip_term, uint64_t, bool *);

static void file_under(change *apply, int table, const place *at) {
    check(apply(grammar, indexes[table], at->term, (uintptr_t)at, NULL));
}

static void file_places(change *apply, const clause *filed) {
    const place *places = filed->details->places.items, *key = key_of(filed);
    file_under(apply, (filed->length == 1 ? UNITS : KEYS) + filed->negated[key->literal], key);
    for (const place *at = places; at < places + filed->details->places.count; at++) {
        bool is_negated = filed->negated[at->literal];
        if (at->depth == 0) {
            file_under(apply, ATOMS + is_negated, at);
            if (at->is_eligible && at->head != equality)
                file_under(apply, ELIGIBLE_ATOMS + is_negated, at);
        } else if (!is_variable(at) && has_equations) {
            file_under(apply, SUBTERMS, at);
            if (at->is_eligible) file_under(apply, ELIGIBLE_SUBTERMS, at);
        }
        if (is_source(at)) file_under(apply, ELIGIBLE_SIDES, at);
    }
}

void activate(clause *given) {
    const termzip_term *sides = given->details->literals[0].sides;
    if (given->details->is_cut_short && has_equations)
        incompleteness = "a clause was too large to superpose into all of it";
    file_places(termzip_index_insert, given);
    if (is_demodulator(given))
        check(termzip_system_add_equation(grammar, demodulators, sides[0], sides[1],
                                          (uintptr_t)given));
}

void deactivate(clause *redundant) {
    file_places(termzip_index_remove, redundant);
    if (is_demodulator(redundant))
        check(termzip_system_remove(grammar, demodulators, (uintptr_t)redundant, NULL));
    redundant->is_removed = true;
    empty_clause(redundant);
}

void search(int table, termzip_relation relation, termzip_term query) {
    check(termzip_retrieval_start(grammar, retrievals[table], relation, query, 0, 1));
}

const place *next_place(int table, termzip_substitution *bindings) {
    uint64_t word;
    bool found;
    check(termzip_retrieval_next(grammar, retrievals[table], bindings, NULL, &word, &found));
    return found ? (const place *)(uintptr_t)word : NULL;
}

void free_active(void) {
    while (kept.count > 0) discard_last_kept();
    free(kept.items);
    kept = (clause_list){NULL, 0, 0};
    termzip_system_free(demodulators);
    termzip_system_free(newest);
    demodulators = newest = NULL;
    for (int table = 0; table < TABLES; table++) {
        termzip_retrieval_free(retrievals[table]);
        termzip_index_free(indexes[table]);
        retrievals[table] = NULL;
        indexes[table] = NULL;
    }
}
