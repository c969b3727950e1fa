/* Steps on the term index, which must agree with a scan of its entries. */
#include "model.h"

enum { MOST_ENTRIES = 48 };

/* An entry has its place for as long as it is in the index. */
static struct {
    termzip_index *object;
    entry entries[MOST_ENTRIES];
    size_t count;
} the_index;

typedef struct {
    termzip_retrieval *object;
    termzip_relation relation;
    /* In its bank. NULL unless a later step may go on with it. */
    tree query;
    uint32_t entry_bank;
    bool is_due[MOST_ENTRIES];
} retrieval;

static retrieval retrievals[2];

void free_index(void) {
    bool goes_first = one_in(2);
    termzip_index_free(goes_first ? the_index.object : NULL);
    for (size_t i = 0; i < COUNT(retrievals); i++)
        termzip_retrieval_free(retrievals[i].object);
    termzip_index_free(goes_first ? NULL : the_index.object);
    memset(&the_index, 0, sizeof the_index);
    memset(retrievals, 0, sizeof retrievals);
}

void visit_index(void (*keep)(termzip_expr)) {
    for (size_t i = 0; i < MOST_ENTRIES; i++)
        if (the_index.entries[i].tree)
            keep(the_index.entries[i].handle);
}

void check_index(void) {
    size_t count = 0;
    if (the_index.object)
        OK(termzip_index_count(g, the_index.object, &count));
    CHECK(count == the_index.count);
}

static termzip_index *index_object(void) {
    if (!the_index.object) {
        MUST(termzip_index_new(g, &out.index));
        the_index.object = out.index;
    }
    return the_index.object;
}

/* MOST_ENTRIES if there is no such entry. */
static size_t place_of(tree term, uint64_t word) {
    size_t place = 0;
    for (entry *each = the_index.entries; place < MOST_ENTRIES; each++, place++)
        if (each->tree && each->word == word && same(each->tree, term))
            break;
    return place;
}

/* Mostly like one that is in the index, so that entries share their tops and queries find some. */
static entry related_term(void) {
    tree known = NULL;
    for (int tries = 0; !known && tries < 8; tries++)
        known = ANY_OF(the_index.entries).tree;
    if (!known || one_in(5))
        return any_first_order_term();
    bindings some = {.is_match = true};
    add_binding(&some, random_variable(TERMZIP_KIND_VARIABLE), 0, random_tree(3, FIRST_ORDER));
    return fresh(one_in(4)   ? known
                 : one_in(4) ? rename_variables(known)
                 : one_in(3) ? instance(&some, known)
                 : one_in(3) ? rearrange(known)
                             : mutate(known));
}

static void insert(entry added) {
    size_t place = below(MOST_ENTRIES);
    bool is_new = place_of(added.tree, added.word) == MOST_ENTRIES;
    termzip_index *object = index_object();
    if (the_index.entries[place].tree)
        return;
    EXPECT(added.tree->has_context_variable ? TERMZIP_NOT_FIRST_ORDER : TERMZIP_OK,
           termzip_index_insert(g, object, added.handle, added.word, &out.answer));
    CHECK(status != TERMZIP_OK || out.answer == is_new);
    if (status == TERMZIP_OK && is_new) {
        the_index.entries[place] = added;
        the_index.count++;
    }
}

static void take_out(entry removed) {
    size_t place = place_of(removed.tree, removed.word);
    termzip_index *object = index_object();
    MUST(termzip_index_remove(g, object, removed.handle, removed.word, &out.answer));
    CHECK(out.answer == (place < MOST_ENTRIES));
    if (!out.answer)
        return;
    the_index.entries[place].tree = NULL;
    the_index.count--;
    for (size_t i = 0; i < COUNT(retrievals); i++)
        retrievals[i].is_due[place] = false;
}

static void change_index(void) {
    entry old = ANY_OF(the_index.entries), term = one_in(20) ? any_term() : related_term();
    term.word = one_in(10) ? UINT64_MAX : below(3);
    if (old.tree && one_in(2)) {
        old.handle = build(old.tree);
        take_out(old);
    } else if (one_in(8) && !term.tree->has_context_variable) {
        take_out(term);
    } else {
        insert(term);
    }
    check_index();
}

void step_change_index(void) {
    if (one_in(40))
        free_index();
    for (size_t changes = 1 + below(6); changes > 0; changes--)
        change_index();
}

