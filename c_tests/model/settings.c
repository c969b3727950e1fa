/* Steps on what a text has besides plain rules: settings, rules with parameters and lone `_`s. */
#include "model.h"

/* They last only for a step, but that may be abandoned. */
static termzip_document *document;
static termzip_template *rule;
static order ordering;
static termzip_system *rules;

void free_settings(void) {
    termzip_document_free(document);
    termzip_template_free(rule);
    termzip_order_free(ordering.object);
    termzip_system_free(rules);
    document = NULL, rule = NULL, ordering.object = NULL, rules = NULL;
}

/* Random settings as text, and in `model`. A name covers all its arities. */
static const char *order_text(term_order *model) {
    const char *names[] = {"a", "b", "s", "f", "g", "h"}, *precedence = "", *weights = "";
    head *symbols[] = {symbol_named("a", 0), symbol_named("b", 0), symbol_named("s", 1),
                       symbol_named("f", 1), symbol_named("f", 2), symbol_named("g", 2),
                       symbol_named("h", 3)};
    for (size_t left = COUNT(names), unset = below(left); left > unset; left--) {
        size_t i = below(left), weight = 1 + below(3);
        precedence = format("%s> %s ", precedence, names[i]);
        weights = format("%s, %s = %zu", weights, names[i], weight);
        for (size_t j = 0; j < COUNT(symbols); j++)
            if (handle_of(symbols[j]) && strcmp(symbols[j]->name, names[i]) == 0)
                change_setting(model, (setting){symbols[j], (int64_t)left, weight});
        names[i] = names[left - 1];
    }
    return format("weight %s. precedence %s.", weights + 1, precedence + 1);
}

static void check_rule(tree body, head *parameter) {
    MUST(termzip_document_template_count(g, document, &out.count));
    CHECK(out.count == 1);
    MUST(termzip_document_template_name(g, document, 0, &out.text, &out.length));
    check_text("r");
    MUST(termzip_document_find_template(g, document, "other", AUTO, &out.rule));
    CHECK(out.rule == NULL);
    MUST(termzip_document_find_template(g, document, "@r", AUTO, &out.rule));
    rule = out.rule;
    termzip_document_free(document);
    document = NULL;
    if (one_in(2))
        step_collect();
    entry argument = any_term();
    bindings values = {.is_match = true};
    add_binding(&values, parameter, 0, argument.tree);
    tree expected = instance(&values, body);
    MUST(termzip_template_call(g, rule, &argument.handle, 1, &out.handle));
    adopt(out.handle, expected);
}

void step_settings(void) {
    free_settings();
    ordering.model = (term_order){.kind = one_in(2) ? TERMZIP_ORDER_KBO : TERMZIP_ORDER_LPO};
    head *parameter = random_variable(TERMZIP_KIND_VARIABLE);
    tree body = random_term(FIRST_ORDER), left = random_tree(2 + below(6), FIRST_ORDER);
    tree right = subtree(left, 1 + below(left->size - 1));
    bool is_equation = one_in(2), are_equations[1];
    const char *text = format("normalize @r(a). %s @r(%s) := %s. rewrite %s %s %s.",
                              order_text(&ordering.model), parameter->name, spell(body),
                              spell(left), is_equation ? "=" : "->", spell(right));
    MUST(termzip_parse(g, text, AUTO, &out.document));
    document = out.document;
    if (one_in(2))
        step_collect();
    MUST(termzip_document_query(g, document, 0, &out.query, NULL));
    CHECK(out.query == TERMZIP_QUERY_NORMALIZE);
    MUST(termzip_document_rewrites(g, document, &out.handle, &out.other, are_equations, 1,
                                   &out.count));
    CHECK(out.count == 1 && *are_equations == is_equation);
    adopt(out.handle, left), adopt(out.other, right);
    MUST(termzip_document_order(g, document, ordering.model.kind, &out.order));
    ordering.object = out.order;
    MUST(termzip_document_system(g, document, &out.system));
    rules = out.system;
    check_comparison(&ordering);
    term_order kbo = ordering.model;
    kbo.kind = TERMZIP_ORDER_KBO;
    check_system_of_one(rules, &kbo, left, right, is_equation);
    check_rule(body, parameter);
}

/* The two variables of `f(_, _)`. */
static void parse_anonymous(termzip_head variables[2]) {
    MUST(termzip_parse_term(g, "f(_, _)", AUTO, &out.handle));
    OK(termzip_variables(g, out.handle, variables, 2, &out.count));
    CHECK(out.count == 2);
}

void step_anonymous(void) {
    termzip_head first[2], second[2], third[2];
    MUST(termzip_reuse_anonymous(g, 0));
    parse_anonymous(first);
    MUST(termzip_reuse_anonymous(g, 0));
    parse_anonymous(second);
    CHECK(memcmp(first, second, sizeof first) == 0);
    parse_anonymous(third);
    CHECK(third[0] != first[0] && third[0] != first[1]);

    head *named = random_variable(one_in(2) ? TERMZIP_KIND_VARIABLE : TERMZIP_KIND_CONTEXT_VARIABLE);
    termzip_head handle = handle_of(named);
    MUST(termzip_find_variable(g, named->name, AUTO, &out.handle, &out.other));
    CHECK((named->arity == 0 ? out.handle : out.other) == handle);
    MUST(termzip_find_variable(g, "NeverMade", AUTO, &out.handle, &out.other));
    CHECK(out.handle == TERMZIP_NONE && out.other == TERMZIP_NONE);
    check_unchanged();
}
