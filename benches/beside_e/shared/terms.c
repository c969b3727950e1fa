/* One problem in both libraries. */
#include "beside_e.h"

#include <errno.h>
#include <inttypes.h>

/* E's libraries leave these to the program. */
bool app_encode = false;
ProblemType problemType = PROBLEM_FO;

Sig_p e_signature;
TB_p e_bank;
VarBank_p e_fresh_variables;

static PDArray_p symbols_by_code;

void start(const char *program) {
    InitError((char *)program);
    e_signature = SigAlloc(TypeBankAlloc());
    SigInsertInternalCodes(e_signature);
    e_bank = TBAlloc(e_signature);
    e_fresh_variables = VarBankAlloc(e_signature->type_bank);
    VarBankPairShadow(e_bank->vars, e_fresh_variables);
    symbols_by_code = PDIntArrayAlloc(64, 0);
    OK(termzip_grammar_new(&grammar));
}

/* E's variables have negative codes, of which the odd ones are for fresh variables. */
static Term_p variable_to_e(termzip_term variable) {
    static uint64_t known;
    uint64_t number;
    OK(termzip_symbol_word(grammar, variable, &number));
    if (!number) OK(termzip_set_symbol_word(grammar, variable, number = ++known));
    return VarBankVarAssertAlloc(e_bank->vars, -2 * (FunCode)number, e_signature->type_bank->i_type);
}

static FunCode symbol_to_e(termzip_symbol symbol, size_t arity) {
    uint64_t code;
    OK(termzip_symbol_word(grammar, symbol, &code));
    if (!code) {
        char name[24];
        snprintf(name, sizeof name, "f%" PRIu64, symbol);
        code = (uint64_t)SigInsertId(e_signature, name, (int)arity, false);
        OK(termzip_set_symbol_word(grammar, symbol, code));
        PDArrayAssignInt(symbols_by_code, (long)code, (long)symbol);
    }
    return (FunCode)code;
}

termzip_symbol symbol_of(FunCode code) {
    return (termzip_symbol)PDArrayElementInt(symbols_by_code, code);
}

Term_p to_e(termzip_term term) {
    termzip_head head;
    size_t arity;
    termzip_status status = termzip_root(grammar, term, &head, NULL, 0, &arity);
    if (status != TERMZIP_BUFFER_TOO_SMALL) OK(status);
    termzip_term arguments[arity + 1];
    OK(termzip_root(grammar, term, &head, arguments, arity, &arity));
    if (head == term) return variable_to_e(term);

    Term_p made = TermTopAlloc(symbol_to_e(head, arity), (int)arity);
    made->type = e_signature->type_bank->i_type;
    for (size_t i = 0; i < arity; i++) made->args[i] = to_e(arguments[i]);
    return TBTermTopInsert(e_bank, made);
}

void add_pair(pair_list *pairs, termzip_term left, termzip_term right) {
    if (pairs->count == pairs->capacity) {
        pairs->capacity = 2 * pairs->capacity + 64;
        pairs->items = realloc(pairs->items, pairs->capacity * sizeof *pairs->items);
        if (!pairs->items) fail("realloc", strerror(errno));
    }
    Term_p e_left = to_e(left), e_right = to_e(right);
    pairs->items[pairs->count++] = (term_pair){left, right, e_left, e_right};
}

static termzip_document *read_document(const char *path) {
    termzip_document *document;
    FILE *file = fopen(path, "rb");
    long length;
    if (!file || fseek(file, 0, SEEK_END) || (length = ftell(file)) < 0) fail(path, strerror(errno));
    char *text = allocate((size_t)length, 1);
    rewind(file);
    if (fread(text, 1, (size_t)length, file) != (size_t)length) fail(path, "cannot be read");
    OK(termzip_parse(grammar, text, (size_t)length, &document));
    fclose(file);
    free(text);
    return document;
}

void read_pairs(const char *path, pair_list *to_unify, pair_list *to_match) {
    termzip_document *document = read_document(path);
    size_t queries;
    OK(termzip_document_query_count(grammar, document, &queries));
    for (size_t query = 0; query < queries; query++) {
        termzip_query_kind kind;
        size_t count;
        OK(termzip_document_query(grammar, document, query, &kind, NULL));
        if (kind != TERMZIP_QUERY_UNIFY && kind != TERMZIP_QUERY_MATCH) continue;
        termzip_status status =
            termzip_document_equations(grammar, document, query, NULL, NULL, 0, &count);
        if (status != TERMZIP_BUFFER_TOO_SMALL) OK(status);
        termzip_term lefts[count + 1], rights[count + 1];
        OK(termzip_document_equations(grammar, document, query, lefts, rights, count, &count));
        for (size_t i = 0; i < count; i++)
            add_pair(kind == TERMZIP_QUERY_UNIFY ? to_unify : to_match, lefts[i], rights[i]);
    }
    /* The document stays, since it keeps its terms through a collection. */
}

void draw_pairs(const pair_list *pairs, const term_pair **order, size_t count) {
    for (size_t i = 0; i < count; i++) order[i] = &pairs->items[random_below(pairs->count)];
}
