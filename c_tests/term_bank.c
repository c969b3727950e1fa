/* Making, reading and measuring symbols, terms and contexts. */
#include "check.h"

#define HUGE_NUMBER "1000000000000000000000000"

static termzip_kind kind_of(uint64_t handle) {
    termzip_kind kind;
    OK(termzip_kind_of(g, handle, &kind));
    return kind;
}

static void symbols_are_their_name_arity_and_spelling(void) {
    termzip_symbol quoted, with_nul;
    termzip_spelling spelling;
    size_t length, arity;
    char *name;
    CHECK(symbol("f", 2) == symbol("f", 2) && symbol("f", 2) != symbol("f", 1));
    CHECK(kind_of(symbol("f", 2)) == TERMZIP_KIND_SYMBOL);
    OK(termzip_arity(g, symbol("f", 2), &arity));
    CHECK(arity == 2);

    OK(termzip_make_spelled_symbol(g, "12", 1, 0, TERMZIP_SPELLING_QUOTED, &quoted));
    CHECK(quoted != symbol("1", 0));
    OK(termzip_spelling_of(g, quoted, &spelling));
    CHECK(spelling == TERMZIP_SPELLING_QUOTED);
    OK(termzip_name(g, quoted, &name, NULL));
    CHECK_STRING(name, "1");
    REFUSED(TERMZIP_INVALID_ARGUMENT, termzip_make_spelled_symbol(g, "q", 1, 0, 3, &quoted));
    REFUSED(TERMZIP_INVALID_ARGUMENT, termzip_make_spelled_symbol(g, "q", 1, 0, -1, &quoted));

    OK(termzip_make_symbol(g, "a\0\xc3\xa9", 4, 0, &with_nul));
    OK(termzip_name(g, with_nul, &name, &length));
    CHECK(length == 4 && memcmp(name, "a\0\xc3\xa9", 5) == 0);
    termzip_string_free(name);
    OK(termzip_make_symbol(g, NULL, 0, 0, &with_nul));
    CHECK(with_nul == symbol("", 0));
    REFUSED(TERMZIP_TOO_LARGE, termzip_make_symbol(g, "q", 1, TERMZIP_MAX_ARITY + 1, &quoted));
}

static void variables_have_names_and_may_have_numbers(void) {
    termzip_term x;
    termzip_context f;
    uint32_t number;
    bool is_numbered;
    OK(termzip_make_variable(g, 7, &x));
    OK(termzip_make_context_variable(g, 8, &f));
    CHECK(x == variable("_7") && f == context_variable("_8"));
    CHECK(kind_of(x) == TERMZIP_KIND_VARIABLE && kind_of(f) == TERMZIP_KIND_CONTEXT_VARIABLE);
    OK(termzip_variable_number(g, f, &is_numbered, &number));
    CHECK(is_numbered && number == 8);
    OK(termzip_variable_number(g, variable("X"), &is_numbered, NULL));
    CHECK(!is_numbered);
    REFUSED(TERMZIP_INVALID_ARGUMENT, termzip_make_named_variable(g, "x", 1, &x));
}

static void building_checks_arity_and_holes(void) {
    termzip_term a = constant("a"), made = 1;
    termzip_symbol f = symbol("f", 2);
    termzip_expr terms[] = {a, a, a}, holes[] = {hole(), hole()};
    REFUSED(TERMZIP_WRONG_ARITY, termzip_make_term(g, f, terms, 3, &made));
    CHECK(error_mentions("arity 2, but got 3"));
    REFUSED(TERMZIP_WRONG_ARITY, termzip_make_context(g, f, holes, 1, &made));
    REFUSED(TERMZIP_WRONG_KIND, termzip_make_context(g, f, terms, 2, &made));
    REFUSED(TERMZIP_WRONG_KIND, termzip_make_context(g, f, holes, 2, &made));
    REFUSED(TERMZIP_TOO_LARGE, termzip_make_term(g, f, terms, (size_t)-1, &made));
    CHECK(made == 1);
    OK(termzip_make_term(g, symbol("a", 0), NULL, 0, &made));
    CHECK(made == a);
    OK(termzip_make_term(g, f, terms, 2, terms));
    CHECK(terms[0] == binary("f", a, a) && kind_of(terms[0]) == TERMZIP_KIND_TERM);
}

