/* Steps that set up orders and compare in them, and steps on variants and generalisations. */
#include "model.h"

/* Above every other rank here. Only `s` gets it, so that it may weigh nothing. */
enum { TOP_RANK = 1000 };

order *orders[2];

void free_orders(void) {
    for (size_t i = 0; i < COUNT(orders); i++) {
        termzip_order_free(orders[i] ? orders[i]->object : NULL);
        orders[i] = NULL;
    }
}

order *any_order(void) {
    order **slot = &ANY_OF(orders);
    if (!*slot || one_in(40)) {
        termzip_order_kind kind = one_in(3) ? TERMZIP_ORDER_LPO : TERMZIP_ORDER_KBO;
        MUST(termzip_order_new(g, kind, &out.order));
        termzip_order_free(*slot ? (*slot)->object : NULL);
        /* A rewrite system may still follow the old model. */
        *slot = allocate(1, sizeof **slot);
        **slot = (order){out.order, {.kind = kind}};
    }
    return *slot;
}

static void set_rank(order *chosen, head *symbol, int64_t rank, bool is_admissible) {
    termzip_symbol handle = handle_of(symbol);
    EXPECT(is_admissible ? TERMZIP_OK : TERMZIP_INVALID_ARGUMENT,
           termzip_set_precedence(g, chosen->object, handle, rank));
    if (is_admissible)
        change_setting(&chosen->model,
                       (setting){symbol, rank, setting_of(&chosen->model, symbol).weight});
}

static void set_weight(order *chosen, head *symbol, uint64_t weight, bool is_admissible) {
    termzip_symbol handle = handle_of(symbol);
    termzip_status expected = is_admissible ? TERMZIP_OK : TERMZIP_INVALID_ARGUMENT;
    const char *digits = format("%" PRIu64, weight);
    if (one_in(2))
        EXPECT(expected, termzip_set_weight(g, chosen->object, handle, digits, AUTO));
    else
        EXPECT(expected, termzip_set_weight_u64(g, chosen->object, handle, weight));
    if (is_admissible)
        change_setting(&chosen->model,
                       (setting){symbol, setting_of(&chosen->model, symbol).rank, weight});
    else
        CHECK(strstr(termzip_error_message(g), symbol->name));
}

void step_set_order(void) {
    order *chosen = any_order();
    head *symbol = random_symbol(0), *s = symbol_named("s", 1);
    bool is_lpo = chosen->model.kind == TERMZIP_ORDER_LPO;
    setting top = setting_of(&chosen->model, s);
    if (chosen->model.count + 2 > MOST_SETTINGS)
        return;
    if (one_in(6)) {
        set_rank(chosen, s, TOP_RANK, true);
        set_weight(chosen, s, 0, true);
    } else if (one_in(2)) {
        bool dethrones = symbol == s && top.weight == 0;
        handle_of(symbol_named("f", 2));
        set_rank(chosen, symbol, dethrones ? -9 : (int64_t)below(7) - 3, is_lpo || !dethrones);
    } else if (one_in(3) && (symbol->arity != 1 || top.rank == TOP_RANK)) {
        set_weight(chosen, symbol, 0, is_lpo || symbol->arity > 1 || symbol == s);
    } else {
        set_weight(chosen, symbol, one_in(8) ? (UINT64_C(1) << 32) - below(3) : 1 + below(3), true);
    }
}

static termzip_comparison compare_numbers(uint64_t left, uint64_t right) {
    return left < right ? TERMZIP_LESS : left > right ? TERMZIP_GREATER : TERMZIP_EQUAL;
}

void step_weigh(void) {
    order *chosen = any_order();
    entry left = any_expr();
    entry right = left.tree->has_hole || one_in(2) ? any_expr() : fresh(rearrange(left.tree));
    uint64_t weight = weight_of(&chosen->model, left.tree);
    MUST(termzip_compare_weights(g, chosen->object, left.handle, right.handle, &out.comparison));
    CHECK(out.comparison == compare_numbers(weight, weight_of(&chosen->model, right.tree)));
    MUST(termzip_weight(g, chosen->object, left.handle, &out.text, &out.length));
    check_decimal(weight);
    MUST(termzip_compare_sizes(g, left.handle, right.handle, &out.comparison));
    CHECK(out.comparison == compare_numbers(left.tree->size, right.tree->size));
    check_unchanged();
}

