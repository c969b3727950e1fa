/* What the programs that time termzip beside the prover E share. Each calls start() first. */
#ifndef BESIDE_E_H
#define BESIDE_E_H

#include <cte_termbanks.h>

#include "race.h"

extern Sig_p e_signature;
extern TB_p e_bank;
/* Variables that no converted term has, for SubstNormTerm(). */
extern VarBank_p e_fresh_variables;

void start(const char *program);

/* The same term in E's bank. It must be small enough to write out. The conversion uses the words
 * of the grammar's symbols and variables. */
Term_p to_e(termzip_term term);

/* The symbol that to_e() gave this code, or TERMZIP_NONE for one of E's own. Codes run from 1 to
 * `e_signature->f_count`. */
termzip_symbol symbol_of(FunCode code);

typedef struct {
    termzip_term left, right;
    Term_p e_left, e_right;
} term_pair;

typedef struct {
    term_pair *items;
    size_t count, capacity;
} pair_list;

void add_pair(pair_list *pairs, termzip_term left, termzip_term right);

/* Adds the equations of a problem file's `unify` and `match` queries. The lists may be one. */
void read_pairs(const char *path, pair_list *to_unify, pair_list *to_match);

/* Fills `order` with `count` random choices, so that no branch predictor learns the pairs. */
void draw_pairs(const pair_list *pairs, const term_pair **order, size_t count);

#endif
