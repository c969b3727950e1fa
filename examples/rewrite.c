/* Normalises terms under rewrite rules: rewrite [FILE [TERM...]]
 *
 * A line of FILE is a rule `left -> right`, a term to normalise, or a `%` comment. Each TERM is
 * normalised too. Without arguments the program runs EXAMPLE.
 *
 * Arguments are normalised first, from left to right, and the first rule that matches is used.
 * Each term's user word remembers its normal form, so a shared subterm is rewritten only once.
 */
#include "client.h"

#define EXAMPLE                                   \
    "plus(0, Y) -> Y\n"                           \
    "plus(s(X), Y) -> s(plus(X, Y))\n"            \
    "times(0, Y) -> 0\n"                          \
    "times(s(X), Y) -> plus(Y, times(X, Y))\n"    \
    "times(s(s(0)), s(s(s(0))))\n"

/* Rules need not terminate, so the work on one term ends after this many moves. */
#define MOST_MOVES 10000000L
/* A larger result is printed as rules. */
#define MOST_SYMBOLS 10000

typedef struct {
    termzip_term left, right;
} rule;

/* `original` rewrites to `term`, whose first `done` arguments are normal. */
typedef struct {
    termzip_term original, term;
    size_t done;
} task;

static termzip_substitution *matcher;
static rule *rules;
static size_t rule_count, rule_capacity;

/* The terms of the file, which wait until all rules are read. */
static struct {
    char *text;
    size_t line_number;
} *terms;
static size_t term_count, term_capacity;

/* Rewrites `*term` once at its root, if a rule matches there. */
static bool rewrite_root(termzip_term *term) {
    bool matched = false;
    for (size_t i = 0; i < rule_count && !matched; i++) {
        check(termzip_match(grammar, matcher, rules[i].left, 0, *term, 0, &matched));
        if (matched)
            check(termzip_apply(grammar, matcher, rules[i].right, 0, term));
    }
    check(termzip_undo(grammar, matcher, 0));
    return matched;
}

/* A term's normal form if it is known, or else TERMZIP_NONE. */
static termzip_term known_normal_form(termzip_term term) {
    uint64_t word;
    check(termzip_user_word(grammar, term, &word));
    return word;
}

static size_t arity_of(termzip_term term) {
    termzip_head head;
    size_t arity;
    check(termzip_head_at_path(grammar, term, NULL, 0, &head));
    check(termzip_arity(grammar, head, &arity));
    return arity;
}

static termzip_term normalise(termzip_term term) {
    size_t depth = 0, capacity = 0;
    task *parents = NULL, now = {term, term, 0};
    for (long moves = 0; moves < MOST_MOVES; moves++) {
        termzip_term normal = known_normal_form(now.term);
        if (normal == TERMZIP_NONE && now.done < arity_of(now.term)) {
            parents = reach(parents, &capacity, depth, sizeof *parents);
            parents[depth++] = now;
            check(termzip_subterm_at_path(grammar, now.term, &now.done, 1, &term));
            now = (task){term, term, 0};
        } else if (normal == TERMZIP_NONE && rewrite_root(&now.term)) {
            now.done = 0;
        } else {
            normal = normal == TERMZIP_NONE ? now.term : normal;
            check(termzip_set_user_word(grammar, now.original, normal));
            check(termzip_set_user_word(grammar, normal, normal));
            if (depth == 0) {
                free(parents);
                return normal;
            }
            bool has_changed = normal != now.original;
            now = parents[--depth];
            if (has_changed)
                check(termzip_replace_at_path(grammar, now.term, &now.done, 1, normal, &now.term));
            now.done++;
        }
    }
    stop(EXIT_GAVE_UP, "no normal form after %ld moves: do the rules terminate?", MOST_MOVES);
    return TERMZIP_NONE;
}

static void print_normal_form(const char *given) {
    termzip_term term = normalise(parse(given, "term"));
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
    termzip_renumbering *seen;
    termzip_term renumbered;
    termzip_kind kind;
    uint32_t on_the_left, on_both;
    bool matched;
    check(termzip_kind_of(grammar, left, &kind));
    if (kind == TERMZIP_KIND_VARIABLE)
        stop(EXIT_BAD_INPUT, "the left side is a variable, so the rule would apply for ever");
    if (termzip_match(grammar, matcher, left, 0, left, 0, &matched) == TERMZIP_NOT_FIRST_ORDER)
        stop(EXIT_BAD_INPUT, "a variable takes no arguments: start a symbol in lower case");
    check(termzip_undo(grammar, matcher, 0));

    /* A renumbering counts the variables that it meets. */
    check(termzip_renumbering_new(grammar, &seen));
    check(termzip_apply_renumbered(grammar, matcher, left, 0, seen, &renumbered));
    check(termzip_renumbering_next_number(grammar, seen, &on_the_left));
    check(termzip_apply_renumbered(grammar, matcher, right, 0, seen, &renumbered));
    check(termzip_renumbering_next_number(grammar, seen, &on_both));
    termzip_renumbering_free(seen);
    if (on_both > on_the_left)
        stop(EXIT_BAD_INPUT, "the right side has a variable that the left side lacks");

    rules = reach(rules, &rule_capacity, rule_count, sizeof *rules);
    rules[rule_count++] = (rule){left, right};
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
    check(termzip_substitution_new(grammar, &matcher));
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

    termzip_substitution_free(matcher);
    free(terms);
    free(rules);
    clean_up();
    return EXIT_SUCCESS;
}
