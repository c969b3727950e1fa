/* Uses the static termzip and the static library of other.rs in one program. */
#include <termzip.h>

bool other_catches_its_panic(void);

int main(void) {
    termzip_grammar *grammar;
    termzip_term term;
    uint64_t size = 0;
    if (termzip_grammar_new(&grammar) ||
        termzip_parse_term(grammar, "s^99(a)", TERMZIP_AUTO_LENGTH, &term) ||
        termzip_size_u64(grammar, term, &size))
        return 1;
    termzip_grammar_free(grammar);
    return size == 100 && other_catches_its_panic() ? 0 : 1;
}
