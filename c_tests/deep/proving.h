/* More groups as in operations.h: orders, generalising, the index and rewriting. */

static void check_order(const termzip_order *order, termzip_term left, termzip_term right,
                        termzip_comparison expected) {
    termzip_comparison found;
    bool is_greater;
    TIMED(termzip_compare(g, order, substitution, left, 0, right, 0, &found));
    TIMED(termzip_is_greater(g, order, substitution, left, 0, right, 0, &is_greater));
    CHECK(found == expected && is_greater == (expected == TERMZIP_GREATER));
}

static void compare(termzip_term open, termzip_term closed) {
    termzip_comparison found;
    termzip_order *order;
    uint64_t weight;
    for (int kind = TERMZIP_ORDER_KBO; kind <= TERMZIP_ORDER_LPO; kind++) {
        OK(termzip_order_new(g, kind, &order));
        OK(termzip_set_precedence(g, order, f, 1));
        OK(termzip_set_weight_u64(g, order, f, 3));
        TIMED(termzip_weight_u64(g, order, open, &weight));
        CHECK(weight == 4 * depth + 1);
        TIMED(termzip_compare_weights(g, order, open, closed, &found));
        CHECK(found == TERMZIP_EQUAL);
        check_order(order, open, closed, TERMZIP_INCOMPARABLE);
        check_order(order, closed, tower(depth, a), TERMZIP_GREATER);
        check_order(order, open, tower(depth + 1, x), TERMZIP_LESS);
        OK(termzip_assign(g, substitution, x, 0, a, 0));
        check_order(order, closed, open, TERMZIP_GREATER);
        OK(termzip_undo(g, substitution, 0));
        termzip_order_free(order);
    }
    TIMED(termzip_compare_sizes(g, open, closed, &found));
    CHECK(found == TERMZIP_EQUAL);
}

static void generalize(termzip_term open, termzip_term closed) {
    termzip_term general;
    bool answer;
    TIMED(termzip_is_variant(g, open, tower(depth, variable("Y")), &answer));
    CHECK(answer);
    TIMED(termzip_is_variant(g, open, closed, &answer));
    CHECK(!answer);
    TIMED(termzip_generalize(g, open, closed, substitution, NULL, &general));
    check_size(general, bottom + 1);
    TIMED(termzip_generalize(g, closed, tower(depth - 1, b), NULL, NULL, &general));
    check_size(general, bottom - 1);
}

static void retrieve(termzip_term open, termzip_term closed) {
    static const uint64_t expected[] = {1 + 2, 1, 1 + 2, 1};
    termzip_index *terms;
    termzip_retrieval *retrieval;
    termzip_path_end end;
    termzip_head head;
    size_t count;
    bool answer;
    OK(termzip_index_new(g, &terms));
    TIMED(termzip_index_insert(g, terms, open, 1, NULL));
    TIMED(termzip_index_insert(g, terms, closed, 2, NULL));
    OK(termzip_retrieval_new(g, terms, &retrieval));
    for (int relation = 0; relation < 4; relation++) {
        uint64_t words = 0, word;
        TIMED(termzip_retrieval_start(g, retrieval, relation, tower(depth, x), 0, 1));
        for (bool found = true; found; words += word) {
            TIMED(termzip_retrieval_next(g, retrieval, substitution, NULL, &word, &found));
            OK(termzip_undo(g, substitution, 0));
        }
        CHECK(words == expected[relation]);
    }
    TIMED(termzip_index_remove(g, terms, tower(depth, b), 2, &answer));
    OK(termzip_index_count(g, terms, &count));
    CHECK(answer && count == 1);
    termzip_retrieval_free(retrieval);
    termzip_index_free(terms);

    TIMED(termzip_follow_path(g, open, path, depth, &head, &end));
    CHECK(head == x && end == TERMZIP_PATH_AT_VARIABLE);
    termzip_term general[] = {open, x}, special[] = {b, closed};
    TIMED(termzip_subsumes(g, substitution, general, NULL, 2, special, NULL, 2, f, &answer));
    CHECK(answer);
}

static termzip_system *system_of(termzip_term left, termzip_term right) {
    termzip_system *made;
    OK(termzip_system_new(g, NULL, &made));
    TIMED(termzip_system_add_rule(g, made, left, right, 7));
    return made;
}

