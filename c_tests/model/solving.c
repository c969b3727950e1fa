/* Steps that extend, read and undo substitutions.
 *
 * A most general unifier is unique only up to renaming. So the library's bindings are checked
 * against the model's, and then become the model's. */
#include "model.h"

enum { MOST_EQUATIONS = 3 };

substitution substitutions[3];

/* What each substitution held when it was last read. */
static uint64_t digests[COUNT(substitutions)];

static uint64_t digest(const termzip_substitution *object) {
    size_t count;
    uint64_t sum = 0, variable, value;
    uint32_t bank, value_bank;
    OK(termzip_mark(g, object, &count));
    for (size_t i = 0; i < count; i++) {
        OK(termzip_binding(g, object, i, &variable, &bank, &value, &value_bank));
        sum = (((sum * 31 + variable) * 31 + bank) * 31 + value) * 31 + value_bank;
    }
    return sum;
}

void check_substitutions(void) {
    for (size_t i = 0; i < COUNT(substitutions); i++)
        CHECK(!substitutions[i].object || digest(substitutions[i].object) == digests[i]);
}

void read_bindings(substitution *changed, bool is_match) {
    bindings *model = &changed->model;
    size_t count;
    uint64_t variable, value;
    uint32_t bank, value_bank;
    OK(termzip_mark(g, changed->object, &count));
    CHECK(count <= MOST_BINDINGS);
    model->count = 0;
    model->is_match = is_match;
    for (size_t i = 0; i < count; i++) {
        OK(termzip_binding(g, changed->object, i, &variable, &bank, &value, &value_bank));
        CHECK(!value_of(model, head_of(variable), bank));
        add_binding(model, head_of(variable), bank, in_bank(expand(value), value_bank));
    }
    digests[changed - substitutions] = digest(changed->object);
}

substitution *any_substitution(void) {
    substitution *chosen = &ANY_OF(substitutions);
    if (!chosen->object || one_in(30)) {
        termzip_substitution_free(chosen->object);
        chosen->object = NULL;
        MUST(termzip_substitution_new(g, &out.substitution));
        chosen->object = out.substitution;
        read_bindings(chosen, false);
        CHECK(chosen->model.count == 0);
    }
    return chosen;
}

void free_substitutions(void) {
    for (size_t i = 0; i < COUNT(substitutions); i++) {
        termzip_substitution_free(substitutions[i].object);
        substitutions[i].object = NULL;
    }
}

void check_same_start(const bindings *found, const bindings *expected, size_t count) {
    CHECK(found->count >= count);
    for (size_t i = 0; i < count; i++) {
        binding left = found->items[i], right = expected->items[i];
        CHECK(left.variable == right.variable && left.bank == right.bank);
        CHECK(same(left.value, right.value));
    }
}

void undo(substitution *chosen, size_t mark) {
    bindings before = chosen->model;
    MUST(termzip_undo(g, chosen->object, mark));
    read_bindings(chosen, before.is_match);
    CHECK(chosen->model.count == mark);
    check_same_start(&chosen->model, &before, mark);
}

void step_undo(void) {
    substitution *chosen = any_substitution();
    EXPECT(TERMZIP_OUT_OF_RANGE, termzip_undo(g, chosen->object, chosen->model.count + 1));
    undo(chosen, below(chosen->model.count + 1));
}

/* Both sets of bindings must do the same to each variable that either binds: up to a renaming for
 * unifiers, and exactly for matches. */
static void check_equivalent(const bindings *found, const bindings *expected) {
    numbering found_names = {0}, expected_names = {0};
    CHECK(found->count == expected->count);
    for (size_t i = 0; i < 2 * found->count; i++) {
        binding bound = (i % 2 ? found : expected)->items[i / 2];
        tree variable = node(bound.variable, bound.bank, (tree[]){hole()});
        tree left = instance(found, variable), right = instance(expected, variable);
        if (found->is_match)
            CHECK(same(left, right));
        else
            CHECK(same(renumber(&found_names, left), renumber(&expected_names, right)));
    }
}

void take_bindings(substitution *changed, const bindings *expected, size_t kept) {
    read_bindings(changed, expected->is_match);
    check_same_start(&changed->model, expected, kept);
    check_equivalent(&changed->model, expected);
}

prediction predict(const bindings *before, bool is_match, const tree *lefts, const tree *rights,
                   size_t count) {
    prediction result = {*before, before->count > 0 && before->is_match != is_match, false, true};
    result.after.is_match = is_match;
    for (size_t i = 0; i < count; i++)
        result.is_second_order |=
            lefts[i]->has_context_variable || (!is_match && rights[i]->has_context_variable);
    if (result.is_mixed || result.is_second_order)
        return result;
    for (size_t i = 0; i < count && result.is_solved; i++)
        result.is_solved = (is_match ? match : unify)(&result.after, lefts[i], rights[i]);
    /* Abandons the step now if a value will be too large to read back. */
    for (size_t i = 0; i < result.after.count && result.is_solved && !is_match; i++)
        instance(&result.after, result.after.items[i].value);
    return result;
}

static void judge(substitution *chosen, const prediction *expected) {
    if (expected->is_mixed || expected->is_second_order) {
        CHECK((status == TERMZIP_MIXED_SUBSTITUTION && expected->is_mixed) ||
              (status == TERMZIP_NOT_FIRST_ORDER && expected->is_second_order));
        return;
    }
    CHECK(status == TERMZIP_OK && out.answer == expected->is_solved);
    if (!out.answer) {
        check_unchanged();
        return;
    }
    take_bindings(chosen, &expected->after, chosen->model.count);
}

