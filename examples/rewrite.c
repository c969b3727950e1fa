/* Normalises terms under rewrite rules: rewrite [FILE [TERM...]]
 *
 * A line of FILE is a rule `left -> right`, a term to normalise, or a `%` comment. Each TERM is
 * normalised too. Without arguments the program runs EXAMPLE.
 *
 * Arguments are normalised first, from left to right, and the first rule that matches is used.
 * Terms may be compressed: try `times(s^1000000000000(0), s^1000000000000(0))`.
 */
#include "client.h"

#define EXAMPLE                                   \
    "plus(0, Y) -> Y\n"                           \
    "plus(s(X), Y) -> s(plus(X, Y))\n"            \
    "times(0, Y) -> 0\n"                          \
    "times(s(X), Y) -> plus(Y, times(X, Y))\n"    \
    "times(s(s(0)), s(s(s(0))))\n"

/* Rules need not terminate, so the work on one term ends at these limits. */
#define MOST_STEPS 500000000
#define MOST_BYTES 1000000000
/* A larger result is printed as rules. */
#define MOST_SYMBOLS 10000

static termzip_system *rules;

/* The terms of the file, which wait until all rules are read. */
static struct {
    char *text;
    size_t line_number;
} *terms;
static size_t term_count, term_capacity;

static void print_normal_form(const char *given) {
    termzip_term term;
    termzip_status status = termzip_normalize(grammar, rules, parse(given, "term"), &term);
    if (status == TERMZIP_LOOP || termzip_status_is_limit(status))
        stop(EXIT_GAVE_UP, "no normal form: %s", termzip_error_message(grammar));
    check(status);

    uint64_t size;
    char *text;
    if (termzip_size_u64(grammar, term, &size) == TERMZIP_OK && size <= MOST_SYMBOLS)
        check(termzip_write_expanded(grammar, term, TERMZIP_NO_LIMIT, &text, NULL));
    else
        check(termzip_write(grammar, term, &text, NULL));
    printf("%s -> %s\n", given, text);
    termzip_string_free(text);
}

static void add_rule(termzip_term left, termzip_term right) {
    termzip_status status = termzip_system_add_rule(grammar, rules, left, right, line_number);
    if (status == TERMZIP_NOT_FIRST_ORDER)
        stop(EXIT_BAD_INPUT, "a variable takes no arguments: start a symbol in lower case");
    check(status);
}

/* The first `mark` in a line that is not in quotes, or NULL. */
static char *find_unquoted(char *line, const char *mark) {
    for (char quote = 0; *line; line++) {
        if (!quote && strncmp(line, mark, strlen(mark)) == 0)
            return line;
        if (quote && *line == '\\' && line[1])
            line++;
        else if (*line == quote || (!quote && strchr("'\"", *line)))
            quote = quote ? 0 : *line;
    }
    return NULL;
}

int main(int argc, char **argv) {
    static char example[] = EXAMPLE;
    source = "usage";
    if (argc > 1 && strcmp(argv[1], "--help") == 0)
        stop(EXIT_BAD_INPUT, "rewrite [FILE [TERM...]], with lines such as\n%s", EXAMPLE);
    char *rest = argc > 1 ? read_text(argv[1]) : example, *line;
    if (argc <= 1)
        printf("%% The rules and a term:\n%s%% Its normal form:\n", EXAMPLE);

    check(termzip_grammar_new(&grammar));
    check(termzip_set_step_limit(grammar, MOST_STEPS));
    check(termzip_set_memory_limit(grammar, MOST_BYTES));
    check(termzip_system_new(grammar, NULL, &rules));
    while ((line = next_line(&rest))) {
        char *comment = find_unquoted(line, "%");
        if (comment)
            *comment = '\0';
        char *arrow = find_unquoted(line, "->");
        if (arrow) {
            *arrow = '\0';
            termzip_term left = parse(line, "left side");
            add_rule(left, parse(arrow + 2, "right side"));
        } else if (*(line = trim(line))) {
            terms = reach(terms, &term_capacity, term_count, sizeof *terms);
            terms[term_count].text = line;
            terms[term_count++].line_number = line_number;
        }
    }

    line_number = 0;
    if (term_count == 0 && argc <= 2)
        stop(EXIT_BAD_INPUT, "no term to normalise: add one as a line, or as an argument");
    for (size_t i = 0; i < term_count; i++) {
        line_number = terms[i].line_number;
        print_normal_form(terms[i].text);
    }
    line_number = 0;
    for (int i = 2; i < argc; i++)
        print_normal_form(source = argv[i]);

    termzip_system_free(rules);
    free(terms);
    clean_up();
    return EXIT_SUCCESS;
}