static void rewrite(termzip_term open, termzip_term closed) {
    termzip_term result;
    uint64_t word, index;
    size_t count;
    bool answer;
    /* One redex at the bottom. */
    termzip_system *rules = system_of(b, a);
    TIMED(termzip_is_normal(g, rules, open, &answer));
    CHECK(answer);
    TIMED(termzip_rewrite_step_u64(g, rules, closed, &result, &word, &index));
    CHECK(word == 7 && index == bottom);
    TIMED(termzip_normalize(g, rules, closed, &result));
    check_equal(result, tower(depth, a));
    termzip_system_free(rules);

    /* A step at each level on the way down, and then one at each on the way up. */
    rules = system_of(term("h(f(X, Y))"), term("g(X, h(Y))"));
    OK(termzip_system_add_rule(g, rules, term("h(b)"), b, 8));
    OK(termzip_system_add_rule(g, rules, term("g(a, b)"), b, 7));
    OK(termzip_make_term(g, symbol("h", 1), &closed, 1, &result));
    TIMED(termzip_normalize_traced(g, rules, result, &result, (uint64_t[2]){0}, 2, &count));
    CHECK(result == b && count == 2);
    termzip_system_free(rules);

    /* Deep sides, as an equation that the order orients. */
    termzip_order *order;
    OK(termzip_order_new(g, TERMZIP_ORDER_KBO, &order));
    OK(termzip_system_new(g, order, &rules));
    TIMED(termzip_system_add_equation(g, rules, open, binary("g", open, b), 7));
    TIMED(termzip_normalize(g, rules, binary("g", closed, b), &result));
    check_size(result, bottom + 1);
    TIMED(termzip_system_remove(g, rules, 7, &answer));
    CHECK(answer);
    termzip_system_free(rules);
    termzip_order_free(order);
}

static void call_rule(termzip_term open, termzip_term closed) {
    termzip_template *rule;
    termzip_expr result;
    size_t arity;
    for (int copies = 1; copies <= 2; copies++) {
        TIMED(termzip_template_new(g, copies == 1 ? open : binary("f", x, open), &x, 1, &rule));
        OK(termzip_template_arity(g, rule, &arity));
        TIMED(termzip_template_call(g, rule, &closed, arity, &result));
        check_size(result, copies == 1 ? 2 * bottom + 1 : 3 * bottom + 3);
        termzip_template_free(rule);
    }
}

/* Each rule calls the one before it, and the last is the left side of a rewrite rule. */
static void chain_templates(void) {
    char *text = malloc(64 * (depth + 2)), *end = text, *name;
    termzip_document *document;
    termzip_template *rule;
    termzip_order *order;
    termzip_system *rules;
    termzip_term left, right;
    size_t count;
    bool is_equation;
    CHECK(text);
    for (size_t i = 0; i < depth; i++)
        end += sprintf(end, "@r%zu(A, B) := f(a, @r%zu(B, A)).\n", i, i + 1);
    sprintf(end, "@r%zu(A, B) := A. rewrite @r0(X, Y) -> X. precedence a > f.", depth);
    TIMED(termzip_parse(g, text, AUTO, &document));
    free(text);
    TIMED(termzip_document_template_count(g, document, &count));
    CHECK(count == depth + 1);
    TIMED(termzip_document_template_name(g, document, 0, &name, NULL));
    TIMED(termzip_document_find_template(g, document, name, AUTO, &rule));
    CHECK_STRING(name, "r0");
    TIMED(termzip_template_call(g, rule, (termzip_term[]){b, x}, 2, &left));
    check_equal(left, tower(depth, b));
    TIMED(termzip_document_rewrites(g, document, &left, &right, &is_equation, 1, &count));
    check_size(left, bottom + 1);
    TIMED(termzip_document_order(g, document, TERMZIP_ORDER_KBO, &order));
    check_order(order, left, right, TERMZIP_GREATER);
    TIMED(termzip_document_system(g, document, &rules));
    TIMED(termzip_normalize(g, rules, tower(depth, b), &left));
    CHECK(left == b);
    termzip_system_free(rules);
    termzip_order_free(order);
    termzip_template_free(rule);
    termzip_document_free(document);
}
