/* The operations, in groups. `open` ends in X, and `closed` is the same shape ending in b. */

static uint64_t weigh(void *data, termzip_head head, termzip_kind kind, uint64_t word) {
    (void)data, (void)head, (void)word;
    return kind == TERMZIP_KIND_SYMBOL ? 2 : 1;
}

static void measure(termzip_term open, termzip_term closed) {
    uint64_t number, hash;
    termzip_head variable;
    size_t count, rules, levels;
    double logarithm;
    bool answer;
    check_size(open, bottom + 1);
    TIMED(termzip_height_u64(g, open, &number));
    CHECK(number == depth);
    TIMED(termzip_occurs(g, x, open, &answer));
    CHECK(answer);
    TIMED(termzip_occurrences_u64(g, f, open, &number));
    CHECK(number == depth);
    TIMED(termzip_variables(g, open, &variable, 1, &count));
    CHECK(count == 1 && variable == x);
    TIMED(termzip_weighted_size_u64(g, open, weigh, NULL, &number));
    CHECK(number == 2 * bottom + 1);
    TIMED(termzip_is_ground(g, open, &answer));
    CHECK(!answer);
    TIMED(termzip_log_sizes(g, &open, 1, &logarithm));
    CHECK(logarithm > 1);
    TIMED(termzip_rules_and_depth(g, open, &rules, &levels));
    CHECK(levels >= depth && rules >= levels);
    TIMED(termzip_edges(g, &open, 1, &number));
    CHECK(number >= depth);
    TIMED(termzip_hash(g, open, &hash));
    OK(termzip_hash(g, tower(depth, x), &number));
    CHECK(hash == number);
    check_equal(open, tower(depth, x));
    TIMED(termzip_first_difference_u64(g, open, closed, &answer, &number));
    CHECK(answer && number == bottom);
    TIMED(termzip_first_difference_u64(g, open, tower(depth, b), &answer, &number));
    CHECK(answer && number == bottom);
}

static void look_inside(termzip_term open, termzip_term closed) {
    termzip_term found, arguments[2];
    uint64_t number;
    size_t count;
    bool answer;
    TIMED(termzip_root(g, open, &found, arguments, 2, &count));
    CHECK(found == f && arguments[0] == a);
    check_size(arguments[1], bottom - 1);
    TIMED(termzip_head_at_path(g, open, path, depth, &found));
    CHECK(found == x);
    TIMED(termzip_head_at_index_u64(g, open, 1, &found));
    CHECK(found == symbol("a", 0));
    TIMED(termzip_subterm_at_path(g, open, path, depth - 1, &found));
    check_size(found, 3);
    TIMED(termzip_subterm_at_index_u64(g, open, 2, &found));
    check_size(found, bottom - 1);
    TIMED(termzip_replace_at_path(g, open, path, depth, b, &found));
    check_equal(found, closed);
    TIMED(termzip_replace_at_index_u64(g, open, depth + 1, closed, &found));
    check_size(found, 2 * bottom + 1);
    TIMED(termzip_path_to_index_u64(g, open, path, depth, &number));
    CHECK(number == bottom);
    TIMED(termzip_index_to_path_u64(g, open, bottom, path, depth, &count));
    CHECK(count == depth && path[depth - 1] == 1);
    TIMED(termzip_depth_at_index_u64(g, open, bottom, &number));
    CHECK(number == depth);
    TIMED(termzip_occurs_at_index_u64(g, tower(depth - 1, x), open, 2, &answer));
    CHECK(answer);
    TIMED(termzip_occurs_at_path(g, x, open, path, depth, &answer));
    CHECK(answer);

    termzip_form form;
    termzip_kind kind;
    TIMED(termzip_rule(g, open, &form, &found, arguments, 2, &count));
    TIMED(termzip_is_plain(g, open, &answer));
    CHECK(count == 2 && answer == (form == TERMZIP_FORM_APPLICATION));
    TIMED(termzip_kind_of(g, open, &kind));
    CHECK(kind == TERMZIP_KIND_TERM);
}

