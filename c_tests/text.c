/* Parsing and writing. */
#include "check.h"

static void expressions_are_parsed(void) {
    termzip_term a = constant("a");
    termzip_expr expr;
    OK(termzip_parse_term(g, "f(a, X) and more", 7, &expr));
    CHECK(expr == binary("f", a, variable("X")));
    OK(termzip_parse_expr(g, "f(a, [.])", AUTO, &expr));
    CHECK(expr == layer("f", a, hole()));
    REFUSED(TERMZIP_WRONG_KIND, termzip_parse_term(g, "new([.])", AUTO, &expr));
    REFUSED(TERMZIP_WRONG_KIND, termzip_parse_context(g, "new(a)", AUTO, &expr));
}

static void syntax_errors_have_a_place(void) {
    termzip_document *document = NULL;
    termzip_term unused;
    const char *text = "@t := a.\nunify \xc3\xa9 = ).";
    REFUSED(TERMZIP_SYNTAX_ERROR, termzip_parse(g, text, AUTO, &document));
    CHECK(document == NULL && termzip_error_line(g) == 2 && termzip_error_column(g) == 11);
    CHECK(strncmp(termzip_error_message(g), "2:11: ", 6) == 0);
    REFUSED(TERMZIP_SYNTAX_ERROR, termzip_parse_term(g, NULL, 0, &unused));
    REFUSED(TERMZIP_NULL_ARGUMENT, termzip_parse_term(g, NULL, AUTO, &unused));
    CHECK(termzip_error_line(g) == 0 && termzip_error_column(g) == 0);
}

static void documents_hold_rules_and_queries(void) {
    const char *text = "@t := @c(a). @c := f(a, [.]).\n"
                       "unify X = a.\nmatch _ = @t, Y = b.\ncount X = a.\nequal @c = @c.";
    termzip_document *document;
    termzip_expr expr, found, lefts[2] = {0}, rights[2] = {0};
    termzip_query_kind kind;
    size_t count, line;
    char *name;
    bool is_anonymous;
    OK(termzip_parse(g, text, AUTO, &document));
    OK(termzip_collect(g, NULL));

    OK(termzip_document_rule_count(g, document, &count));
    CHECK(count == 2);
    OK(termzip_document_rule_name(g, document, 0, &name, NULL));
    CHECK_STRING(name, "t");
    OK(termzip_document_rule(g, document, 0, &expr));
    OK(termzip_document_find(g, document, "@t", AUTO, &found));
    CHECK(found == expr && equal(expr, term("f(a, a)")));
    OK(termzip_document_find(g, document, "u", AUTO, &found));
    CHECK(found == TERMZIP_NONE);

    OK(termzip_document_query_count(g, document, &count));
    CHECK(count == 4);
    for (size_t i = 0; i < 4; i++) {
        const termzip_query_kind kinds[] = {TERMZIP_QUERY_UNIFY, TERMZIP_QUERY_MATCH,
                                            TERMZIP_QUERY_COUNT, TERMZIP_QUERY_EQUAL};
        OK(termzip_document_query(g, document, i, &kind, &line));
        CHECK(kind == kinds[i] && line == i + 2);
    }
    REFUSED(TERMZIP_BUFFER_TOO_SMALL,
            termzip_document_equations(g, document, 1, lefts, rights, 1, &count));
    CHECK(count == 2 && lefts[0] == 0 && rights[0] == 0);
    OK(termzip_document_equations(g, document, 1, lefts, rights, 2, &count));
    CHECK(rights[0] == expr && lefts[1] == variable("Y") && rights[1] == constant("b"));
    OK(termzip_document_is_anonymous(g, document, lefts[0], &is_anonymous));
    CHECK(is_anonymous);
    OK(termzip_document_is_anonymous(g, document, lefts[1], &is_anonymous));
    CHECK(!is_anonymous);
    termzip_document_free(document);
}

static void written_text_reads_back(void) {
    const char *names[] = {"first", "@second one"};
    const size_t name_lengths[] = {AUTO, 7};
    termzip_expr exprs[] = {term("f(g(a), s^100(g(a)))"), context("h(g(a), [.])")}, found;
    termzip_document *document;
    size_t length, starts[2];
    char *text;
    OK(termzip_write(g, exprs[0], &text, NULL));
    CHECK(equal(term(text), exprs[0]));
    CHECK_STRING(text, "@1 := g(a).\nf(@1,s^100(@1))");

    OK(termzip_write_values(g, exprs, 2, starts, &text, &length));
    CHECK(strcmp(text + starts[0], "f(@1,s^100(@1))") == 0);
    CHECK(strcmp(text + starts[1], "h(@1,[.])") == 0 && length == starts[1] + 9);
    CHECK_STRING(text, "@1 := g(a).\n");

    REFUSED(TERMZIP_INVALID_ARGUMENT, termzip_write_rules(g, names, NULL, exprs, 2, &text, NULL));
    OK(termzip_write_rules(g, names, name_lengths, exprs, 2, &text, &length));
    OK(termzip_parse(g, text, length, &document));
    OK(termzip_document_find(g, document, "second", AUTO, &found));
    CHECK(equal(found, exprs[1]));
    termzip_document_free(document);
    termzip_string_free(text);

    OK(termzip_write_listing(g, names, NULL, &exprs[1], 1, exprs, 2, starts, &text, NULL));
    CHECK(strstr(text, "@first := ") != NULL && strcmp(text + starts[1], "@first") == 0);
    termzip_string_free(text);

    OK(termzip_write_dot(g, names, NULL, exprs, 2, &text, NULL));
    CHECK(strstr(text, "digraph") != NULL && strstr(text, "second one") != NULL);
    termzip_string_free(text);
}

static void huge_terms_are_shown_in_part(void) {
    termzip_expr huge = term("s^999999999999999999999999999999(a)");
    size_t rules, depth;
    double logarithm;
    char *text;
    OK(termzip_write_expanded(g, huge, 6, &text, NULL));
    CHECK_STRING(text, "s(s(s(...");
    OK(termzip_write_expanded(g, term("s^2('A b')"), TERMZIP_NO_LIMIT, &text, NULL));
    CHECK_STRING(text, "s(s('A b'))");
    OK(termzip_log_sizes(g, &huge, 1, &logarithm));
    CHECK(logarithm > 29.999 && logarithm < 30.001);
    OK(termzip_rules_and_depth(g, term("f(g(a), g(a), b)"), &rules, &depth));
    CHECK(rules == 4 && depth == 3);
}

int main(void) {
    run(expressions_are_parsed);
    run(syntax_errors_have_a_place);
    run(documents_hold_rules_and_queries);
    run(written_text_reads_back);
    run(huge_terms_are_shown_in_part);
    return 0;
}
