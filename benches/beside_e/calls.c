/* Unifying, matching and applying beside E, on the pairs of a problem file: `calls FILE`. */
#include "beside_e.h"

#include <cte_match_mgu_1-1.h>

enum { CALLS = 40000 };

static termzip_substitution *substitution;
static termzip_renumbering *renumbering;
static Subst_p e_substitution;
static const term_pair *order[CALLS];

static inline bool unify(const term_pair *pair) {
    bool unified;
    OK(termzip_unify(grammar, substitution, pair->left, 0, pair->right, 0, &unified));
    return unified;
}

static inline bool match(const term_pair *pair) {
    bool matched;
    OK(termzip_match(grammar, substitution, pair->left, 0, pair->right, 0, &matched));
    return matched;
}

static inline void undo(void) { OK(termzip_undo(grammar, substitution, 0)); }

static inline termzip_term apply_renumbered(termzip_term term) {
    OK(termzip_renumbering_restart(grammar, renumbering, 0));
    OK(termzip_apply_renumbered(grammar, substitution, term, 0, renumbering, &term));
    return term;
}

static void our_unify(void) {
    for (size_t i = 0; i < CALLS; i++)
        if (unify(order[i])) undo();
}

static void e_unify(void) {
    for (size_t i = 0; i < CALLS; i++)
        if (SubstComputeMgu(order[i]->e_left, order[i]->e_right, e_substitution))
            SubstBacktrack(e_substitution);
}

static void our_match(void) {
    for (size_t i = 0; i < CALLS; i++)
        if (match(order[i])) undo();
}

static void e_match(void) {
    for (size_t i = 0; i < CALLS; i++)
        if (SubstComputeMatch(order[i]->e_left, order[i]->e_right, e_substitution))
            SubstBacktrack(e_substitution);
}

static void our_resolve(void) {
    for (size_t i = 0; i < CALLS; i++) {
        unify(order[i]);
        apply_renumbered(order[i]->left);
        undo();
    }
}

static void e_resolve(void) {
    for (size_t i = 0; i < CALLS; i++) {
        SubstComputeMgu(order[i]->e_left, order[i]->e_right, e_substitution);
        VarBankResetVCounts(e_fresh_variables);
        SubstNormTerm(order[i]->e_left, e_substitution, e_fresh_variables, e_signature);
        TBInsertOpt(e_bank, order[i]->e_left, DEREF_ALWAYS);
        SubstBacktrack(e_substitution);
    }
}

static void our_rewrite(void) {
    for (size_t i = 0; i < CALLS; i++) {
        termzip_term instance;
        match(order[i]);
        OK(termzip_apply(grammar, substitution, order[i]->left, 0, &instance));
        undo();
    }
}

static void e_rewrite(void) {
    for (size_t i = 0; i < CALLS; i++) {
        SubstComputeMatch(order[i]->e_left, order[i]->e_right, e_substitution);
        TBInsertInstantiated(e_bank, order[i]->e_left);
        SubstBacktrack(e_substitution);
    }
}

static void check_answers(const pair_list *pairs) {
    for (const term_pair *pair = pairs->items; pair < pairs->items + pairs->count; pair++) {
        if (unify(pair) != SubstComputeMgu(pair->e_left, pair->e_right, e_substitution))
            fail("termzip_unify", "E has another answer");
        SubstBacktrack(e_substitution);
        undo();
        if (match(pair) != SubstComputeMatch(pair->e_left, pair->e_right, e_substitution))
            fail("termzip_match", "E has another answer");
        SubstBacktrack(e_substitution);
        undo();
    }
}

static void row(const char *name, const pair_list *pairs, void (*ours)(void), void (*e)(void)) {
    if (pairs->count == 0) return;
    check_answers(pairs);
    draw_pairs(pairs, order, CALLS);
    race(name, ours, e, CALLS);
}

int main(int count, char **arguments) {
    pair_list to_unify = {0}, to_match = {0}, unifiable = {0}, instances = {0};
    if (count != 2) fail("usage", "calls FILE");
    start(arguments[0]);
    e_substitution = SubstAlloc();
    OK(termzip_substitution_new(grammar, &substitution));
    OK(termzip_renumbering_new(grammar, &renumbering));
    read_pairs(arguments[1], &to_unify, &to_match);
    for (const term_pair *pair = to_unify.items; pair < to_unify.items + to_unify.count; pair++) {
        if (!unify(pair)) continue;
        add_pair(&unifiable, pair->left, pair->right);
        add_pair(&instances, pair->left, apply_renumbered(pair->left));
        undo();
    }
    row("Unify and undo", &to_unify, our_unify, e_unify);
    row("Match and undo", to_match.count ? &to_match : &to_unify, our_match, e_match);
    row("Match an instance and undo", &instances, our_match, e_match);
    row("Unify, then apply renumbered", &unifiable, our_resolve, e_resolve);
    row("Match, then apply", &instances, our_rewrite, e_rewrite);
    return finish();
}
