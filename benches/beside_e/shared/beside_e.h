/* What the programs that time termzip beside the prover E share.
 *
 * A program calls start(), race() once for each row, and finish(), which prints the figures. */
#ifndef BESIDE_E_H
#define BESIDE_E_H

#include <cte_termbanks.h>
#include <termzip.h>

extern termzip_grammar *grammar;
extern Sig_p e_signature;
extern TB_p e_bank;
/* Variables that no converted term has, for SubstNormTerm(). */
extern VarBank_p e_fresh_variables;

void fail(const char *what, const char *why) __attribute__((noreturn, cold));

#define OK(call) ((call) == TERMZIP_OK ? (void)0 : fail(#call, termzip_error_message(grammar)))

/* Zeroed memory that lasts as long as the program. */
void *allocate(size_t count, size_t size);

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

/* A number below `bound`, from a sequence that is the same in every run. */
size_t random_below(size_t bound);

/* Fills `order` with `count` random choices, so that no branch predictor learns the pairs. */
void draw_pairs(const pair_list *pairs, const term_pair **order, size_t count);

/* Runs the two in turns, and records their time per call in the round of the median ratio. */
void race(const char *row, void (*ours)(void), void (*theirs)(void), size_t calls);

/* Records a figure in bytes. */
void record_bytes(double bytes);

/* Prints one JSON object: the rows as `answers`, and our time and E's for each as `seconds`. */
int finish(void);

#endif
