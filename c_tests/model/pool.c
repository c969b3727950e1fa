/* The handles that steps leave to later steps. */
#include "model.h"

entry pool[32];

static entry *keep(termzip_expr handle, tree expected) {
    tree found = expand(handle);
    if (!same(found, expected))
        fail(format("got %s\nexpected %s", spell(found), spell(expected)), __FILE__, __LINE__);
    if (one_in(2))
        check_facts(handle, expected);
    CHECK(handle != TERMZIP_NONE && handle >> 62 == 0);
    for (size_t i = 0; i < COUNT(pool); i++)
        if (pool[i].handle == handle)
            return &pool[i];
    entry *slot = &ANY_OF(pool);
    for (; slot->retained > 0; slot->retained--)
        OK(termzip_release(g, slot->handle));
    if (slot->word != 0)
        OK(termzip_set_user_word(g, slot->handle, 0));
    *slot = (entry){handle, expected, 0, 0};
    return slot;
}

entry adopt(termzip_expr handle, tree expected) { return *keep(handle, expected); }

entry fresh(tree whole) { return adopt(build(whole), whole); }

static entry pick(bool is_context, flavour allowed) {
    for (int tries = 0; tries < 4; tries++) {
        entry held = ANY_OF(pool);
        if (held.tree && held.tree->has_hole == is_context &&
            (allowed == ANY_ORDER || !held.tree->has_context_variable))
            return held;
    }
    tree term = random_term(one_in(4) ? GROUND : one_in(3) ? allowed : FIRST_ORDER);
    return fresh(is_context ? replace(term, below(term->size), hole()) : term);
}

entry any_term(void) { return pick(false, ANY_ORDER); }

entry any_first_order_term(void) { return pick(false, FIRST_ORDER); }

entry any_context(void) { return pick(true, ANY_ORDER); }

entry any_expr(void) { return pick(one_in(3), ANY_ORDER); }

entry *held_entry(void) {
    entry any = any_expr();
    return keep(any.handle, any.tree);
}
