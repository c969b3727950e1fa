/* Constraints on context matching, and the places of a marked term. */
#include "check.h"

static termzip_search *search_for(const char *pattern, const char *target) {
    termzip_term sides[] = {term(pattern), term(target)};
    termzip_search *search;
    OK(termzip_search_new(g, sides, sides + 1, 1, &search));
    return search;
}

static bool counts(const termzip_search *search, const char *expected) {
    char *digits;
    OK(termzip_search_count(g, search, &digits, NULL));
    bool is_right = strcmp(digits, expected) == 0;
    termzip_string_free(digits);
    return is_right;
}

static void constraints_add_up(void) {
    termzip_search *search = search_for("F(a(X,Y))", "a(a(b,c),a(b,g(a(c,c))))");
    termzip_context f = context_variable("F");
    termzip_symbol wrapper = symbol("g", 1);
    termzip_substitution *solution;
    termzip_solutions *all;
    size_t second = 1;
    bool answer;
    CHECK(counts(search, "4"));
    uint64_t number;
    OK(termzip_search_count_u64(g, search, &number));
    CHECK(number == 4);
    CHECK(termzip_count_places_u64(g, search, &number) == TERMZIP_INVALID_ARGUMENT);
    OK(termzip_search_differ(g, search, variable("X"), variable("Y")));
    CHECK(counts(search, "3"));
    OK(termzip_search_steps(g, search, f, false, &wrapper, NULL, 1));
    OK(termzip_search_steps(g, search, f, true, NULL, &second, 1));
    CHECK(counts(search, "2"));
    OK(termzip_search_depth(g, search, f, 1));
    OK(termzip_substitution_new(g, &solution));
    OK(termzip_search_solutions(g, search, &all));
    OK(termzip_solutions_next(g, all, solution, &answer));
    CHECK(answer);
    OK(termzip_search_verify(g, solution, search, &answer));
    CHECK(answer);
    OK(termzip_search_differ(g, search, variable("X"), constant("b")));
    OK(termzip_search_verify(g, solution, search, &answer));
    CHECK(!answer && counts(search, "0"));

    CHECK(termzip_search_depth(g, search, f, 65) == TERMZIP_TOO_LARGE);
    CHECK(termzip_search_depth(g, search, context_variable("G"), 1) == TERMZIP_INVALID_ARGUMENT);
    CHECK(termzip_search_differ(g, search, f, variable("X")) == TERMZIP_INVALID_ARGUMENT);
    termzip_solutions_free(all);
    termzip_substitution_free(solution);
    termzip_search_free(search);
}

static void a_place_past_64_bits_stays_the_next(void) {
    termzip_search *search = search_for("F(g(X))", "g(s^100000000000000000000(g(a)))");
    termzip_places *places;
    termzip_term subterm;
    size_t path[] = {0, 0};
    uint64_t index;
    char *digits;
    bool found;
    CHECK(termzip_places_new(g, search, &places) == TERMZIP_INVALID_ARGUMENT);
    OK(termzip_search_mark(g, search, 0, path, 2));
    OK(termzip_count_places(g, search, &digits, NULL));
    CHECK(strcmp(digits, "2") == 0);
    termzip_string_free(digits);
    OK(termzip_places_new(g, search, &places));
    termzip_search_free(search);
    OK(termzip_places_next_u64(g, places, &index, NULL, &found));
    CHECK(found && index == 1);
    CHECK(termzip_places_next_u64(g, places, &index, NULL, &found) == TERMZIP_OVERFLOW);
    OK(termzip_collect(g, NULL));
    OK(termzip_places_next(g, places, &digits, NULL, &subterm, &found));
    CHECK(found && strcmp(digits, "100000000000000000002") == 0 && subterm == constant("a"));
    termzip_string_free(digits);
    OK(termzip_places_next_u64(g, places, &index, NULL, &found));
    CHECK(!found);
    termzip_places_free(places);
}

static void a_client_cannot_drop_the_constraints_of_a_query(void) {
    termzip_document *document;
    termzip_search *search;
    termzip_expr left, right;
    size_t count;
    OK(termzip_parse(g, "count F(X) = f(a,b), X != a. unify X = a.", AUTO, &document));
    CHECK(termzip_document_equations(g, document, 0, &left, &right, 1, &count) ==
          TERMZIP_INVALID_ARGUMENT);
    CHECK(error_mentions("termzip_document_search"));
    CHECK(termzip_document_search(g, document, 1, &search) == TERMZIP_INVALID_ARGUMENT);
    OK(termzip_collect(g, NULL));
    OK(termzip_document_search(g, document, 0, &search));
    termzip_document_free(document);
    OK(termzip_collect(g, NULL));
    CHECK(counts(search, "2"));
    termzip_search_free(search);
}

int main(void) {
    run(constraints_add_up);
    run(a_place_past_64_bits_stays_the_next);
    run(a_client_cannot_drop_the_constraints_of_a_query);
    return 0;
}
