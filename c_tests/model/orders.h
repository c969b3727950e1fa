/* KBO, LPO and the least general generalisation on trees, as the textbooks define them. */
#ifndef ORDERS_H
#define ORDERS_H

#include "bindings.h"

enum { MOST_SETTINGS = 24 };

typedef struct {
    const head *symbol;
    int64_t rank;
    uint64_t weight;
} setting;

typedef struct {
    termzip_order_kind kind;
    size_t count;
    setting settings[MOST_SETTINGS];
} term_order;

setting setting_of(const term_order *order, const head *any);
void change_setting(term_order *order, setting changed);
uint64_t weight_of(const term_order *order, tree whole);
bool is_greater(const term_order *order, tree left, tree right);

/* The variables of the result are bound in `to_left` and `to_right`. */
tree generalization(tree left, tree right, bindings *to_left, bindings *to_right);
bool is_variant(tree left, tree right);

#endif
