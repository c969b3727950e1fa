#include "model.h"

static size_t place_of(const term_order *order, const head *any) {
    size_t place = 0;
    while (place < order->count && order->settings[place].symbol != any)
        place++;
    return place;
}

setting setting_of(const term_order *order, const head *any) {
    size_t place = place_of(order, any);
    bool is_hole = any->kind == TERMZIP_KIND_CONTEXT;
    return place < order->count ? order->settings[place] : (setting){any, 0, !is_hole};
}

void change_setting(term_order *order, setting changed) {
    size_t place = place_of(order, changed.symbol);
    CHECK(place < MOST_SETTINGS);
    order->settings[place] = changed;
    order->count += place == order->count;
}

uint64_t weight_of(const term_order *order, tree whole) {
    uint64_t sum = setting_of(order, whole->head).weight;
    for (size_t i = 0; i < whole->head->arity; i++)
        sum += weight_of(order, whole->arguments[i]);
    return sum;
}

static bool is_above(const term_order *order, const head *left, const head *right) {
    int64_t left_rank = setting_of(order, left).rank, right_rank = setting_of(order, right).rank;
    return left_rank != right_rank       ? left_rank > right_rank
           : left->arity != right->arity ? left->arity > right->arity
                                         : strcmp(left->name, right->name) > 0;
}

static size_t copies(tree variable, tree whole) {
    size_t count = same(whole, variable);
    for (size_t i = 0; whole->has_variable && i < whole->head->arity; i++)
        count += copies(variable, whole->arguments[i]);
    return count;
}

/* Whether `left` has each variable of `part` at least as often as `right`. */
static bool has_enough(tree left, tree right, tree part) {
    if (is_variable(part->head))
        return copies(part, left) >= copies(part, right);
    for (size_t i = 0; part->has_variable && i < part->head->arity; i++)
        if (!has_enough(left, right, part->arguments[i]))
            return false;
    return true;
}

static size_t first_unequal_argument(tree left, tree right) {
    size_t i = 0;
    while (same(left->arguments[i], right->arguments[i]))
        i++;
    return i;
}

/* For unequal terms. The variable condition comes last, since it takes the longest. */
static bool kbo(const term_order *order, tree left, tree right) {
    uint64_t left_weight = weight_of(order, left), right_weight = weight_of(order, right);
    bool wins;
    if (left_weight != right_weight || is_variable(left->head) || is_variable(right->head)) {
        wins = left_weight >= right_weight && !is_variable(left->head);
    } else if (left->head != right->head) {
        wins = is_above(order, left->head, right->head);
    } else {
        size_t i = first_unequal_argument(left, right);
        wins = kbo(order, left->arguments[i], right->arguments[i]);
    }
    return wins && has_enough(left, right, right);
}

/* A subterm, and its preorder index. */
typedef struct {
    tree term;
    size_t index;
} place;

static place argument(place parent, size_t wanted) {
    place found = {parent.term->arguments[wanted], parent.index + 1};
    for (size_t i = 0; i < wanted; i++)
        found.index += parent.term->arguments[i]->size;
    return found;
}

/* For two indices: 0 if unknown, else 1 more than the answer. */
static unsigned char answers[MOST_SYMBOLS * MOST_SYMBOLS];
static size_t row_length;

static bool lpo(const term_order *order, place left, place right) {
    unsigned char *known = &answers[left.index * row_length + right.index];
    const head *f = left.term->head, *h = right.term->head;
    if (*known)
        return *known - 1;
    bool wins = false;
    for (size_t i = 0; !wins && i < f->arity; i++)
        wins = same(left.term->arguments[i], right.term) || lpo(order, argument(left, i), right);
    if (!wins && !is_variable(f) && !is_variable(h) && !same(left.term, right.term)) {
        size_t first = f == h ? first_unequal_argument(left.term, right.term) : 0;
        wins = f == h ? lpo(order, argument(left, first), argument(right, first))
                      : is_above(order, f, h);
        for (size_t i = 0; wins && i < h->arity; i++)
            wins = lpo(order, left, argument(right, i));
    }
    *known = (unsigned char)(1 + wins);
    return wins;
}

bool is_greater(const term_order *order, tree left, tree right) {
    if (order->kind == TERMZIP_ORDER_KBO)
        return !same(left, right) && kbo(order, left, right);
    row_length = right->size;
    memset(answers, 0, left->size * right->size);
    return lpo(order, (place){left, 0}, (place){right, 0});
}

typedef struct {
    tree left, right;
    bindings *to_left, *to_right;
    uint32_t next;
} generalizing;

static tree variable_for(generalizing *state, tree left, tree right) {
    for (size_t i = 0; i < state->to_left->count; i++)
        if (same(state->to_left->items[i].value, left) &&
            same(state->to_right->items[i].value, right))
            return node(state->to_left->items[i].variable, 0, NULL);
    head *unused;
    do
        unused = numbered_variable(TERMZIP_KIND_VARIABLE, state->next++);
    while (occurrences(unused, state->left) + occurrences(unused, state->right) > 0);
    add_binding(state->to_left, unused, 0, left);
    add_binding(state->to_right, unused, 0, right);
    return node(unused, 0, NULL);
}

static tree generalize(generalizing *state, tree left, tree right) {
    tree arguments[MOST_ARGUMENTS];
    if (left->head != right->head)
        return variable_for(state, left, right);
    for (size_t i = 0; i < left->head->arity; i++)
        arguments[i] = generalize(state, left->arguments[i], right->arguments[i]);
    return node(left->head, 0, arguments);
}

tree generalization(tree left, tree right, bindings *to_left, bindings *to_right) {
    return generalize(&(generalizing){left, right, to_left, to_right, 0}, left, right);
}

bool is_variant(tree left, tree right) {
    numbering left_numbers = {0}, right_numbers = {0};
    return same(renumber(&left_numbers, left), renumber(&right_numbers, right));
}
