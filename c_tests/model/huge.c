/* A step on terms too large for the model, checked by the law (CD)^n C = C (DC)^n. */
#include <errno.h>

#include "model.h"

static termzip_context repeat(termzip_context outer, termzip_context inner, const char *exponent) {
    termzip_context period;
    OK(termzip_compose(g, outer, inner, &period));
    MUST(termzip_power(g, period, exponent, AUTO, &out.handle));
    return out.handle;
}

static termzip_term nest(termzip_context outer, termzip_context inner, termzip_term end) {
    OK(termzip_plug(g, inner, end, &end));
    OK(termzip_plug(g, outer, end, &end));
    return end;
}

static void check_equal(termzip_expr left, termzip_expr right) {
    MUST(termzip_equal(g, left, right, &out.answer));
    CHECK(out.answer);
}

static void check_alike(termzip_term left, termzip_term right, const char *index) {
    check_equal(left, right);
    MUST(termzip_size(g, left, &out.text, &out.length));
    const char *size = take_text();
    MUST(termzip_size(g, right, &out.text, &out.length));
    check_text(size);
    errno = 0;
    uint64_t short_size = strtoull(size, NULL, 10);
    termzip_status fits = errno == ERANGE ? TERMZIP_OVERFLOW : TERMZIP_OK;
    EXPECT(fits, termzip_size_u64(g, right, &out.number));
    CHECK(fits != TERMZIP_OK || out.number == short_size);
    /* Each position is one solution of F(X). */
    termzip_term anywhere;
    OK(termzip_parse_term(g, "F(X)", AUTO, &anywhere));
    MUST(termzip_count_matches(g, &anywhere, &right, 1, &out.text, &out.length));
    check_text(size);
    MUST(termzip_height(g, left, &out.text, &out.length));
    const char *levels = take_text();
    MUST(termzip_height(g, right, &out.text, &out.length));
    check_text(levels);
    MUST(termzip_hash(g, left, &out.number));
    uint64_t hash = out.number;
    MUST(termzip_hash(g, right, &out.number));
    CHECK(out.number == hash);

    MUST(termzip_context_at_index(g, left, index, AUTO, &out.handle));
    termzip_context above = out.handle;
    MUST(termzip_subterm_at_index(g, right, index, AUTO, &out.handle));
    OK(termzip_plug(g, above, out.handle, &right));
    check_equal(left, right);
    MUST(termzip_compress(g, right, &out.handle));
    right = out.handle;
    MUST(termzip_write(g, right, &out.text, &out.length));
    const char *text = take_text();
    MUST(termzip_parse_term(g, text, AUTO, &out.handle));
    right = out.handle;
    check_equal(left, right);
}

void step_huge(void) {
    spares_allocations = one_in(2);
    int zeros = 3 + (int)below(spares_allocations ? 60 : 13);
    const char *exponent = format("%zu%0*zu", 1 + below(9), zeros, below(1000));
    termzip_context c = build(random_context(1 + below(5), FIRST_ORDER));
    termzip_context d = build(random_context(1 + below(5), FIRST_ORDER));
    termzip_context cd = repeat(c, d, exponent), dc = repeat(d, c, exponent);
    head *unknown = head_named(TERMZIP_KIND_VARIABLE, "End", 0);
    entry end = fresh(random_tree(1 + below(5), FIRST_ORDER));
    termzip_term pattern = nest(cd, c, handle_of(unknown)), target = nest(c, dc, end.handle);

    substitution *chosen = any_substitution();
    OK(termzip_undo(g, chosen->object, 0));
    read_bindings(chosen, false);
    bool is_match = one_in(2);
    if (is_match)
        MUST(termzip_match(g, chosen->object, pattern, 0, target, 0, &out.answer));
    else
        MUST(termzip_unify(g, chosen->object, pattern, 0, target, 0, &out.answer));
    CHECK(out.answer);
    read_bindings(chosen, is_match);
    CHECK(same(instance(&chosen->model, node(unknown, 0, NULL)), end.tree));
    MUST(termzip_apply(g, chosen->object, pattern, 0, &out.handle));
    check_alike(out.handle, target, exponent);
}
