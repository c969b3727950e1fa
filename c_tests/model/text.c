/* Steps that parse and write. */
#include "model.h"

static struct {
    termzip_document *object;
    /* Its two rules, which are also the sides of its query. */
    entry rules[2];
} documents[2];

/* Renumbering can make `_0` a variable of both kinds, which no one text can hold. */
static bool has_name_of_both_kinds(tree part, tree whole) {
    for (size_t i = 0; i < part->head->arity; i++)
        if (has_name_of_both_kinds(part->arguments[i], whole))
            return true;
    return part->head->kind == TERMZIP_KIND_CONTEXT_VARIABLE &&
           occurrences(head_named(TERMZIP_KIND_VARIABLE, part->head->name, 0), whole) > 0;
}

entry writable(entry any) {
    if (has_name_of_both_kinds(any.tree, any.tree))
        abandon();
    return any;
}

static void check_parsed(const char *text, tree expected) {
    if (one_in(2))
        MUST(termzip_parse_expr(g, text, strlen(text), &out.handle));
    else if (expected->has_hole)
        MUST(termzip_parse_context(g, text, AUTO, &out.handle));
    else
        MUST(termzip_parse_term(g, text, AUTO, &out.handle));
    adopt(out.handle, expected);
}

/* A text with rules that come after their use, powers and a comment, and what it means. */
static char *random_text(tree *meaning) {
    tree context = random_context(1 + below(6), ANY_ORDER), term = random_term(ANY_ORDER);
    size_t exponent = below(20);
    *meaning = plug(power(context, exponent), term);
    return format("@t := @c^%zu(@u). %% a term\n@u := %s.\r\n@c := (%s).\n@t", exponent,
                  spell(term), spell(context));
}

void step_parse(void) {
    tree expected = random_term(ANY_ORDER);
    const char *text = one_in(2) ? spell(expected) : random_text(&expected);
    if (one_in(4))
        EXPECT(TERMZIP_WRONG_KIND, termzip_parse_context(g, text, AUTO, &out.handle));
    check_parsed(text, expected);
}

/* The model cannot say whether such a text is still valid, only what a refusal must be like. */
void step_parse_garbled(void) {
    static const char *const pieces[] = {"(", ")", ",", ".", "_", "@t", "@v", "[.]", "'", "\"", "^",
                                         "/*", "~", "|", "!=", "[", "\xff", ":=", "X(", "F", "\\"};
    tree meaning;
    char *text = random_text(&meaning);
    if (one_in(2))
        text = format("%s := a. unify f(_, X) = @u. count %s = @u.", text, spell(meaning));
    int cut = (int)below(strlen(text));
    text = format("%.*s%s%s", cut, text, ANY_OF(pieces), text + cut + below(2));
    if (one_in(2)) {
        TRY(termzip_parse_expr(g, text, AUTO, &out.handle));
    } else {
        TRY(termzip_parse(g, text, AUTO, &out.document));
        if (status == TERMZIP_OK)
            termzip_document_free(out.document);
    }
    if (status != TERMZIP_OK) {
        CHECK(status == TERMZIP_SYNTAX_ERROR);
        CHECK(termzip_error_line(g) >= 1 && termzip_error_line(g) <= 4);
        CHECK(termzip_error_column(g) >= 1 && termzip_error_column(g) <= strlen(text) + 1);
    }
}

