/* Where inferences may work: on the selected literal, or else on the maximal ones, and in an
 * equation only on a side that is not the smaller.
 *
 * Atoms are above equations, and equations compare by their sides. Where these tests cannot tell
 * that a literal is below another, it stays eligible, which costs time but no proof. */
#include "prove.h"

/* A clause in a bank, under a unifier or none. */
typedef struct {
    const clause *clause;
    uint32_t bank;
    const termzip_substitution *unifier;
} instance;

static bool is_greater(instance in, termzip_term left, termzip_term right) {
    bool answer;
    check(termzip_is_greater(grammar, order, in.unifier, left, in.bank, right, in.bank, &answer));
    return answer;
}

bool is_equation(const literal *tested) { return tested->sides[0] != TERMZIP_NONE; }

bool may_lead(const literal *equation, size_t side) {
    return equation->orientation != (side == 0 ? TERMZIP_LESS : TERMZIP_GREATER);
}

static bool is_below_a_side(instance in, termzip_term term, const literal *equation) {
    return (may_lead(equation, 0) && is_greater(in, equation->sides[0], term)) ||
           (may_lead(equation, 1) && is_greater(in, equation->sides[1], term));
}

static bool is_below(instance in, size_t lower, size_t upper) {
    const literal *low = &in.clause->details->literals[lower];
    const literal *high = &in.clause->details->literals[upper];
    if (is_equation(low) != is_equation(high)) return is_equation(low);
    if (!is_equation(low)) return is_greater(in, in.clause->atoms[upper], in.clause->atoms[lower]);
    return (!may_lead(low, 0) || is_below_a_side(in, low->sides[0], high)) &&
           (!may_lead(low, 1) || is_below_a_side(in, low->sides[1], high));
}

static bool is_maximal(instance in, size_t index) {
    for (size_t other = 0; other < in.clause->length; other++)
        if (other != index && is_below(in, index, other)) return false;
    return true;
}

/* Whether an atom's predicate also stands in a positive literal, so that resolving may recur. */
static bool recurs(const clause *in, size_t index) {
    const place *atoms = in->details->places.items;
    for (size_t other = 0; other < in->length; other++)
        if (!in->negated[other] && atoms[other].head == atoms[index].head) return true;
    return false;
}

/* How well a negative literal narrows the search, if it is selected. Best is an equation that only
 * binds a variable. Sizes count for less than a `class`. */
static int64_t merit(const clause *in, size_t index, selection selection) {
    const int64_t class = INT64_C(1) << 40;
    const literal *candidate = &in->details->literals[index];
    uint64_t sizes[2] = {0, 1};
    bool is_ground;
    check(termzip_is_ground(grammar, in->atoms[index], &is_ground));
    if (is_equation(candidate)) {
        for (size_t side = 0; side < 2; side++) sizes[side] = size_of(candidate->sides[side]);
        if (!is_ground && sizes[0] + sizes[1] == 2) return 16 * class;
    } else {
        sizes[0] = size_of(in->atoms[index]);
    }
    int64_t gap = (int64_t)(sizes[0] > sizes[1] ? sizes[0] - sizes[1] : sizes[1] - sizes[0]);
    if (selection == SELECT_LARGEST) return is_ground ? class - gap : gap;
    bool is_among_maximal = in->details->places.items[index].is_eligible;
    return 4 * class * is_among_maximal + 2 * class * is_ground + 2 * gap + !recurs(in, index);
}

/* The literal to select, or the clause's length. The maximal atoms are marked. */
static size_t select_literal(const clause *in, selection selection) {
    size_t best = in->length, maximal = 0, maximal_positive = 0;
    int64_t best_merit = -1;
    for (size_t i = 0; i < in->length; i++) {
        bool is_eligible = in->details->places.items[i].is_eligible;
        maximal += is_eligible;
        maximal_positive += is_eligible && !in->negated[i];
        int64_t own = in->negated[i] ? merit(in, i, selection) : -1;
        if (own <= best_merit) continue;
        best = i;
        best_merit = own;
    }
    if (selection == SELECT_NONE) return in->length;
    if (selection == SELECT_UNLESS_POSITIVE && maximal == 1 && maximal_positive == 1)
        return in->length;
    return best;
}

void mark_eligible(clause *chosen, selection selection) {
    struct details *details = chosen->details;
    place *places = details->places.items;
    for (literal *at = details->literals; at < details->literals + chosen->length; at++)
        if (is_equation(at))
            check(termzip_compare(grammar, order, NULL, at->sides[0], 0, at->sides[1], 0,
                                  &at->orientation));
    for (size_t i = 0; i < chosen->length; i++)
        places[i].is_eligible = is_maximal((instance){chosen, 0, NULL}, i);
    size_t selected = select_literal(chosen, selection);
    details->has_selection = selected < chosen->length;
    for (size_t i = 0; i < chosen->length && details->has_selection; i++)
        places[i].is_eligible = i == selected;
    for (place *at = places + chosen->length; at < places + details->places.count; at++) {
        const literal *own = &details->literals[at->literal];
        at->is_eligible =
            places[at->literal].is_eligible && (!is_equation(own) || may_lead(own, at->side));
    }
}

bool stays_eligible(const place *at, uint32_t bank, const termzip_substitution *unifier) {
    instance in = {at->clause, bank, unifier};
    const literal *own = &at->clause->details->literals[at->literal];
    if (at->depth > 0 && is_equation(own) && own->orientation == TERMZIP_INCOMPARABLE) {
        termzip_comparison comparison;
        check(termzip_compare(grammar, order, unifier, own->sides[at->side], bank,
                              own->sides[!at->side], bank, &comparison));
        if (comparison == TERMZIP_LESS || comparison == TERMZIP_EQUAL) return false;
    }
    return at->clause->details->has_selection || is_maximal(in, at->literal);
}