/* Mostly of the kind that the substitution holds. */
static bool choose_matching(const substitution *chosen) {
    return chosen->model.count > 0 && !one_in(10) ? chosen->model.is_match : one_in(3);
}

void step_solve(void) {
    substitution *chosen = any_substitution();
    termzip_substitution *object = chosen->object;
    if (one_in(2))
        undo(chosen, 0);
    bool is_match = choose_matching(chosen);
    size_t count = one_in(3) ? below(MOST_EQUATIONS + 1) : 1;
    termzip_term left[MOST_EQUATIONS] = {0}, right[MOST_EQUATIONS] = {0};
    uint32_t left_bank[MOST_EQUATIONS] = {0}, right_bank[MOST_EQUATIONS] = {0};
    tree left_trees[MOST_EQUATIONS] = {0}, right_trees[MOST_EQUATIONS] = {0};
    for (size_t i = 0; i < count; i++) {
        entry common = one_in(10)  ? any_term()
                       : one_in(3) ? fresh(random_term(FIRST_ORDER))
                                   : any_first_order_term();
        entry first = one_in(8) ? any_first_order_term() : fresh(mutate(common.tree));
        entry second = is_match || one_in(3) ? common : fresh(mutate(common.tree));
        left[i] = first.handle, right[i] = second.handle;
        left_trees[i] = in_bank(first.tree, left_bank[i] = random_bank());
        right_trees[i] = in_bank(second.tree, right_bank[i] = random_bank());
    }
    prediction expected = predict(&chosen->model, is_match, left_trees, right_trees, count);
    if (count == 1 && is_match)
        TRY(termzip_match(g, object, *left, *left_bank, *right, *right_bank, &out.answer));
    else if (count == 1)
        TRY(termzip_unify(g, object, *left, *left_bank, *right, *right_bank, &out.answer));
    else if (is_match)
        TRY(termzip_match_all(g, object, left, left_bank, right, right_bank, count, &out.answer));
    else
        TRY(termzip_unify_all(g, object, left, left_bank, right, right_bank, count, &out.answer));
    judge(chosen, &expected);
}

void step_bind(void) {
    substitution *chosen = any_substitution();
    termzip_substitution *object = chosen->object;
    bool is_match = choose_matching(chosen), is_context = is_match && one_in(2);
    head *unknown =
        random_variable(is_context ? TERMZIP_KIND_CONTEXT_VARIABLE : TERMZIP_KIND_VARIABLE);
    termzip_head variable = handle_of(unknown);
    entry value = is_context ? any_context() : any_term();
    uint32_t bank = random_bank(), value_bank = random_bank();
    tree left = node(unknown, bank, (tree[]){hole()}), right = in_bank(value.tree, value_bank);

    bool is_bound = value_of(&chosen->model, unknown, bank) != NULL;
    prediction expected = predict(&chosen->model, is_match, &left, &right, !is_context);
    if (is_context)
        add_binding(&expected.after, unknown, bank, right);
    if (is_context)
        TRY(termzip_assign_context(g, object, variable, bank, value.handle, value_bank));
    else if (is_match)
        TRY(termzip_assign(g, object, variable, bank, value.handle, value_bank));
    else
        TRY(termzip_bind(g, object, variable, bank, value.handle, value_bank, &out.answer));
    if (is_match)
        out.answer = true;
    if (is_bound)
        CHECK(status == TERMZIP_INVALID_ARGUMENT);
    else
        judge(chosen, &expected);
}

static void check_bindings_since(const substitution *chosen, size_t mark) {
    uint64_t variables[MOST_BINDINGS], values[MOST_BINDINGS];
    uint32_t banks[MOST_BINDINGS], value_banks[MOST_BINDINGS];
    size_t count = chosen->model.count - mark, room = count - (count > 0 && one_in(4));
    EXPECT(room < count ? TERMZIP_BUFFER_TOO_SMALL : TERMZIP_OK,
           termzip_bindings_since(g, chosen->object, mark, variables, banks, values, value_banks,
                                  room, &out.count));
    CHECK(out.count == count);
    for (size_t i = 0; i < count && status == TERMZIP_OK; i++) {
        binding expected = chosen->model.items[mark + i];
        CHECK(head_of(variables[i]) == expected.variable && banks[i] == expected.bank);
        CHECK(same(in_bank(expand(values[i]), value_banks[i]), expected.value));
    }
}

void step_lookup(void) {
    substitution *chosen = any_substitution();
    check_bindings_since(chosen, below(chosen->model.count + 1));
    termzip_substitution *object = chosen->object;
    head *unknown =
        random_variable(one_in(4) ? TERMZIP_KIND_CONTEXT_VARIABLE : TERMZIP_KIND_VARIABLE);
    termzip_head variable = handle_of(unknown);
    uint32_t bank = random_bank();
    tree expected = value_of(&chosen->model, unknown, bank);
    if (unknown->arity == 0)
        MUST(termzip_lookup(g, object, variable, bank, &out.handle, &out.value_bank));
    else
        MUST(termzip_lookup_context(g, object, variable, bank, &out.handle, &out.value_bank));
    CHECK((out.handle != TERMZIP_NONE) == (expected != NULL));
    if (expected) {
        entry value = adopt(out.handle, in_bank(expected, 0));
        CHECK(same(in_bank(value.tree, out.value_bank), expected));
    }
    EXPECT(TERMZIP_OUT_OF_RANGE, termzip_binding(g, object, chosen->model.count, &out.handle,
                                                 &out.bank, &out.other, &out.value_bank));
}