static void cut(termzip_term open, termzip_term closed) {
    termzip_context whole, part;
    uint64_t number;
    TIMED(termzip_context_at_path(g, open, path, depth / 2, &part));
    check_size(part, depth + 1);
    TIMED(termzip_context_at_index_u64(g, open, bottom, &whole));
    TIMED(termzip_hole_depth_u64(g, whole, &number));
    CHECK(number == depth);
    TIMED(termzip_hole_path(g, whole, &part));
    check_size(part, depth + 1);
    TIMED(termzip_prefix_u64(g, whole, 1, &part));
    check_size(part, 3);
    TIMED(termzip_prefix_u64(g, whole, depth - 1, &part));
    check_size(part, bottom - 1);
    TIMED(termzip_suffix_u64(g, whole, 1, &part));
    check_size(part, bottom - 1);
    TIMED(termzip_joint_context_u64(g, open, closed, depth - 1, &part));
    check_size(part, bottom - 1);
    TIMED(termzip_apply_context(g, substitution, whole, 0, &part));
    check_size(part, bottom + 1);
    TIMED(termzip_power_u64(g, whole, 3, &part));
    TIMED(termzip_exponent_u64(g, part, &number));
    CHECK(number % 3 == 0);

    termzip_context unknown = context_variable("F");
    TIMED(termzip_assign_context(g, substitution, unknown, 0, whole, 0));
    TIMED(termzip_assign(g, substitution, x, 0, closed, 0));
    TIMED(termzip_lookup_context(g, substitution, unknown, 0, &part, NULL));
    CHECK(part == whole);
    TIMED(termzip_apply(g, substitution, plug(unknown, x), 0, &part));
    check_size(part, 2 * bottom + 1);
}

/* Checks that X has a value of this size, and takes the bindings back. */
static void check_bound(bool answer, uint64_t size) {
    termzip_term value;
    CHECK(answer);
    TIMED(termzip_apply(g, substitution, x, 0, &value));
    check_size(value, size);
    OK(termzip_undo(g, substitution, 0));
}

static void solve(termzip_term open, termzip_term closed) {
    termzip_term applied[2], both[] = {open, closed}, longer = tower(depth + 5, b);
    termzip_renumbering *renumbering;
    bool answer;
    TIMED(termzip_unify(g, substitution, open, 0, closed, 0, &answer));
    check_bound(answer, 1);
    TIMED(termzip_unify(g, substitution, open, 0, longer, 0, &answer));
    check_bound(answer, 11);
    TIMED(termzip_unify(g, substitution, open, 0, binary("f", a, open), 1, &answer));
    check_bound(answer, 3);
    TIMED(termzip_match(g, substitution, open, 0, longer, 0, &answer));
    check_bound(answer, 11);
    TIMED(termzip_match(g, substitution, tower(depth / 2, x), 0, open, 0, &answer));
    check_bound(answer, depth + 1);
    TIMED(termzip_match_all(g, substitution, both, NULL, (termzip_term[]){longer, closed}, NULL, 2,
                            &answer));
    check_bound(answer, 11);
    /* A clash and two cycles, all at the bottom. */
    TIMED(termzip_unify(g, substitution, closed, 0, longer, 0, &answer));
    CHECK(!answer);
    TIMED(termzip_unify(g, substitution, open, 0, binary("f", a, open), 0, &answer));
    CHECK(!answer);
    TIMED(termzip_bind(g, substitution, x, 0, open, 0, &answer));
    CHECK(!answer);

    TIMED(termzip_bind(g, substitution, x, 0, open, 1, &answer));
    TIMED(termzip_apply_all(g, substitution, both, NULL, 2, applied));
    check_equal(applied[0], tower(2 * depth, x));
    OK(termzip_renumbering_new(g, &renumbering));
    TIMED(termzip_apply_renumbered(g, substitution, open, 0, renumbering, applied));
    check_size(applied[0], 2 * bottom + 1);
    termzip_renumbering_free(renumbering);
}

