/* Timing termzip and a peer in one process.
 *
 * A program calls race() once for each row, and finish(), which prints the figures. */
#ifndef RACE_H
#define RACE_H

#include <termzip.h>

extern termzip_grammar *grammar;

void fail(const char *what, const char *why) __attribute__((noreturn, cold));

#define OK(call) ((call) == TERMZIP_OK ? (void)0 : fail(#call, termzip_error_message(grammar)))

/* Zeroed memory that lasts until it is freed. */
void *allocate(size_t count, size_t size);

/* A number below `bound`, from a sequence that is the same in every run. */
size_t random_below(size_t bound);

/* Runs the two in turns, and records their time per call in the round of the median ratio. */
void race(const char *row, void (*ours)(void), void (*theirs)(void), size_t calls);

/* Records a figure in bytes. */
void record_bytes(double bytes);

/* Prints one JSON object: the rows as `answers`, and our time and theirs for each as `seconds`. */
int finish(void);

#endif