static void exponents_are_decimal_digits(void) {
    termzip_context step = layer("f", constant("a"), hole()), made;
    const char *bad[] = {"", "-1", "+1", "1 ", "0x10", "1_000", "1e3"};
    char *long_number = malloc(TERMZIP_MAX_POWER_DIGITS + 1);
    for (size_t i = 0; i < COUNT(bad); i++)
        REFUSED(TERMZIP_INVALID_ARGUMENT, termzip_power(g, step, bad[i], AUTO, &made));
    CHECK(power(step, "0") == hole() && power(step, "001") == step);
    OK(termzip_power_u64(g, step, UINT64_MAX, &made));
    CHECK(made == power(step, "18446744073709551615") && kind_of(made) == TERMZIP_KIND_CONTEXT);
    memset(long_number, '9', TERMZIP_MAX_POWER_DIGITS + 1);
    REFUSED(TERMZIP_TOO_LARGE,
            termzip_power(g, step, long_number, TERMZIP_MAX_POWER_DIGITS + 1, &made));
    free(long_number);
}

static void root_sees_through_contexts(void) {
    termzip_term a = constant("a"), x = variable("X"), arguments[2] = {1, 1};
    termzip_context step = layer("f", a, hole());
    termzip_term tower = plug(power(step, "1000"), x), plain = binary("f", a, x);
    termzip_head head = 1;
    size_t count;
    REFUSED(TERMZIP_BUFFER_TOO_SMALL, termzip_root(g, tower, &head, arguments, 1, &count));
    CHECK(count == 2 && head == 1 && arguments[0] == 1);
    REFUSED(TERMZIP_BUFFER_TOO_SMALL, termzip_root(g, plain, &head, NULL, 0, &count));
    CHECK(count == 2 && head == 1);

    OK(termzip_root(g, tower, &head, arguments, 2, &count));
    CHECK(head == symbol("f", 2) && count == 2);
    CHECK(arguments[0] == a && arguments[1] == plug(power(step, "999"), x));
    OK(termzip_root(g, plain, &head, arguments, 2, &count));
    CHECK(head == symbol("f", 2) && count == 2 && arguments[0] == a && arguments[1] == x);
    OK(termzip_root(g, x, &head, NULL, 0, &count));
    CHECK(head == x && count == 0);
    OK(termzip_root(g, a, &head, NULL, 0, &count));
    CHECK(head == symbol("a", 0) && count == 0);
    OK(termzip_root(g, plug(context_variable("F"), a), &head, arguments, 2, &count));
    CHECK(head == context_variable("F") && count == 1 && arguments[0] == a);
}

static bool has_rule(termzip_expr expr, termzip_form form, termzip_head head, termzip_expr first,
                     termzip_expr second) {
    termzip_form found_form;
    termzip_head found_head;
    termzip_expr children[2] = {TERMZIP_NONE, TERMZIP_NONE};
    size_t count;
    OK(termzip_rule(g, expr, &found_form, &found_head, children, 2, &count));
    CHECK(count == (size_t)(first != TERMZIP_NONE) + (second != TERMZIP_NONE));
    return found_form == form && found_head == head && children[0] == first &&
           children[1] == second;
}