static void check_only_form(const termzip_solved_forms *forms) {
    termzip_solved_kind kind;
    uint64_t variable, value, solutions;
    size_t entries;
    TIMED(termzip_solved_form_entry_count(g, forms, &entries));
    TIMED(termzip_solved_form_entry(g, forms, 0, &variable, &kind, &value, NULL));
    TIMED(termzip_solved_form_solution_count_u64(g, forms, &solutions));
    CHECK(entries == 1 && variable == context_variable("F") && solutions == 1);
}

static void match_contexts(termzip_term open, termzip_term closed) {
    termzip_term search = term("F(f(a, b))"), twice = term("F(F(b))"), any = term("F(X)");
    termzip_term deep_variable;
    termzip_solutions *solutions;
    termzip_solved_forms *forms;
    uint64_t count;
    bool answer;
    TIMED(termzip_count_matches_u64(g, &any, &closed, 1, &count));
    CHECK(count == bottom + 1);
    for (int is_ground = 0; is_ground < 2; is_ground++) {
        termzip_term deep_pattern = plug(context_variable("F"), is_ground ? closed : open);
        TIMED(termzip_count_matches_u64(g, &deep_pattern, &closed, 1, &count));
        CHECK(count == 1);
    }
    OK(termzip_replace_at_index_u64(g, open, bottom, any, &deep_variable));
    TIMED(termzip_count_matches_u64(g, &deep_variable, &closed, 1, &count));
    CHECK(count == 1);
    TIMED(termzip_match_contexts(g, substitution, &twice, &closed, 1, &answer));
    CHECK(answer);
    TIMED(termzip_verify(g, substitution, &twice, &closed, 1, &answer));
    CHECK(answer);
    TIMED(termzip_solutions_new(g, &search, &closed, 1, &solutions));
    TIMED(termzip_solved_forms_new(g, &search, &closed, 1, &forms));
    for (int i = 0; i < 2; i++) {
        TIMED(termzip_solutions_next(g, solutions, substitution, &answer));
        CHECK(answer == (i == 0));
        TIMED(termzip_solved_forms_next(g, forms, &answer));
        CHECK(answer == (i == 0));
        if (answer)
            check_only_form(forms);
        TIMED(termzip_collect(g, NULL));
    }
    termzip_solutions_free(solutions);
    termzip_solved_forms_free(forms);
}

static void search_with_constraints(termzip_term open, termzip_term closed) {
    (void)open;
    termzip_term pattern = term("F(f(G(X), Y))"), subterm;
    termzip_context gap = context_variable("G");
    termzip_search *search;
    termzip_solutions *solutions;
    termzip_places *places;
    size_t path[] = {0, 1}, second = 1;
    uint64_t index;
    char *digits;
    bool answer;
    TIMED(termzip_search_new(g, &pattern, &closed, 1, &search));
    TIMED(termzip_search_steps(g, search, context_variable("F"), true, NULL, &second, 1));
    TIMED(termzip_search_depth(g, search, gap, 0));
    TIMED(termzip_search_mark(g, search, 0, path, 2));
    for (int is_unlike = 0; is_unlike < 2; is_unlike++) {
        TIMED(termzip_search_count_u64(g, search, &index));
        CHECK(index == depth - is_unlike);
        TIMED(termzip_count_places_u64(g, search, &index));
        CHECK(index == depth - is_unlike);
        TIMED(termzip_places_new(g, search, &places));
        TIMED(termzip_places_next_u64(g, places, &index, NULL, &answer));
        CHECK(answer && index == 2);
        TIMED(termzip_places_next(g, places, &digits, NULL, &subterm, &answer));
        CHECK(answer && strcmp(digits, "4") == 0);
        termzip_string_free(digits);
        termzip_places_free(places);
        TIMED(termzip_search_differ(g, search, variable("Y"), constant("b")));
    }
    TIMED(termzip_search_solutions(g, search, &solutions));
    TIMED(termzip_solutions_next(g, solutions, substitution, &answer));
    TIMED(termzip_search_verify(g, substitution, search, &answer));
    CHECK(answer);
    termzip_solutions_free(solutions);
    termzip_search_free(search);
}