void step_write(void) {
    entry any = writable(any_expr()), other = any_expr();
    termzip_expr both[] = {other.handle, any.handle};
    const char *names[] = {"first", "\"second\""}, *spelled = spell(any.tree);
    size_t length = strlen(spelled), limit = below(length);
    MUST(termzip_write_expanded(g, any.handle, length, &out.text, &out.length));
    check_text(spelled);
    MUST(termzip_write_expanded(g, any.handle, limit, &out.text, &out.length));
    CHECK(out.length >= 3 && out.length <= limit + 3);
    check_text(format("%.*s...", (int)out.length - 3, spelled));

    MUST(termzip_write(g, any.handle, &out.text, &out.length));
    check_unchanged();
    check_parsed(take_text(), any.tree);
    MUST(termzip_write_values(g, both, 2, out.sizes, &out.text, &out.length));
    const char *values = take_text();
    check_parsed(format("%s%s", values, values + out.sizes[1]), any.tree);
    MUST(termzip_write_listing(g, names, NULL, both, 1, &any.handle, 1, out.sizes, &out.text,
                               &out.length));
    values = take_text();
    check_parsed(format("%s%s", values, values + out.sizes[0]), any.tree);
    MUST(termzip_write_dot(g, names, NULL, both, 2, &out.text, &out.length));
    CHECK(strncmp(take_text(), "digraph", 7) == 0);
}

static void read_document(size_t i) {
    termzip_document *object = documents[i].object;
    const entry *rules = documents[i].rules;
    MUST(termzip_document_find(g, object, "@left", AUTO, &out.handle));
    CHECK(out.handle == rules[0].handle);
    MUST(termzip_document_rule_count(g, object, &out.count));
    size_t count = out.count;
    MUST(termzip_document_rule_name(g, object, below(count), &out.text, &out.length));
    const char *name = take_text();
    MUST(termzip_document_find(g, object, name, AUTO, &out.handle));
    adopt(out.handle, expand(out.handle));
    EXPECT(TERMZIP_OUT_OF_RANGE, termzip_document_rule(g, object, count, &out.handle));
    MUST(termzip_document_query_count(g, object, &out.count));
    CHECK(out.count == 1);
    MUST(termzip_document_query(g, object, 0, &out.query, &out.count));
    CHECK(out.query == TERMZIP_QUERY_EQUAL && out.count > count);
    termzip_head named = handle_of(random_head());
    MUST(termzip_document_is_anonymous(g, object, named, &out.answer));
    CHECK(!out.answer);
    MUST(termzip_document_equations(g, object, 0, &out.handle, &out.other, 1, &out.count));
    adopt(out.handle, rules[0].tree);
    adopt(out.other, rules[1].tree);
    termzip_search *search;
    EXPECT(TERMZIP_INVALID_ARGUMENT, termzip_document_search(g, object, 0, &search));
}

void step_document(void) {
    size_t i = below(COUNT(documents));
    if (!documents[i].object || one_in(2)) {
        entry left = writable(any_term()), right = writable(any_term());
        termzip_term both[] = {left.handle, right.handle};
        const char *names[] = {"left", "@right"};
        if (has_name_of_both_kinds(left.tree, right.tree) ||
            has_name_of_both_kinds(right.tree, left.tree))
            return;
        MUST(termzip_write_rules(g, names, NULL, both, 2, &out.text, &out.length));
        const char *text = format("%s\nequal @left = @right.", take_text());
        MUST(termzip_parse(g, text, AUTO, &out.document));
        termzip_document_free(documents[i].object);
        documents[i].object = out.document;
        documents[i].rules[0] = left, documents[i].rules[1] = right;
        for (size_t j = 0; j < 2; j++)
            OK(termzip_document_find(g, out.document, names[j], AUTO,
                                     &documents[i].rules[j].handle));
    }
    read_document(i);
}

void visit_documents(void (*keep)(termzip_expr)) {
    termzip_expr rule;
    for (size_t i = 0; i < COUNT(documents); i++) {
        size_t count = 0;
        if (documents[i].object)
            OK(termzip_document_rule_count(g, documents[i].object, &count));
        while (count > 0) {
            OK(termzip_document_rule(g, documents[i].object, --count, &rule));
            keep(rule);
        }
    }
}

void free_documents(void) {
    for (size_t i = 0; i < COUNT(documents); i++) {
        termzip_document_free(documents[i].object);
        documents[i].object = NULL;
    }
}