static void rules_read_back(void) {
    termzip_term a = constant("a"), x = variable("X");
    termzip_symbol f = symbol("f", 2);
    termzip_context step = layer("f", hole(), a), c = context_variable("C"), both;
    termzip_context tower = power(step, HUGE_NUMBER), cube = power(step, "3");
    termzip_form form = TERMZIP_FORM_HOLE;
    uint64_t exponent = 1, head = 1, child = 1;
    size_t count;
    char *digits;
    OK(termzip_compose(g, step, c, &both));
    CHECK(has_rule(x, TERMZIP_FORM_VARIABLE, x, 0, 0));
    CHECK(has_rule(binary("f", a, x), TERMZIP_FORM_APPLICATION, f, a, x));
    CHECK(has_rule(plug(step, x), TERMZIP_FORM_PLUG, TERMZIP_NONE, step, x));
    CHECK(has_rule(hole(), TERMZIP_FORM_HOLE, TERMZIP_NONE, 0, 0));
    CHECK(has_rule(c, TERMZIP_FORM_CONTEXT_VARIABLE, c, 0, 0));
    CHECK(has_rule(step, TERMZIP_FORM_LAYER, f, hole(), a));
    CHECK(has_rule(layer("f", a, hole()), TERMZIP_FORM_LAYER, f, a, hole()));
    CHECK(has_rule(both, TERMZIP_FORM_COMPOSE, TERMZIP_NONE, step, c));
    CHECK(has_rule(tower, TERMZIP_FORM_POWER, TERMZIP_NONE, step, 0));
    CHECK(layer("f", c, a) == both);
    REFUSED(TERMZIP_BUFFER_TOO_SMALL, termzip_rule(g, step, &form, &head, &child, 1, &count));
    CHECK(count == 2 && form == TERMZIP_FORM_HOLE && head == 1 && child == 1);

    OK(termzip_exponent(g, tower, &digits, NULL));
    CHECK_STRING(digits, HUGE_NUMBER);
    REFUSED(TERMZIP_OVERFLOW, termzip_exponent_u64(g, tower, &exponent));
    REFUSED(TERMZIP_WRONG_KIND, termzip_exponent_u64(g, step, &exponent));
    CHECK(exponent == 1);
    OK(termzip_exponent_u64(g, cube, &exponent));
    CHECK(exponent == 3);
}

/* A symbol weighs its word, and a variable what `data` points to. */
static uint64_t weigh(void *data, termzip_head head, termzip_kind kind, uint64_t word) {
    CHECK(head != TERMZIP_NONE);
    return kind == TERMZIP_KIND_VARIABLE ? *(uint64_t *)data : word;
}

static void measures_have_no_ceiling(void) {
    termzip_term a = constant("a"), x = variable("X");
    termzip_context step = layer("f", a, hole());
    termzip_term huge = plug(power(step, HUGE_NUMBER), x), small = plug(power(step, "10"), x);
    uint64_t number = 1, variable_weight = 7;
    size_t length;
    char *digits;
    bool answer;
    OK(termzip_set_symbol_word(g, symbol("f", 2), 3));
    OK(termzip_size(g, huge, &digits, &length));
    CHECK(length == 25);
    CHECK_STRING(digits, "2000000000000000000000001");
    OK(termzip_height(g, huge, &digits, NULL));
    CHECK_STRING(digits, HUGE_NUMBER);
    OK(termzip_occurrences(g, symbol("a", 0), huge, &digits, NULL));
    CHECK_STRING(digits, HUGE_NUMBER);
    OK(termzip_weighted_size(g, huge, weigh, &variable_weight, &digits, NULL));
    CHECK_STRING(digits, "3000000000000000000000007");

    REFUSED(TERMZIP_OVERFLOW, termzip_size_u64(g, huge, &number));
    REFUSED(TERMZIP_OVERFLOW, termzip_height_u64(g, huge, &number));
    CHECK(number == 1);
    OK(termzip_size_u64(g, small, &number));
    CHECK(number == 21);
    OK(termzip_height_u64(g, small, &number));
    CHECK(number == 10);
    OK(termzip_occurrences_u64(g, x, huge, &number));
    CHECK(number == 1);
    OK(termzip_weighted_size_u64(g, small, weigh, &variable_weight, &number));
    CHECK(number == 37);

    termzip_head variable;
    REFUSED(TERMZIP_BUFFER_TOO_SMALL, termzip_variables(g, huge, NULL, 0, &length));
    CHECK(length == 1);
    OK(termzip_variables(g, huge, &variable, 1, &length));
    CHECK(length == 1 && variable == x);
    OK(termzip_variables(g, step, NULL, 0, &length));
    CHECK(length == 0);

    OK(termzip_occurs(g, x, huge, &answer));
    CHECK(answer);
    OK(termzip_occurs(g, x, step, &answer));
    CHECK(!answer);
    OK(termzip_is_ground(g, step, &answer));
    CHECK(answer);
    OK(termzip_is_plain(g, small, &answer));
    CHECK(!answer);
}

int main(void) {
    run(symbols_are_their_name_arity_and_spelling);
    run(variables_have_names_and_may_have_numbers);
    run(building_checks_arity_and_holes);
    run(exponents_are_decimal_digits);
    run(root_sees_through_contexts);
    run(rules_read_back);
    run(measures_have_no_ceiling);
    return 0;
}
