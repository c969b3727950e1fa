/* Checks proofs by condensed detachment: detach FILE
 *
 * Each line holds a name, a proof and its result, with tabs between them. A header line may give
 * these columns in another order, and among others:
 *
 *     name      proof   result
 *     identity  DD211   i(X,X)
 *
 * The proofs 1, 2 and 3 are the axioms below. Dab renames the results of the proofs a and b apart,
 * unifies a with i(b,X), and yields X. A result may name its variables as it likes.
 */
#include "client.h"

enum { NAME, PROOF, RESULT, FIELDS };
enum { MAJOR_BANK, MINOR_BANK };

static const char *const AXIOMS[] = {"i(P,i(Q,P))", "i(i(P,i(Q,R)),i(i(P,Q),i(P,R)))",
                                     "i(i(n(P),n(Q)),i(Q,P))"};

static termzip_substitution *unifier;
static termzip_renumbering *renumbering;
static termzip_symbol implies;
static termzip_term axioms[3], conclusion;

/* Applies the unifier, and numbers the variables from 0: then variants are equal terms. */
static termzip_term normal_instance(termzip_term term, uint32_t bank) {
    check(termzip_renumbering_restart(grammar, renumbering, 0));
    check(termzip_apply_renumbered(grammar, unifier, term, bank, renumbering, &term));
    return term;
}

/* What follows from two formulas, or TERMZIP_NONE. Banks rename them apart without a copy. */
static termzip_term detach(termzip_term major, termzip_term minor) {
    termzip_term arguments[] = {minor, conclusion}, wanted;
    bool unified;
    check(termzip_make_term(grammar, implies, arguments, 2, &wanted));
    check(termzip_unify(grammar, unifier, major, MAJOR_BANK, wanted, MINOR_BANK, &unified));
    termzip_term result = unified ? normal_instance(conclusion, MINOR_BANK) : TERMZIP_NONE;
    check(termzip_undo(grammar, unifier, 0));
    return result;
}

/* Stops unless `proof` is one whole proof. */
static void check_form(const char *proof) {
    size_t missing = 1;
    for (size_t i = 0; proof[i]; i++) {
        if (!strchr("D123", proof[i]))
            stop(EXIT_BAD_INPUT, "character %zu of the proof is not D, 1, 2 or 3", i + 1);
        if (missing == 0)
            stop(EXIT_BAD_INPUT, "the proof is complete before its character %zu", i + 1);
        missing = proof[i] == 'D' ? missing + 1 : missing - 1;
    }
    if (missing > 0)
        stop(EXIT_BAD_INPUT, "the proof ends too early: a D lacks a premise");
}

/* Runs a proof from right to left on a stack. If a D fails, `*position` says which, from 1. */
static termzip_term prove(const char *proof, size_t *position) {
    termzip_term *stack = NULL, top = TERMZIP_NONE;
    size_t count = 0, capacity = 0;
    for (*position = strlen(proof); *position > 0; --*position) {
        char step = proof[*position - 1];
        if (step != 'D') {
            stack = reach(stack, &capacity, count, sizeof *stack);
            stack[count++] = top;
            top = axioms[step - '1'];
        } else if ((top = detach(top, stack[--count])) == TERMZIP_NONE) {
            break;
        }
    }
    free(stack);
    return top;
}

/* Whether a proof gives its result. If not, it says why. */
static bool is_right(char *const fields[FIELDS]) {
    size_t position;
    bool equal;
    char *text;
    check_form(fields[PROOF]);
    termzip_term stated = normal_instance(parse(fields[RESULT], "result"), 0);
    termzip_term proved = prove(fields[PROOF], &position);
    if (proved == TERMZIP_NONE) {
        print_place();
        fprintf(stderr, "%s is wrong: the D at character %zu does not unify\n", fields[NAME],
                position);
        return false;
    }
    check(termzip_equal(grammar, proved, stated, &equal));
    if (!equal) {
        check(termzip_write_expanded(grammar, proved, 200, &text, NULL));
        print_place();
        fprintf(stderr, "%s is wrong: it proves %s\n", fields[NAME], text);
        termzip_string_free(text);
    }
    return equal;
}

/* Cuts the next cell off `*rest`, which becomes NULL after the last. Spreadsheets add quotes. */
static char *next_cell(char **rest) {
    char *cell = *rest;
    if ((*rest = strchr(cell, '\t')))
        *(*rest)++ = '\0';
    size_t length = strlen(cell = trim(cell));
    if (length < 2 || cell[0] != '"' || cell[length - 1] != '"')
        return cell;
    cell[length - 1] = '\0';
    return trim(cell + 1);
}

static bool is_title(const char *cell, const char *title) {
    while (*title && tolower((unsigned char)*cell) == *title)
        cell++, title++;
    return *cell == *title;
}

/* Finds the fields of a line. False for a blank line, and for a header, whose order it notes. */
static bool read_fields(char *line, char *fields[FIELDS]) {
    static const char *const titles[FIELDS] = {"name", "proof", "result"};
    static size_t columns[FIELDS] = {NAME, PROOF, RESULT};
    size_t titled[FIELDS], filled = 0;
    unsigned titles_seen = 0;
    fields[NAME] = fields[PROOF] = fields[RESULT] = "";
    for (size_t column = 0; line; column++) {
        char *cell = next_cell(&line);
        filled += *cell != '\0';
        for (int field = 0; field < FIELDS; field++) {
            if (column == columns[field])
                fields[field] = cell;
            if (is_title(cell, titles[field]))
                titled[field] = column, titles_seen |= 1u << field;
        }
    }
    if (titles_seen == (1u << FIELDS) - 1) {
        memcpy(columns, titled, sizeof columns);
        return false;
    }
    if (filled > 0 && (!*fields[PROOF] || !*fields[RESULT]))
        stop(EXIT_BAD_INPUT, "expected a name, a proof and a result, with tabs between them");
    return filled > 0;
}

int main(int argc, char **argv) {
    size_t checked = 0, wrong = 0;
    source = "usage";
    if (argc != 2 || strcmp(argv[1], "--help") == 0)
        stop(EXIT_BAD_INPUT, "detach FILE, with lines of name, proof and result between tabs");
    char *rest = read_text(argv[1]), *line, *fields[FIELDS];

    check(termzip_grammar_new(&grammar));
    check(termzip_substitution_new(grammar, &unifier));
    check(termzip_renumbering_new(grammar, &renumbering));
    check(termzip_make_symbol(grammar, "i", TERMZIP_AUTO_LENGTH, 2, &implies));
    /* No formula holds it, since their variables are numbered. */
    conclusion = parse("X", "conclusion");
    for (int i = 0; i < 3; i++) {
        axioms[i] = normal_instance(parse(AXIOMS[i], "axiom"), 0);
        check(termzip_retain(grammar, axioms[i]));
    }

    while ((line = next_line(&rest))) {
        if (!read_fields(line, fields))
            continue;
        wrong += !is_right(fields);
        /* Only the axioms are still needed. */
        if (++checked % 100 == 0)
            check(termzip_collect(grammar, NULL));
    }
    line_number = 0;
    if (checked == 0)
        stop(EXIT_BAD_INPUT, "it holds no proof");
    printf("%zu proof%s checked, ", checked, checked == 1 ? "" : "s");
    printf(wrong ? "%zu wrong\n" : "all correct\n", wrong);

    termzip_renumbering_free(renumbering);
    termzip_substitution_free(unifier);
    clean_up();
    return wrong ? EXIT_WRONG : EXIT_SUCCESS;
}
