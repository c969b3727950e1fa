/* The term index, paths for an index of one's own, and subsumption. */
#include "check.h"

#define E30 "1000000000000000000000000000000"

static termzip_index *terms;
static termzip_retrieval *retrieval;
static termzip_substitution *s;

static void insert(const char *text, uint64_t word) {
    bool inserted;
    OK(termzip_index_insert(g, terms, term(text), word, &inserted));
    CHECK(inserted);
}

/* The words are bits, so their sum is the set of the answers that are left. */
static uint64_t rest(void) {
    uint64_t all = 0, word;
    for (bool found = true; found; all += word)
        OK(termzip_retrieval_next(g, retrieval, NULL, NULL, &word, &found));
    return all;
}

static uint64_t answers(termzip_relation relation, const char *query) {
    OK(termzip_retrieval_start(g, retrieval, relation, term(query), 0, 1));
    return rest();
}

static void each_relation_finds_its_entries(void) {
    CHECK(rest() == 0);
    insert("f(X,X)", 1), insert("f(X,Y)", 2), insert("f(a,b)", 4), insert("f(X,s(X))", 8);
    insert("X", 16), insert("g(a)", 32);
    OK(termzip_collect(g, NULL));
    CHECK(answers(TERMZIP_RELATION_UNIFIABLE, "f(X,X)") == 1 + 2 + 16);
    CHECK(answers(TERMZIP_RELATION_GENERALIZATION, "f(a,s(a))") == 2 + 8 + 16);
    CHECK(answers(TERMZIP_RELATION_INSTANCE, "f(Y,Z)") == 1 + 2 + 4 + 8);
    CHECK(answers(TERMZIP_RELATION_VARIANT, "f(Y,X)") == 2);
    termzip_term open = term("F(a)");
    REFUSED(TERMZIP_NOT_FIRST_ORDER, termzip_index_insert(g, terms, open, 0, NULL));
}

static void entries_are_known_by_value(void) {
    size_t count;
    bool answer;
    insert("s(s^" E30 "(a))", 1), insert("s^" E30 "(s(a))", 2), insert("s^" E30 "(X)", 4);
    OK(termzip_index_insert(g, terms, term("s^" E30 "(s(a))"), 1, &answer));
    OK(termzip_index_count(g, terms, &count));
    CHECK(!answer && count == 3);
    CHECK(answers(TERMZIP_RELATION_UNIFIABLE, "s^" E30 "(a)") == 4);
    OK(termzip_index_remove(g, terms, term("s(s^" E30 "(a))"), 2, &answer));
    CHECK(answer && answers(TERMZIP_RELATION_INSTANCE, "s(s^" E30 "(Y))") == 1);
}

static void an_answer_leaves_its_bindings(void) {
    termzip_term entry, value;
    bool found;
    insert("p(s^" E30 "(X))", 1);
    OK(termzip_retrieval_start(g, retrieval, TERMZIP_RELATION_GENERALIZATION,
                               term("p(s(s^" E30 "(X)))"), 0, 1));
    OK(termzip_retrieval_next(g, retrieval, s, &entry, NULL, &found));
    OK(termzip_apply(g, s, variable("X"), 1, &value));
    CHECK(found && entry == term("p(s^" E30 "(X))") && equal(value, term("s(X)")));
    REFUSED(TERMZIP_INVALID_ARGUMENT, termzip_retrieval_next(g, retrieval, s, NULL, NULL, &found));
}

static void a_retrieval_outlasts_changes_and_its_index(void) {
    insert("p(a)", 1), insert("p(b)", 2), insert("p(c)", 4);
    OK(termzip_retrieval_start(g, retrieval, TERMZIP_RELATION_INSTANCE, term("p(X)"), 0, 0));
    insert("p(d)", 8);
    OK(termzip_index_remove(g, terms, term("p(b)"), 2, NULL));
    termzip_index_free(terms);
    terms = NULL;
    OK(termzip_collect(g, NULL));
    CHECK(rest() == 1 + 4);
}

