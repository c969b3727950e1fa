/* The modes that answer the queries of a problem file. */
#include "driver.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

/* `pairs` reports the fastest of this many batches, as its peer does. */
#define BATCHES 5

struct query {
    termzip_query_kind kind;
    size_t count;
    termzip_expr *lefts, *rights;
    /* In their place, if the query has constraints or a mark. */
    termzip_search *search;
};

struct problem {
    termzip_document *document;
    termzip_system *system;
    size_t count;
    struct query *queries;
    double load_seconds;
};

static char *read_file(const char *path, size_t *length) {
    char *text;
    long end = -1;
    FILE *file = fopen(path, "rb");
    if (!file || fseek(file, 0, SEEK_END) || (end = ftell(file)) < 0) fail(path, strerror(errno));
    rewind(file);
    text = allocate((size_t)end, 1);
    *length = fread(text, 1, (size_t)end, file);
    if (ferror(file)) fail(path, strerror(errno));
    fclose(file);
    return text;
}

static struct query read_query(const termzip_document *document, size_t index) {
    struct query query = {0};
    size_t line;
    OK(termzip_document_query(grammar, document, index, &query.kind, &line));
    if (termzip_document_equations(grammar, document, index, NULL, NULL, 0, &query.count) ==
        TERMZIP_INVALID_ARGUMENT) {
        OK(termzip_document_search(grammar, document, index, &query.search));
        return query;
    }
    query.lefts = allocate(query.count, sizeof *query.lefts);
    query.rights = allocate(query.count, sizeof *query.rights);
    OK(termzip_document_equations(grammar, document, index, query.lefts, query.rights, query.count,
                                  &query.count));
    return query;
}

/* Reading the file counts as loading, since gzip has to read it too. */
static struct problem load(const char *path) {
    struct problem problem = {0};
    size_t length;
    double start = cpu_seconds();
    char *text = read_file(path, &length);
    if (termzip_parse(grammar, text, length, &problem.document) != TERMZIP_OK)
        fail(path, termzip_error_message(grammar));
    free(text);
    problem.load_seconds = cpu_seconds() - start;

    OK(termzip_document_query_count(grammar, problem.document, &problem.count));
    problem.queries = allocate(problem.count, sizeof *problem.queries);
    for (size_t i = 0; i < problem.count; i++) problem.queries[i] = read_query(problem.document, i);
    return problem;
}

static void unload(struct problem *problem) {
    for (size_t i = 0; i < problem->count; i++) {
        free(problem->queries[i].lefts);
        free(problem->queries[i].rights);
        termzip_search_free(problem->queries[i].search);
    }
    free(problem->queries);
    termzip_system_free(problem->system);
    termzip_document_free(problem->document);
}

/* The first normal form pays for making the file's rewrite system. */
static termzip_term normal_form(struct problem *problem, termzip_term term) {
    if (!problem->system) OK(termzip_document_system(grammar, problem->document, &problem->system));
    OK(termzip_normalize(grammar, problem->system, term, &term));
    return term;
}

/* Prints the answer as a JSON string, and returns the time of solving and undoing. */
static double answer(struct problem *problem, const struct query *query,
                     termzip_substitution *substitution) {
    const termzip_expr *lefts = query->lefts, *rights = query->rights;
    size_t count = query->count;
    bool yes = true;
    char *number = NULL;
    termzip_status status;
    double seconds = -cpu_seconds();
    switch (query->kind) {
    case TERMZIP_QUERY_UNIFY:
        OK(termzip_unify_all(grammar, substitution, lefts, NULL, rights, NULL, count, &yes));
        break;
    case TERMZIP_QUERY_MATCH:
        if (query->search) {
            termzip_solutions *solutions;
            OK(termzip_search_solutions(grammar, query->search, &solutions));
            OK(termzip_solutions_next(grammar, solutions, substitution, &yes));
            termzip_solutions_free(solutions);
            break;
        }
        status = termzip_match_all(grammar, substitution, lefts, NULL, rights, NULL, count, &yes);
        if (status == TERMZIP_NOT_FIRST_ORDER)
            status = termzip_match_contexts(grammar, substitution, lefts, rights, count, &yes);
        OK(status);
        break;
    case TERMZIP_QUERY_COUNT:
        OK(query->search ? termzip_search_count(grammar, query->search, &number, NULL)
                         : termzip_count_matches(grammar, lefts, rights, count, &number, NULL));
        break;
    case TERMZIP_QUERY_FIND:
        OK(termzip_count_places(grammar, query->search, &number, NULL));
        break;
    case TERMZIP_QUERY_EQUAL:
        for (size_t i = 0; yes && i < count; i++)
            OK(termzip_equal(grammar, lefts[i], rights[i], &yes));
        break;
    case TERMZIP_QUERY_NORMALIZE:
        OK(termzip_size(grammar, normal_form(problem, lefts[0]), &number, NULL));
        break;
    case TERMZIP_QUERY_JOIN:
        OK(termzip_equal(grammar, normal_form(problem, lefts[0]), normal_form(problem, rights[0]),
                         &yes));
        break;
    default:
        fail("queries", "the driver does not time this kind of query");
    }
    OK(termzip_undo(grammar, substitution, 0));
    seconds += cpu_seconds();
    printf("\"%s\"", number ? number : yes ? "yes" : "no");
    termzip_string_free(number);
    return seconds;
}