void check_comparison(const order *chosen) {
    substitution *under = one_in(2) ? any_substitution() : NULL;
    const termzip_substitution *object = under ? under->object : NULL;
    entry left = one_in(20) ? any_term() : any_first_order_term();
    entry right = one_in(8)   ? any_first_order_term()
                  : one_in(4) ? fresh(mutate(left.tree))
                              : fresh(rearrange(left.tree));
    uint32_t bank = random_bank(), right_bank = one_in(5) ? random_bank() : bank;
    tree s = in_bank(left.tree, bank), t = in_bank(right.tree, right_bank);
    bool must_refuse = s->has_context_variable || t->has_context_variable;
    if (under)
        s = instance(&under->model, s), t = instance(&under->model, t);
    if (!must_refuse && (s->has_context_variable || t->has_context_variable))
        return;
    termzip_status expected = must_refuse ? TERMZIP_NOT_FIRST_ORDER : TERMZIP_OK;
    termzip_comparison answer = must_refuse || same(s, t)          ? TERMZIP_EQUAL
                                : is_greater(&chosen->model, s, t) ? TERMZIP_GREATER
                                : is_greater(&chosen->model, t, s) ? TERMZIP_LESS
                                                                   : TERMZIP_INCOMPARABLE;
    note_terms(s, t);
    EXPECT(expected, termzip_compare(g, chosen->object, object, left.handle, bank, right.handle,
                                     right_bank, &out.comparison));
    CHECK(must_refuse || out.comparison == answer);
    check_unchanged();
    EXPECT(expected, termzip_is_greater(g, chosen->object, object, left.handle, bank, right.handle,
                                        right_bank, &out.answer));
    CHECK(must_refuse || out.answer == (answer == TERMZIP_GREATER));
    check_unchanged();
}

void step_order(void) { check_comparison(any_order()); }

void step_variant(void) {
    entry left = one_in(20) ? any_term() : any_first_order_term();
    tree other = one_in(3) ? rearrange(left.tree) : left.tree;
    entry right = fresh(rename_variables(other));
    if (left.tree->has_context_variable) {
        EXPECT(TERMZIP_NOT_FIRST_ORDER,
               termzip_is_variant(g, left.handle, right.handle, &out.answer));
        return;
    }
    bool expected = is_variant(left.tree, right.tree);
    note_terms(left.tree, right.tree);
    MUST(termzip_is_variant(g, left.handle, right.handle, &out.answer));
    CHECK(out.answer == expected);
    check_unchanged();
}

void step_generalize(void) {
    entry left = any_first_order_term();
    entry right = one_in(5) ? any_first_order_term()
                            : fresh(one_in(2) ? mutate(left.tree) : rearrange(left.tree));
    bindings expected[2] = {{.is_match = true}, {.is_match = true}};
    tree general = generalization(left.tree, right.tree, &expected[0], &expected[1]);
    substitution *sides[] = {any_substitution(), any_substitution()};
    termzip_substitution *objects[2];
    for (size_t i = 0; i < 2; i++) {
        if (!one_in(10))
            undo(sides[i], 0);
        objects[i] = one_in(4) ? NULL : sides[i]->object;
    }
    bool is_refused = (objects[0] && objects[0] == objects[1]) ||
                      (objects[0] && sides[0]->model.count) ||
                      (objects[1] && sides[1]->model.count);
    note_terms(left.tree, right.tree);
    EXPECT(is_refused ? TERMZIP_INVALID_ARGUMENT : TERMZIP_OK,
           termzip_generalize(g, left.handle, right.handle, objects[0], objects[1], &out.handle));
    for (size_t i = 0; i < 2 && !is_refused; i++)
        if (objects[i])
            take_bindings(sides[i], &expected[i], 0);
    if (!is_refused)
        adopt(out.handle, general);
}