static void convert(termzip_term open, termzip_term closed) {
    size_t root, nodes = depth + 2, edges = bottom, *arguments = malloc(edges * sizeof(size_t));
    termzip_head *heads = malloc(nodes * sizeof *heads);
    termzip_term dag, both[] = {open, closed};
    CHECK(arguments && heads);
    TIMED(termzip_minimal_dag(g, open, nodes, &dag));
    TIMED(termzip_export_dag(g, &open, 1, nodes, &root, heads, nodes, &nodes, arguments, edges,
                             &edges));
    TIMED(termzip_import_dag(g, heads, nodes, arguments, edges, heads));
    CHECK(heads[root] == dag);
    free(arguments);
    free(heads);
    TIMED(termzip_compress(g, closed, &dag));
    check_size(dag, bottom + 1);
    TIMED(termzip_compress_all(g, both, 2, NULL, NULL, both));
    check_equal(both[0], tower(depth, x));
}

static void write_and_parse(termzip_term open, termzip_term closed) {
    const char *names[] = {"open", "closed"};
    termzip_term parsed, both[] = {open, closed};
    termzip_document *document;
    size_t length, starts[2];
    char *text;
    TIMED(termzip_write_expanded(g, open, TERMZIP_NO_LIMIT, &text, &length));
    CHECK(length == 5 * depth + 1);
    TIMED(termzip_parse_term(g, text, length, &parsed));
    check_size(parsed, bottom + 1);
    termzip_string_free(text);
    OK(termzip_context_at_index_u64(g, open, bottom, &parsed));
    TIMED(termzip_write(g, parsed, &text, &length));
    TIMED(termzip_parse_context(g, text, length, &parsed));
    check_size(parsed, bottom + 1);
    termzip_string_free(text);
    TIMED(termzip_write(g, open, &text, &length));
    TIMED(termzip_parse_expr(g, text, length, &parsed));
    check_size(parsed, bottom + 1);
    termzip_string_free(text);
    TIMED(termzip_write_rules(g, names, NULL, both, 2, &text, &length));
    TIMED(termzip_parse(g, text, length, &document));
    OK(termzip_document_find(g, document, "closed", AUTO, &parsed));
    check_size(parsed, bottom + 1);
    termzip_document_free(document);
    termzip_string_free(text);
    TIMED(termzip_write_values(g, both, 2, starts, &text, &length));
    CHECK(starts[0] < starts[1] && starts[1] < length);
    termzip_string_free(text);
    TIMED(termzip_write_listing(g, names, NULL, &open, 1, &closed, 1, starts, &text, &length));
    CHECK(starts[0] > depth);
    termzip_string_free(text);
    TIMED(termzip_write_dot(g, names, NULL, &open, 1, &text, &length));
    CHECK(length > depth);
    termzip_string_free(text);
}

