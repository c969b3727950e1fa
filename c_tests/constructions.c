/* Positions, cuts of contexts, dags and the compressor. */
#include "check.h"

/* f(a, f(a, .. f(a, b))) with 10^24 layers: the symbols at even indices are f, but the last. */
#define LAYERS "1000000000000000000000000"
#define LAST_INDEX "2000000000000000000000000"

static termzip_context step(void) { return layer("f", constant("a"), hole()); }
static termzip_term tower(void) { return plug(power(step(), LAYERS), constant("b")); }

static termzip_term plain(termzip_term term) {
    OK(termzip_minimal_dag(g, term, TERMZIP_NO_LIMIT, &term));
    return term;
}

static void three_ways_name_one_position(void) {
    termzip_term a = constant("a"), b = constant("b"), x = variable("X");
    termzip_term inner = binary("g", b, x), term = binary("f", a, inner);
    termzip_term with_a = binary("f", a, binary("g", b, a));
    const size_t path[] = {1, 1}, astray[] = {0, 0};
    uint64_t found[3];

    OK(termzip_subterm_at_path(g, term, path, 1, &found[0]));
    OK(termzip_subterm_at_index(g, term, "2", AUTO, &found[1]));
    OK(termzip_subterm_at_index_u64(g, term, 2, &found[2]));
    CHECK(found[0] == inner && found[1] == inner && found[2] == inner);
    OK(termzip_replace_at_path(g, term, path, 2, a, &found[0]));
    OK(termzip_replace_at_index(g, term, "4", AUTO, a, &found[1]));
    OK(termzip_replace_at_index_u64(g, term, 4, a, &found[2]));
    CHECK(found[0] == with_a && found[1] == with_a && found[2] == with_a);
    OK(termzip_head_at_path(g, term, path, 2, &found[0]));
    OK(termzip_head_at_index(g, term, "4", AUTO, &found[1]));
    OK(termzip_head_at_index_u64(g, term, 4, &found[2]));
    CHECK(found[0] == x && found[1] == x && found[2] == x);
    OK(termzip_context_at_path(g, term, path, 2, &found[0]));
    OK(termzip_context_at_index(g, term, "4", AUTO, &found[1]));
    OK(termzip_context_at_index_u64(g, term, 4, &found[2]));
    for (size_t i = 0; i < 3; i++)
        CHECK(plain(plug(found[i], a)) == with_a);

    OK(termzip_subterm_at_path(g, term, NULL, 0, &found[0]));
    REFUSED(TERMZIP_OUT_OF_RANGE, termzip_subterm_at_path(g, term, astray, 2, &found[0]));
    REFUSED(TERMZIP_OUT_OF_RANGE, termzip_replace_at_index_u64(g, term, 5, a, &found[0]));
    REFUSED(TERMZIP_INVALID_ARGUMENT, termzip_head_at_index(g, term, "-1", AUTO, &found[0]));
    CHECK(found[0] == term);
}

static void paths_and_indices_convert(void) {
    termzip_term term = tower(), last;
    size_t path[3] = {7, 7, 7}, count = 0;
    uint64_t number;
    char *digits;
    REFUSED(TERMZIP_BUFFER_TOO_SMALL, termzip_index_to_path_u64(g, term, 5, path, 2, &count));
    CHECK(count == 3 && path[0] == 7);
    REFUSED(TERMZIP_TOO_LARGE, termzip_index_to_path(g, term, LAST_INDEX, AUTO, path, 3, &count));
    OK(termzip_index_to_path(g, term, "5", AUTO, path, 3, &count));
    CHECK(count == 3 && path[0] == 1 && path[1] == 1 && path[2] == 0);
    OK(termzip_path_to_index(g, term, path, 3, &digits, NULL));
    CHECK_STRING(digits, "5");
    OK(termzip_path_to_index_u64(g, term, path, 2, &number));
    CHECK(number == 4);
    OK(termzip_depth_at_index(g, term, LAST_INDEX, AUTO, &digits, NULL));
    CHECK_STRING(digits, LAYERS);
    OK(termzip_depth_at_index_u64(g, term, 5, &number));
    CHECK(number == 3);
    OK(termzip_subterm_at_index(g, term, LAST_INDEX, AUTO, &last));
    CHECK(last == constant("b"));
}

