/* What the driver's modes share. Each mode prints one JSON object. */
#ifndef DRIVER_H
#define DRIVER_H

#include <stdio.h>
#include <stdlib.h>
#include <termzip.h>

/* The one grammar of a run. */
extern termzip_grammar *grammar;

void fail(const char *what, const char *why);

#define OK(call) ((call) == TERMZIP_OK ? (void)0 : fail(#call, termzip_error_message(grammar)))

void *allocate(size_t count, size_t size);
double cpu_seconds(void);
uint64_t peak_bytes(void);
uint64_t statistic(termzip_statistic_key key);

/* The modes. `arguments` ends in NULL. */
void time_queries(char **arguments);
void time_pairs(char **arguments);
void time_shuffled_pairs(char **arguments);
void time_building(char **arguments);
void weigh_nodes(char **arguments);
void soak(char **arguments);
void time_command(char **arguments);

#endif