/* Whether an entry answers a query, and the bindings that it then leaves. */
static prediction relate(const retrieval *asking, tree query, tree term, const bindings *before) {
    term = in_bank(term, asking->entry_bank);
    bool is_match = asking->relation != TERMZIP_RELATION_UNIFIABLE;
    prediction result = asking->relation == TERMZIP_RELATION_INSTANCE
                            ? predict(before, is_match, &query, &term, 1)
                            : predict(before, is_match, &term, &query, 1);
    result.is_solved &= asking->relation != TERMZIP_RELATION_VARIANT || is_variant(term, query);
    return result;
}

/* Returns the query. */
static tree start(retrieval *asking, termzip_relation relation, const bindings *before) {
    termzip_index *object = index_object();
    if (!asking->object) {
        MUST(termzip_retrieval_new(g, object, &out.retrieval));
        asking->object = out.retrieval;
    }
    entry asked = related_term();
    uint32_t bank = random_bank();
    retrieval started = {asking->object, relation, NULL, random_bank(), {0}};
    tree query = in_bank(asked.tree, bank);
    for (size_t i = 0; i < MOST_ENTRIES; i++)
        started.is_due[i] = the_index.entries[i].tree &&
                            relate(&started, query, the_index.entries[i].tree, before).is_solved;
    MUST(termzip_retrieval_start(g, asking->object, relation, asked.handle, bank,
                                 started.entry_bank));
    *asking = started;
    return query;
}

/* The entry of the next answer, or NULL after the last. */
static tree next(retrieval *asking, termzip_substitution *object) {
    MUST(termzip_retrieval_next(g, asking->object, object, &out.handle, &out.number, &out.answer));
    if (!out.answer) {
        CHECK(out.handle == TERMZIP_NONE && out.number == 0);
        for (size_t i = 0; i < MOST_ENTRIES; i++)
            if (asking->is_due[i])
                fail(format("missed %s", spell(the_index.entries[i].tree)), __FILE__, __LINE__);
        check_substitutions();
        return NULL;
    }
    size_t place = place_of(expand(out.handle), out.number);
    CHECK(place < MOST_ENTRIES && the_index.entries[place].handle == out.handle);
    CHECK(asking->is_due[place]);
    asking->is_due[place] = false;
    return the_index.entries[place].tree;
}

static termzip_relation random_relation(void) { return (termzip_relation)below(4); }

/* A retrieval without a substitution goes on from step to step, whatever happens between. */
void step_retrieve(void) {
    retrieval *asking = &ANY_OF(retrievals);
    if (!asking->query || one_in(4))
        asking->query = start(asking, random_relation(), &(bindings){0});
    note_terms(asking->query, NULL);
    for (size_t count = 1 + below(6); count > 0 && asking->query; count--)
        if (!next(asking, NULL) && one_in(2))
            asking->query = NULL;
}

void step_retrieve_bindings(void) {
    retrieval *asking = &ANY_OF(retrievals);
    substitution *chosen = any_substitution();
    termzip_relation relation = random_relation();
    if (chosen->model.is_match == (relation == TERMZIP_RELATION_UNIFIABLE) || one_in(2))
        undo(chosen, 0);
    bindings before = chosen->model;
    tree query = start(asking, relation, &before);
    note_terms(query, NULL);
    for (tree found; (found = next(asking, chosen->object));) {
        prediction expected = relate(asking, query, found, &before);
        take_bindings(chosen, &expected.after, before.count);
        if (chosen->model.count > before.count && one_in(6))
            EXPECT(TERMZIP_INVALID_ARGUMENT,
                   termzip_retrieval_next(g, asking->object, chosen->object, NULL, NULL,
                                          &out.answer));
        undo(chosen, before.count);
        if (one_in(8))
            (one_in(2) ? change_index : step_collect)();
    }
}

void step_follow_path(void) {
    entry term = any_term();
    size_t *path = allocate(term.tree->size + 2, sizeof *path);
    size_t length = path_to(term.tree, below(term.tree->size), path), depth = 0;
    for (size_t more = below(3); more > 0; more--)
        path[length++] = one_in(10) ? SIZE_MAX : below(3);
    tree there = term.tree;
    for (; depth < length && !is_variable(there->head) && path[depth] < there->head->arity; depth++)
        there = there->arguments[path[depth]];
    bool at_variable = is_variable(there->head);
    MUST(termzip_follow_path(g, term.handle, path, length, &out.handle, &out.end));
    CHECK(head_of(out.handle) == there->head);
    if (depth == length)
        CHECK(out.end == (at_variable ? TERMZIP_PATH_AT_VARIABLE : TERMZIP_PATH_AT_SYMBOL));
    else
        CHECK(out.end == (at_variable ? TERMZIP_PATH_BELOW_VARIABLE : TERMZIP_PATH_NOWHERE));
    check_unchanged();
}