static void terms_are_compared_in_place(void) {
    termzip_term huge = tower(), other = plug(power(step(), LAYERS), constant("c"));
    termzip_term a = constant("a"), small = term("f(a, b)");
    const size_t path[] = {1, 0};
    uint64_t index = 1;
    char *digits;
    bool answer;
    OK(termzip_first_difference(g, huge, other, &answer, &digits, NULL));
    CHECK(answer);
    CHECK_STRING(digits, LAST_INDEX);
    REFUSED(TERMZIP_OVERFLOW, termzip_first_difference_u64(g, huge, other, &answer, &index));
    OK(termzip_first_difference_u64(g, huge, small, &answer, &index));
    CHECK(answer && index == 2);
    OK(termzip_first_difference_u64(g, small, plug(step(), constant("b")), &answer, &index));
    CHECK(!answer && index == 0);
    OK(termzip_occurs_at_path(g, a, huge, path, 2, &answer));
    CHECK(answer);
    OK(termzip_occurs_at_index_u64(g, a, huge, 2, &answer));
    CHECK(!answer);
    OK(termzip_occurs_at_index(g, small, huge, "1999999999999999999999998", AUTO, &answer));
    CHECK(answer);
}

static void contexts_are_cut_at_any_depth(void) {
    termzip_context whole = power(step(), LAYERS), part, path;
    termzip_head head;
    uint64_t depth;
    char *digits;
    OK(termzip_prefix(g, whole, "999999999999999999999999", AUTO, &part));
    OK(termzip_hole_depth(g, part, &digits, NULL));
    CHECK_STRING(digits, "999999999999999999999999");
    OK(termzip_suffix(g, whole, "999999999999999999999993", AUTO, &part));
    OK(termzip_hole_depth_u64(g, part, &depth));
    CHECK(depth == 7);
    OK(termzip_suffix_u64(g, part, 2, &part));
    OK(termzip_hole_depth_u64(g, part, &depth));
    CHECK(depth == 5);
    REFUSED(TERMZIP_OUT_OF_RANGE, termzip_prefix_u64(g, part, 6, &part));
    OK(termzip_prefix_u64(g, part, 0, &part));
    CHECK(part == hole());
    OK(termzip_hole_path(g, whole, &path));
    OK(termzip_head_at_index_u64(g, plug(path, constant("end")), 12345, &head));
    CHECK(head == symbol("1", 1));
}

static void dags_go_in_and_out(void) {
    termzip_head heads[] = {symbol("a", 0), variable("X"), symbol("f", 2), symbol("f", 2)};
    const size_t arguments[] = {0, 1, 0, 2}, forward[] = {0, 1, 0, 3};
    termzip_term terms[4], cut = plug(power(step(), "2"), variable("X"));
    termzip_head heads_out[4] = {0};
    size_t arguments_out[4], root = 9, head_count, argument_count;

    REFUSED(TERMZIP_BUFFER_TOO_SMALL, termzip_export_dag(g, &cut, 1, 4, &root, heads_out, 4,
                                                         &head_count, NULL, 0, &argument_count));
    CHECK(head_count == 4 && argument_count == 4 && root == 9 && heads_out[0] == 0);
    REFUSED(TERMZIP_TOO_LARGE, termzip_minimal_dag(g, cut, 3, &terms[0]));
    REFUSED(TERMZIP_INVALID_ARGUMENT, termzip_import_dag(g, heads, 4, forward, 4, terms));
    REFUSED(TERMZIP_INVALID_ARGUMENT, termzip_import_dag(g, heads, 4, arguments, 3, terms));

    OK(termzip_import_dag(g, heads, 4, arguments, 4, terms));
    CHECK(terms[0] == constant("a") && terms[3] == plain(cut));
    OK(termzip_export_dag(g, &cut, 1, TERMZIP_NO_LIMIT, &root, heads_out, 4, &head_count,
                          arguments_out, 4, &argument_count));
    OK(termzip_import_dag(g, heads_out, head_count, arguments_out, argument_count, terms));
    CHECK(terms[root] == plain(cut));
}

static void note_progress(void *data, double done) {
    CHECK(done >= *(double *)data && done <= 1);
    *(double *)data = done;
}

static void compressing_keeps_the_term(void) {
    termzip_term list = plain(plug(power(step(), "20000"), constant("b"))), small;
    termzip_expr both[] = {list, step()};
    double done = -1;
    uint64_t edges;
    OK(termzip_edges(g, &list, 1, &edges));
    CHECK(edges == 40000);
    OK(termzip_compress(g, list, &small));
    OK(termzip_edges(g, &small, 1, &edges));
    CHECK(edges < 100 && plain(small) == list);
    OK(termzip_compress_all(g, both, 2, note_progress, &done, both));
    CHECK(done >= 0 && both[0] != list && plain(both[0]) == list && both[1] == step());
}

int main(void) {
    run(three_ways_name_one_position);
    run(paths_and_indices_convert);
    run(terms_are_compared_in_place);
    run(contexts_are_cut_at_any_depth);
    run(dags_go_in_and_out);
    run(compressing_keeps_the_term);
    return 0;
}
