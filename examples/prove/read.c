/* Reads TPTP's `cnf` and `include`. Nothing here recurses, so terms may be of any depth. */
#include "scan.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A symbol whose arguments are being read. Names are places in `names`. */
typedef struct {
    token token;
    size_t name, first_argument;
} application;

/* An include: the clauses that it asks for, if it names any, are a stretch of `wanted`. */
typedef struct {
    size_t first_name, first_wanted;
    bool is_selective;
} include;

typedef struct {
    token token;
    size_t name;
    bool is_found;
} wanted_clause;

clause_list input;
bool has_equations;

/* Stacks, with what is innermost last. */
static LIST(char) names;
static LIST(application) applications;
static LIST(termzip_term) arguments;
static LIST(include) includes;
static LIST(wanted_clause) wanted;

/* False while a clause is read that an include leaves out. */
static bool is_wanted;

/* Keeps the text of the next token, and advances. */
static size_t take_name(void) {
    size_t start = names.count, length = strlen(next.text) + 1;
    RESERVE(names, start + length);
    memcpy(names.items + start, next.text, length);
    names.count += length;
    advance();
    return start;
}

static bool is_among(const char *word, const char *const *list) {
    while (*list && strcmp(word, *list) != 0) list++;
    return *list != NULL;
}

static bool is_truth_value(const application *read) {
    static const char *const values[] = {"$true", "$false", NULL};
    return read->token.kind == DEFINED && read->first_argument == arguments.count &&
           is_among(names.items + read->name, values);
}

/* Makes the term that has been read, and takes its name and arguments off their stacks. */
static termzip_term make(application read, symbol_kind kind) {
    const char *name = names.items + read.name;
    size_t arity = arguments.count - read.first_argument;
    token_kind form = read.token.kind;
    termzip_term term;
    if (kind == PREDICATE && form != WORD && form != QUOTED && form != DEFINED)
        refuse_at(read.token, "`%.60s` is no predicate, and no `=` follows it", name);
    if (is_truth_value(&read)) refuse_at(read.token, "%s is no term", name);
    /* Taking these for free symbols is sound, but a model that it finds need not be one. */
    bool is_built_in = form == DEFINED || form == FRACTION;
    if (is_wanted && is_built_in)
        incompleteness = "the meaning of `$` symbols, rationals and reals is not built in";
    if (form == VARIABLE) {
        check(termzip_make_named_variable(grammar, name, TERMZIP_AUTO_LENGTH, &term));
    } else {
        if (is_wanted && form == DISTINCT) kind = OBJECT;
        if (is_wanted && form == INTEGER) kind = NUMBER;
        if (is_built_in) kind = kind == PREDICATE ? BUILT_IN_PREDICATE : BUILT_IN;
        termzip_symbol symbol = use_symbol(kind, name, arity, is_wanted && draft.is_of_goal);
        if (symbol == TERMZIP_NONE) refuse_at(read.token, "%s", termzip_error_message(grammar));
        const termzip_term *first = arity ? arguments.items + read.first_argument : NULL;
        check(termzip_make_term(grammar, symbol, first, arity, &term));
    }
    names.count = read.name;
    arguments.count = read.first_argument;
    return term;
}

/* Reads a term, but leaves its root unmade: only what follows tells whether it is an atom. */
static application read_application(void) {
    for (;;) {
        if (next.kind == END || next.kind == PUNCTUATION) refuse_next("a term");
        application read = {next, 0, arguments.count};
        bool may_apply = next.kind == WORD || next.kind == QUOTED || next.kind == DEFINED;
        read.name = take_name();
        if (may_apply && take("(")) {
            PUSH(applications, read);
            continue;
        }
        for (;; read = applications.items[--applications.count]) {
            if (applications.count == 0) return read;
            termzip_term argument = make(read, FUNCTION);
            PUSH(arguments, argument);
            if (take(",")) break;
            if (!take(")")) refuse_next("`,` or `)`");
        }
    }
}

/* Adds a literal to the draft. False if it is true as it stands. */
static bool read_literal(bool is_negated) {
    application left = read_application();
    bool is_unequal = take("!=");
    if (is_unequal || take("=")) {
        termzip_term side = make(left, FUNCTION);
        add_literal(equation(side, make(read_application(), FUNCTION)), is_negated != is_unequal);
    } else if (is_truth_value(&left)) {
        names.count = left.name;
        return (strcmp(names.items + left.name, "$true") == 0) == is_negated;
    } else {
        add_literal(make(left, PREDICATE), is_negated);
    }
    return true;
}

/* False if the clause is true as it stands. */
static bool read_disjunction(void) {
    bool is_needed = true;
    size_t open = 0;
    do {
        while (take("(")) open++;
        /* The parentheses after a `~` must close around one literal. */
        bool is_negated = false;
        size_t own = 0;
        while (take("~"))
            for (is_negated = !is_negated; take("(");) own++;
        is_needed &= read_literal(is_negated);
        for (; own > 0; own--) expect(")");
        while (open > 0 && take(")")) open--;
    } while (take("|"));
    if (open > 0) refuse_next("`|` or `)`");
    return is_needed;
}

