/* Steps that retain, release, collect and attach words. The model marks the survivors itself. */
#include "model.h"

enum { TABLE_SLOTS = 1 << 16 };

/* An open hash table of the handles that must survive. */
static termzip_expr survivors[TABLE_SLOTS];
static termzip_expr stale[16];

termzip_expr stale_handle(void) { return ANY_OF(stale); }

void forget_stale_handles(void) { memset(stale, 0, sizeof stale); }

void step_retain(void) {
    entry *held = held_entry();
    if (!one_in(3)) {
        MUST(termzip_retain(g, held->handle));
        held->retained++;
    } else {
        EXPECT(held->retained ? TERMZIP_OK : TERMZIP_INVALID_ARGUMENT,
               termzip_release(g, held->handle));
        held->retained -= status == TERMZIP_OK;
    }
}

void step_words(void) {
    entry *held = held_entry();
    head *named = random_head();
    termzip_head handle = handle_of(named);
    uint64_t word = below(UINT32_MAX);
    MUST(termzip_user_word(g, held->handle, &out.number));
    CHECK(out.number == held->word);
    MUST(termzip_set_user_word(g, held->handle, word));
    held->word = word;
    MUST(termzip_symbol_word(g, handle, &out.number));
    CHECK(out.number == named->word);
    MUST(termzip_set_symbol_word(g, handle, word + 1));
    named->word = word + 1;
}

static termzip_expr *slot_of(termzip_expr handle) {
    size_t slot = (size_t)(handle % TABLE_SLOTS);
    while (survivors[slot] != TERMZIP_NONE && survivors[slot] != handle)
        slot = (slot + 1) % TABLE_SLOTS;
    return &survivors[slot];
}

static void mark(termzip_expr handle) {
    termzip_expr children[MOST_ARGUMENTS];
    termzip_form form;
    termzip_head root;
    size_t count;
    if (*slot_of(handle) == handle)
        return;
    *slot_of(handle) = handle;
    OK(termzip_rule(g, handle, &form, &root, children, MOST_ARGUMENTS, &count));
    while (count > 0)
        mark(children[--count]);
}

static void mark_roots(void) {
    memset(survivors, 0, sizeof survivors);
    visit_documents(mark);
    visit_index(mark);
    for (size_t i = 0; i < COUNT(pool); i++)
        if (pool[i].retained > 0)
            mark(pool[i].handle);
    for (substitution *each = substitutions; each < substitutions + COUNT(substitutions); each++) {
        for (size_t i = 0; each->object && i < each->model.count; i++) {
            uint64_t variable, value;
            OK(termzip_binding(g, each->object, i, &variable, NULL, &value, NULL));
            mark(value);
        }
    }
}

static bool is_live(termzip_expr handle) {
    termzip_kind kind;
    termzip_status found = termzip_kind_of(g, handle, &kind);
    CHECK(found == TERMZIP_OK || found == TERMZIP_BAD_HANDLE);
    return found == TERMZIP_OK;
}

/* Constants, variables of both kinds and the hole. */
static bool lasts_for_ever(entry held) {
    return held.tree->size == 1 || (held.tree->head->kind == TERMZIP_KIND_CONTEXT_VARIABLE &&
                                    held.handle == handle_of(held.tree->head));
}

void step_collect(void) {
    mark_roots();
    MUST(termzip_collect(g, &out.count));
    CHECK(statistic(TERMZIP_STATISTIC_RULES) + out.count == rules_before);
    for (entry *held = pool; held < pool + COUNT(pool); held++) {
        if (!held->tree)
            continue;
        bool must_survive = *slot_of(held->handle) == held->handle || lasts_for_ever(*held);
        if (is_live(held->handle)) {
            /* What an iterator holds is its own affair. */
            CHECK(must_survive || has_iterators() || has_hoarders);
            CHECK(same(expand(held->handle), held->tree));
        } else {
            CHECK(!must_survive);
            ANY_OF(stale) = held->handle;
            *held = (entry){0};
        }
    }
    for (size_t i = 0; i < COUNT(stale); i++)
        CHECK(!is_live(stale[i]));
    check_substitutions();
}