void time_queries(char **arguments) {
    struct problem problem = load(arguments[0]);
    size_t first = arguments[1] ? strtoul(arguments[1], NULL, 10) : 0;
    size_t end = arguments[1] ? first + 1 : problem.count;
    double *seconds = allocate(problem.count, sizeof *seconds);
    termzip_substitution *substitution;
    if (arguments[1] && first >= problem.count) fail(arguments[1], "no such query");
    OK(termzip_substitution_new(grammar, &substitution));

    printf("{\"answers\": [");
    for (size_t i = first; i < end; i++) {
        if (i > first) printf(", ");
        seconds[i] = answer(&problem, &problem.queries[i], substitution);
    }
    printf("], \"seconds\": [");
    for (size_t i = first; i < end; i++) printf("%s%e", i > first ? ", " : "", seconds[i]);
    printf("], \"load_seconds\": %e, \"peak_bytes\": %" PRIu64 "}\n", problem.load_seconds,
           peak_bytes());
    termzip_substitution_free(substitution);
    free(seconds);
    unload(&problem);
}

struct pair {
    termzip_term left, right;
    bool solved;
};

/* One term for the sides of several equations. */
static termzip_term tuple(const termzip_term *terms, size_t count) {
    termzip_symbol symbol;
    termzip_term term;
    if (count == 1) return terms[0];
    OK(termzip_make_symbol(grammar, "tuple", TERMZIP_AUTO_LENGTH, count, &symbol));
    OK(termzip_make_term(grammar, symbol, terms, count, &term));
    return term;
}

/* A failed attempt leaves no binding, so only a success is undone. */
static void solve_each(termzip_query_kind kind, termzip_substitution *substitution,
                       struct pair *const *order, size_t calls) {
    for (size_t i = 0; i < calls; i++) {
        struct pair *pair = order[i];
        if (kind == TERMZIP_QUERY_UNIFY)
            OK(termzip_unify(grammar, substitution, pair->left, 0, pair->right, 0, &pair->solved));
        else
            OK(termzip_match(grammar, substitution, pair->left, 0, pair->right, 0, &pair->solved));
        if (pair->solved) OK(termzip_undo(grammar, substitution, 0));
    }
}

/* Each pair `rounds` times. No branch predictor learns them if they are shuffled. */
static struct pair **in_order(struct pair *pairs, size_t count, size_t rounds, bool is_shuffled) {
    struct pair **order = allocate(count * rounds, sizeof *order);
    uint64_t state = 1;
    for (size_t i = 0; i < count * rounds; i++) {
        size_t other;
        state = state * 6364136223846793005u + 1442695040888963407u;
        other = is_shuffled ? (size_t)(state >> 32) % (i + 1) : i;
        order[i] = order[other];
        order[other] = &pairs[i % count];
    }
    return order;
}

static void time_in_order(char **arguments, bool is_shuffled) {
    struct problem problem = load(arguments[0]);
    bool matching = strcmp(arguments[1], "match") == 0;
    termzip_query_kind kind = matching ? TERMZIP_QUERY_MATCH : TERMZIP_QUERY_UNIFY;
    size_t rounds = strtoul(arguments[2], NULL, 10), count = 0;
    struct pair *pairs = allocate(problem.count, sizeof *pairs), **order;
    double best = 0;
    termzip_substitution *substitution;
    OK(termzip_substitution_new(grammar, &substitution));
    for (size_t i = 0; i < problem.count; i++) {
        const struct query *query = &problem.queries[i];
        if (query->kind != kind) continue;
        pairs[count].left = tuple(query->lefts, query->count);
        pairs[count++].right = tuple(query->rights, query->count);
    }
    if (count == 0 || rounds == 0) fail(arguments[0], "nothing to time");
    order = in_order(pairs, count, rounds, is_shuffled);

    for (int batch = 0; batch < BATCHES; batch++) {
        double seconds = -cpu_seconds();
        solve_each(kind, substitution, order, count * rounds);
        seconds += cpu_seconds();
        if (batch == 0 || seconds < best) best = seconds;
    }

    printf("{\"answers\": [");
    for (size_t i = 0; i < count; i++)
        printf("%s\"%s\"", i ? ", " : "", pairs[i].solved ? "yes" : "no");
    printf("], \"seconds\": [%e]}\n", best / (double)(rounds * count));
    termzip_substitution_free(substitution);
    free(order);
    free(pairs);
    unload(&problem);
}

void time_pairs(char **arguments) { time_in_order(arguments, false); }

void time_shuffled_pairs(char **arguments) { time_in_order(arguments, true); }
