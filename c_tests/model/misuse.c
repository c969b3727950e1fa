/* A step that passes one bad argument, in whatever state the other steps have left. */
#include "model.h"

/* A handle that is no term, and the status that says so. */
static termzip_status choose_bad_term(termzip_term *bad) {
    switch (below(5)) {
    case 0:
        *bad = any_context().handle;
        return TERMZIP_WRONG_KIND;
    case 1:
        *bad = handle_of(random_symbol(0));
        return TERMZIP_WRONG_KIND;
    case 2:
        OK(termzip_parse_term(foreign, spell(random_tree(3, FIRST_ORDER)), AUTO, bad));
        return TERMZIP_BAD_HANDLE;
    case 3:
        *bad = any_term().handle | UINT64_C(1) << (62 + below(2));
        return TERMZIP_BAD_HANDLE;
    default:
        *bad = stale_handle();
        return TERMZIP_BAD_HANDLE;
    }
}

static void pass_bad_term(termzip_substitution *object) {
    termzip_term bad, good = any_first_order_term().handle;
    termzip_status refusal = choose_bad_term(&bad);
    termzip_term variable = handle_of(head_named(TERMZIP_KIND_VARIABLE, "Free", 0));
    /* The first item alone would bind a variable or make a rule. */
    termzip_term lefts[] = {variable, good}, rights[] = {good, bad};
    termzip_symbol f = handle_of(symbol_named("f", 2));
    termzip_context context = any_context().handle;
    EXPECT(refusal, termzip_make_term(g, f, rights, 2, &out.handle));
    EXPECT(refusal, termzip_plug(g, context, bad, &out.handle));
    EXPECT(refusal, termzip_unify_all(g, object, lefts, NULL, rights, NULL, 2, &out.answer));
    EXPECT(refusal, termzip_match_all(g, object, lefts, NULL, rights, NULL, 2, &out.answer));
    EXPECT(refusal, termzip_apply_all(g, object, rights, NULL, 2, out.handles));
    EXPECT(refusal, termzip_replace_at_index_u64(g, good, 0, bad, &out.handle));
    EXPECT(refusal, termzip_compress(g, bad, &out.handle));
    if (refusal == TERMZIP_BAD_HANDLE) {
        EXPECT(refusal, termzip_retain(g, bad));
        EXPECT(refusal, termzip_set_user_word(g, bad, 1));
        EXPECT(refusal, termzip_write(g, bad, &out.text, &out.length));
    }
}

static void pass_bad_rest(termzip_substitution *object) {
    termzip_substitution *strange;
    termzip_term term = any_first_order_term().handle;
    EXPECT(TERMZIP_NULL_ARGUMENT, termzip_unify(g, object, term, 0, term, 1, NULL));
    EXPECT(TERMZIP_NULL_ARGUMENT, termzip_apply(g, object, term, 0, NULL));
    EXPECT(TERMZIP_NULL_ARGUMENT, termzip_apply(g, NULL, term, 0, &out.handle));
    EXPECT(TERMZIP_NULL_ARGUMENT, termzip_parse_term(g, "never(made)", AUTO, NULL));
    EXPECT(TERMZIP_BAD_UTF8, termzip_make_constant(g, "\xc3", AUTO, &out.handle));
    EXPECT(TERMZIP_TOO_LARGE, termzip_apply(g, object, term, TERMZIP_MAX_BANK + 1u, &out.handle));

    OK(termzip_substitution_new(foreign, &strange));
    status = termzip_unify(g, strange, term, 0, term, 1, &out.answer);
    termzip_substitution_free(strange);
    CHECK(status == TERMZIP_BAD_HANDLE);
    CHECK(termzip_undo(foreign, object, 0) == TERMZIP_BAD_HANDLE);
    check_substitutions();
}

void step_misuse(void) { (one_in(3) ? pass_bad_rest : pass_bad_term)(any_substitution()->object); }