/* Binds variable i to variable i + 1, bare or as f(a, ..): call by call, or all in one call. */
static void chain_bindings(bool is_bare, bool is_one_call) {
    termzip_term *variables = malloc((depth + 1) * sizeof *variables);
    termzip_term *values = malloc(depth * sizeof *values), result;
    termzip_renumbering *renumbering;
    uint64_t size = is_bare ? 1 : bottom + 1;
    bool answer = true;
    CHECK(variables && values);
    for (size_t i = 0; i <= depth; i++)
        OK(termzip_make_variable(g, (uint32_t)i, &variables[i]));
    for (size_t i = 0; i < depth; i++)
        values[i] = is_bare ? variables[i + 1] : binary("f", a, variables[i + 1]);
    clock_t started = clock();
    if (is_one_call)
        OK(termzip_unify_all(g, substitution, variables, NULL, values, NULL, depth, &answer));
    for (size_t i = 0; i < depth && answer && !is_one_call; i++)
        OK(termzip_bind(g, substitution, variables[i], 0, values[i], 0, &answer));
    report(started, "binding the chain");
    CHECK(answer);

    termzip_term first = variables[0], last = variables[depth], bound;
    size_t mark;
    TIMED(termzip_mark(g, substitution, &mark));
    CHECK(mark == depth);
    TIMED(termzip_binding(g, substitution, depth / 2, &bound, NULL, &result, NULL));
    TIMED(termzip_lookup(g, substitution, bound, 0, &bound, NULL));
    CHECK(bound == result);
    termzip_head *all_bound = malloc(depth * sizeof *all_bound);
    CHECK(all_bound);
    TIMED(termzip_bindings_since(g, substitution, 0, all_bound, NULL, values, NULL, depth, &mark));
    CHECK(mark == depth && values[depth / 2] == result);
    free(all_bound);
    TIMED(termzip_unify(g, substitution, last, 0, binary("f", a, first), 0, &answer));
    CHECK(!answer);
    OK(termzip_renumbering_new(g, &renumbering));
    TIMED(termzip_apply_renumbered(g, substitution, first, 0, renumbering, &result));
    check_size(result, size);
    uint32_t next;
    TIMED(termzip_renumbering_next_number(g, renumbering, &next));
    CHECK(next == 1);
    TIMED(termzip_renumbering_restart(g, renumbering, 0));
    termzip_renumbering_free(renumbering);
    TIMED(termzip_collect(g, NULL));
    TIMED(termzip_unify(g, substitution, first, 0, tower(depth + 1, b), 0, &answer));
    CHECK(answer);
    TIMED(termzip_apply_all(g, substitution, variables, NULL, depth, values));
    check_size(values[0], bottom + 3);
    TIMED(termzip_undo(g, substitution, 0));
    free(variables);
    free(values);
}

/* A text in which each rule uses the next, with as many queries, each of which has a lone `_`. */
static void chain_rules(void) {
    char *text = malloc(64 * (depth + 1)), *end = text, *name;
    termzip_document *document;
    termzip_query_kind kind;
    termzip_expr rule, left, right;
    size_t count, line;
    bool answer;
    CHECK(text);
    for (size_t i = 0; i < depth; i++)
        end += sprintf(end, "@r%zu := f(a, @r%zu). match _ = a.\n", i, i + 1);
    sprintf(end, "@r%zu := X.", depth);
    TIMED(termzip_parse(g, text, AUTO, &document));
    free(text);
    TIMED(termzip_document_rule_count(g, document, &count));
    CHECK(count == depth + 1);
    TIMED(termzip_document_rule_name(g, document, 0, &name, NULL));
    CHECK_STRING(name, "r0");
    TIMED(termzip_document_rule(g, document, 0, &rule));
    check_size(rule, bottom + 1);
    TIMED(termzip_document_query_count(g, document, &count));
    CHECK(count == depth);
    TIMED(termzip_document_query(g, document, depth - 1, &kind, &line));
    CHECK(kind == TERMZIP_QUERY_MATCH && line == depth);
    TIMED(termzip_document_equations(g, document, depth - 1, &left, &right, 1, &count));
    TIMED(termzip_document_is_anonymous(g, document, left, &answer));
    CHECK(answer && right == a);
    termzip_search *search;
    TIMED(termzip_document_search(g, document, 0, &search));
    termzip_search_free(search);
    TIMED(termzip_reuse_anonymous(g, 0));
    uint64_t symbols = statistic(TERMZIP_STATISTIC_SYMBOLS);
    CHECK(term("_") != TERMZIP_NONE && statistic(TERMZIP_STATISTIC_SYMBOLS) == symbols);
    termzip_document_free(document);
}