/* Each entry's own unification would take more steps than a retrieval gets for it here. */
static void huge_numerals_are_not_tried_one_by_one(void) {
    enum { ENTRIES = 2000 };
    char text[64];
    for (int i = 0; i < ENTRIES; i++) {
        snprintf(text, sizeof text, "p(s^" E30 "%04d(z))", i);
        insert(text, (uint64_t)i);
    }
    OK(termzip_set_step_limit(g, 2 * ENTRIES));
    for (int relation = 0; relation < 4; relation++)
        CHECK(answers((termzip_relation)relation, "p(s(s^" E30 "0776(z)))") == 777);
}

static void check_end(size_t first, size_t length, termzip_head expected, termzip_path_end end) {
    size_t path[] = {first, 0};
    termzip_head head;
    termzip_path_end found;
    OK(termzip_follow_path(g, term("f(X, a, s^" E30 "(a))"), path, length, &head, &found));
    CHECK(head == expected && found == end);
}

static void a_path_ends_in_one_of_four_ways(void) {
    check_end(2, 2, symbol("s", 1), TERMZIP_PATH_AT_SYMBOL);
    check_end(0, 1, variable("X"), TERMZIP_PATH_AT_VARIABLE);
    check_end(0, 2, variable("X"), TERMZIP_PATH_BELOW_VARIABLE);
    check_end(1, 2, symbol("a", 0), TERMZIP_PATH_NOWHERE);
    check_end(3, 1, symbol("f", 3), TERMZIP_PATH_NOWHERE);
}

/* Each list is the arguments of a term. Only a general list's first atom may be negated. */
static bool subsumes(const char *general, bool is_negated, const char *special) {
    termzip_term atoms[2][3], root;
    size_t counts[2];
    bool negated[] = {is_negated, false, false}, answer;
    OK(termzip_root(g, term(general), &root, atoms[0], 3, &counts[0]));
    OK(termzip_root(g, term(special), &root, atoms[1], 3, &counts[1]));
    OK(termzip_undo(g, s, 0));
    OK(termzip_subsumes(g, s, atoms[0], negated, counts[0], atoms[1], NULL, counts[1],
                        symbol("eq", 2), &answer));
    return answer;
}

static void lists_subsume_as_multisets(void) {
    termzip_term value;
    CHECK(subsumes("c", false, "c") && subsumes("c(p(X))", false, "c(q, p(a))"));
    CHECK(!subsumes("c(p(X))", true, "c(p(a))") && !subsumes("c(p(X), p(Y))", false, "c(p(a))"));
    CHECK(subsumes("c(eq(a,X))", false, "c(eq(b,a))") && !subsumes("c(f(a,X))", false, "c(f(b,a))"));
    CHECK(subsumes("c(eq(X,Y), p(s^" E30 "(X)))", false, "c(p(s(s^" E30 "(a))), eq(b,s(a)))"));
    OK(termzip_apply(g, s, term("f(X,Y)"), 0, &value));
    CHECK(equal(value, term("f(s(a),b)")));
}

int main(void) {
    void (*const tests[])(void) = {
        each_relation_finds_its_entries,
        entries_are_known_by_value,
        an_answer_leaves_its_bindings,
        a_retrieval_outlasts_changes_and_its_index,
        huge_numerals_are_not_tried_one_by_one,
        a_path_ends_in_one_of_four_ways,
        lists_subsume_as_multisets,
    };
    for (size_t i = 0; i < COUNT(tests); i++) {
        OK(termzip_grammar_new(&g));
        OK(termzip_substitution_new(g, &s));
        OK(termzip_index_new(g, &terms));
        OK(termzip_retrieval_new(g, terms, &retrieval));
        tests[i]();
        termzip_grammar_free(g);
        termzip_index_free(terms);
        termzip_retrieval_free(retrieval);
        termzip_substitution_free(s);
    }
    return 0;
}
