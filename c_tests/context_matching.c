/* Deciding, counting and listing matches with context variables, and their solved forms. */
#include "check.h"

static bool solves(termzip_substitution *candidate, termzip_term pattern, termzip_term target) {
    bool holds;
    OK(termzip_verify(g, candidate, &pattern, &target, 1, &holds));
    return holds;
}

static termzip_context value_of(termzip_substitution *solution, const char *name) {
    termzip_context value;
    OK(termzip_lookup_context(g, solution, context_variable(name), 0, &value, NULL));
    return value;
}

static void equations_narrow_each_other(void) {
    termzip_term patterns[] = {term("F(b)"), term("F(h(b))")};
    termzip_term targets[] = {term("g(a, b)"), term("g(a, h(b))")};
    termzip_substitution *solution;
    bool matched;
    OK(termzip_substitution_new(g, &solution));
    /* The verifier binds nothing of its own. */
    CHECK(!solves(solution, term("f(X)"), term("f(a)")));
    CHECK(solves(solution, term("f(X)"), term("f(X)")));
    OK(termzip_match_contexts(g, solution, patterns, targets, 2, &matched));
    CHECK(matched && equal(value_of(solution, "F"), context("g(a, [.])")));
    targets[1] = term("g(h(b), a)");
    OK(termzip_match_contexts(g, solution, patterns, targets, 2, &matched));
    CHECK(!matched && solves(solution, patterns[0], targets[0]));
    CHECK(!solves(solution, patterns[1], targets[1]));
    termzip_substitution_free(solution);
}

static void counts_have_no_ceiling(void) {
    termzip_term pattern = term("F(a)"), target = constant("a");
    termzip_solved_forms *forms;
    uint64_t number;
    char *digits;
    bool found;
    for (int level = 0; level < 63; level++)
        target = binary("f", target, target);
    OK(termzip_count_matches_u64(g, &pattern, &target, 1, &number));
    CHECK(number == UINT64_C(1) << 63);
    target = binary("f", target, target);
    REFUSED(TERMZIP_OVERFLOW, termzip_count_matches_u64(g, &pattern, &target, 1, &number));
    OK(termzip_count_matches(g, &pattern, &target, 1, &digits, NULL));
    CHECK_STRING(digits, "18446744073709551616");

    OK(termzip_solved_forms_new(g, &pattern, &target, 1, &forms));
    OK(termzip_solved_forms_next(g, forms, &found));
    REFUSED(TERMZIP_OVERFLOW, termzip_solved_form_solution_count_u64(g, forms, &number));
    OK(termzip_solved_form_solution_count(g, forms, &digits, NULL));
    CHECK_STRING(digits, "18446744073709551616");
    termzip_solved_forms_free(forms);
}

static void listing_survives_limits_and_collections(void) {
    termzip_term pattern = term("F(X)"), target = term("f(g(a, b), g(a, h(b)))");
    termzip_context seen[8];
    termzip_substitution *solution;
    termzip_solutions *solutions;
    size_t count = 0, stops = 0;
    bool found = true;
    OK(termzip_substitution_new(g, &solution));
    OK(termzip_solutions_new(g, &pattern, &target, 1, &solutions));
    while (found) {
        termzip_status status;
        uint64_t steps = 0;
        OK(termzip_collect(g, NULL));
        do {
            OK(termzip_set_step_limit(g, steps++));
            status = termzip_solutions_next(g, solutions, solution, &found);
            stops += status == TERMZIP_STEP_LIMIT;
        } while (status == TERMZIP_STEP_LIMIT);
        OK(status);
        OK(termzip_set_step_limit(g, TERMZIP_NO_LIMIT));
        if (found) {
            CHECK(count < COUNT(seen));
            CHECK(solves(solution, term("F(X)"), term("f(g(a, b), g(a, h(b)))")));
            seen[count] = value_of(solution, "F");
            OK(termzip_retain(g, seen[count]));
            for (size_t i = 0; i < count; i++)
                CHECK(!equal(seen[i], seen[count]));
            count++;
        }
    }
    CHECK(count == 8 && stops > 0);
    termzip_solutions_free(solutions);
    termzip_substitution_free(solution);
}

static void solved_forms_are_read_by_entry(void) {
    termzip_term pattern = term("p(X, F(a), G(b), G(c))");
    termzip_term target = term("p(d, f(a, a), h(b), h(c))"), subterm;
    termzip_solved_forms *forms;
    termzip_solved_kind kind;
    termzip_head head;
    termzip_expr value;
    uint64_t number;
    size_t count;
    bool found;
    OK(termzip_solved_forms_new(g, &pattern, &target, 1, &forms));
    REFUSED(TERMZIP_OUT_OF_RANGE, termzip_solved_form_entry_count(g, forms, &count));
    OK(termzip_solved_forms_next(g, forms, &found));
    OK(termzip_solved_form_entry_count(g, forms, &count));
    OK(termzip_solved_form_solution_count_u64(g, forms, &number));
    CHECK(found && count == 3 && number == 2);

    OK(termzip_solved_form_entry(g, forms, 0, &head, &kind, &value, &subterm));
    CHECK(head == variable("X") && kind == TERMZIP_SOLVED_TERM);
    CHECK(value == constant("d") && subterm == TERMZIP_NONE);
    OK(termzip_solved_form_entry(g, forms, 1, &head, &kind, &value, &subterm));
    CHECK(head == context_variable("F") && kind == TERMZIP_SOLVED_CONTEXTS);
    CHECK(value == term("f(a, a)") && subterm == constant("a"));
    OK(termzip_solved_form_entry(g, forms, 2, &head, &kind, &value, NULL));
    CHECK(kind == TERMZIP_SOLVED_CONTEXT && equal(value, context("h([.])")));

    OK(termzip_solved_forms_next(g, forms, &found));
    CHECK(!found);
    REFUSED(TERMZIP_OUT_OF_RANGE, termzip_solved_form_entry_count(g, forms, &count));
    termzip_solved_forms_free(forms);
}

static void joint_contexts_end_above_the_difference(void) {
    termzip_term left = term("s^1000000000000000000000000(a)");
    termzip_term right = term("s^1000000000000000000000000(b)");
    termzip_context joint;
    OK(termzip_joint_context(g, left, right, "999999999999999999999999", AUTO, &joint));
    CHECK(equal(joint, context("s^999999999999999999999999")));
    OK(termzip_joint_context_u64(g, term("f(a, b)"), term("f(a, c)"), 1, &joint));
    CHECK(equal(joint, context("f(a, [.])")));
    OK(termzip_joint_context_u64(g, term("f(a, b)"), term("f(b, c)"), 1, &joint));
    CHECK(joint == TERMZIP_NONE);
}

int main(void) {
    run(equations_narrow_each_other);
    run(counts_have_no_ceiling);
    run(listing_survives_limits_and_collections);
    run(solved_forms_are_read_by_entry);
    run(joint_contexts_end_above_the_difference);
    return 0;
}