/* Passes a clause's source and other remarks, up to the parenthesis that closes the clause. */
static void skip_annotations(void) {
    for (size_t open = 0; open > 0 || next.kind != PUNCTUATION || next.text[0] != ')'; advance()) {
        if (next.kind == END) refuse_next("`)`");
        if (next.kind == PUNCTUATION && next.text[0] == '(') open++;
        if (next.kind == PUNCTUATION && next.text[0] == ')') open--;
    }
}

static void expect_name(void) {
    if (next.kind != WORD && next.kind != QUOTED && next.kind != INTEGER) refuse_next("a name");
}

/* Whether every include around a clause asks for it. */
static bool is_asked_for(const char *name) {
    size_t end = wanted.count;
    for (size_t level = includes.count; level-- > 0; end = includes.items[level].first_wanted) {
        bool is_named = false;
        for (size_t i = includes.items[level].first_wanted; i < end; i++)
            if (strcmp(names.items + wanted.items[i].name, name) == 0)
                is_named = wanted.items[i].is_found = true;
        if (includes.items[level].is_selective && !is_named) return false;
    }
    return true;
}

static void read_role(void) {
    static const char *const roles[] = {
        "axiom",     "hypothesis", "definition", "assumption",         "lemma", "theorem",
        "corollary", "plain",      "unknown",    "negated_conjecture", NULL};
    if (next.kind != WORD) refuse_next("a role");
    if (is_wanted && strcmp(next.text, "conjecture") == 0)
        refuse_at(next, "a conjecture must be negated, and given as `negated_conjecture`");
    if (is_wanted && !is_among(next.text, roles)) refuse_next("a role such as `axiom`");
    draft.is_of_goal = strcmp(next.text, "negated_conjecture") == 0;
    advance();
}

static void read_clause(void) {
    expect_name();
    is_wanted = is_asked_for(next.text);
    advance();
    expect(",");
    start_draft(NULL, NULL);
    read_role();
    expect(",");
    bool is_needed = read_disjunction();
    if (take(",")) skip_annotations();
    if (!take(")")) refuse_next("`|` or `)`");
    expect(".");
    if (!is_wanted || !is_needed) return;
    renumber_draft();
    add_input();
}

void add_input(void) {
    termzip_term sides[2];
    for (size_t i = 0; i < draft.atoms.count; i++)
        has_equations |= !draft.negated.items[i] && split_equation(draft.atoms.items[i], sides);
    RESERVE(input, input.count + 1);
    input.items[input.count] = finish_draft();
    input.count++;
}

/* Leaves the final `.` as the next token of this file, and goes into the other. */
static void read_include(void) {
    if (next.kind != QUOTED) refuse_next("a file name in single quotes");
    token place = next;
    include opened = {take_name(), wanted.count, false};
    if (take(",")) {
        opened.is_selective = true;
        expect("[");
        do {
            expect_name();
            wanted_clause named = {next, 0, false};
            named.name = take_name();
            PUSH(wanted, named);
        } while (take(","));
        expect("]");
    }
    expect(")");
    if (next.kind != PUNCTUATION || next.text[0] != '.') refuse_next("`.`");
    PUSH(includes, opened);
    open_include(names.items + opened.first_name, place);
}

static void end_include(void) {
    include ended = includes.items[--includes.count];
    close_file();
    for (size_t i = ended.first_wanted; i < wanted.count; i++)
        if (!wanted.items[i].is_found)
            refuse_at(wanted.items[i].token, "'%s' has no clause `%.60s`",
                      names.items + ended.first_name, names.items + wanted.items[i].name);
    wanted.count = ended.first_wanted;
    names.count = ended.first_name;
    advance();
}

void read_problem(const char *path) {
    static const char *const languages[] = {"fof", "tff", "tcf", "thf", "tpi", NULL};
    open_problem(path);
    if (next.kind == END) fprintf(stderr, "%s: warning: it holds no clauses\n", path);
    while (next.kind != END || includes.count > 0) {
        if (next.kind == END) {
            end_include();
            continue;
        }
        if (next.kind == WORD && is_among(next.text, languages))
            refuse_at(next, "`%s` is not supported: convert the problem to `cnf`", next.text);
        bool is_clause = strcmp(next.text, "cnf") == 0;
        if (next.kind != WORD || !(is_clause || strcmp(next.text, "include") == 0))
            refuse_next("`cnf` or `include`");
        advance();
        expect("(");
        if (is_clause) read_clause();
        else read_include();
    }
}

void free_input(void) {
    for (size_t i = 0; i < input.count; i++) free_clause(input.items[i]);
    free(input.items);
    free(names.items);
    free(applications.items);
    free(arguments.items);
    free(includes.items);
    free(wanted.items);
    free_files();
}
