/* Questions on one XML document beside libxml2's XPath, both already loaded. Their counts must
 * agree.
 *
 * xpath DOCUMENT RULES [NAME XPATH QUERY]..
 * RULES is DOCUMENT compressed, and each QUERY a `count` or a `find` on `@doc`. */
#include "race.h"

#include <libxml/parser.h>
#include <libxml/xpath.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_EQUATIONS = 4 };

static xmlXPathContextPtr document;
static xmlXPathCompExprPtr path;
static termzip_term patterns[MOST_EQUATIONS], targets[MOST_EQUATIONS];
static termzip_substitution *solution;
static termzip_search *search;
static size_t equations;
static uint64_t found;

static void select_nodes(void) {
    xmlXPathObjectPtr result = xmlXPathCompiledEval(path, document);
    found = result->nodesetval ? (uint64_t)result->nodesetval->nodeNr : 0;
    xmlXPathFreeObject(result);
}

static void select_any(void) { found = (uint64_t)xmlXPathCompiledEvalToBoolean(path, document); }

static void count(void) {
    OK(termzip_count_matches_u64(grammar, patterns, targets, equations, &found));
}

static void first(void) {
    bool is_found;
    OK(termzip_match_contexts(grammar, solution, patterns, targets, equations, &is_found));
}

static void list(void) {
    termzip_solutions *all;
    OK(termzip_solutions_new(grammar, patterns, targets, equations, &all));
    for (bool is_found = true; is_found;)
        OK(termzip_solutions_next(grammar, all, solution, &is_found));
    termzip_solutions_free(all);
}

static void forms(void) {
    termzip_solved_forms *all;
    OK(termzip_solved_forms_new(grammar, patterns, targets, equations, &all));
    for (bool is_found = true; is_found;) OK(termzip_solved_forms_next(grammar, all, &is_found));
    termzip_solved_forms_free(all);
}

static void count_places(void) { OK(termzip_count_places_u64(grammar, search, &found)); }

static void list_places(void) {
    termzip_places *all;
    uint64_t index;
    OK(termzip_places_new(grammar, search, &all));
    found = 0;
    for (bool is_found = true; is_found; found += is_found)
        OK(termzip_places_next_u64(grammar, all, &index, NULL, &is_found));
    termzip_places_free(all);
}

/* Loads the rules, followed by a query, into a new grammar. */
static void load(const char *file, const char *query) {
    FILE *rules = fopen(file, "rb");
    if (!rules || fseek(rules, 0, SEEK_END) != 0) fail(file, "it cannot be read");
    size_t length = (size_t)ftell(rules);
    char *text = allocate(length + strlen(query) + 1, 1);
    rewind(rules);
    strcpy(text + fread(text, 1, length, rules), query);
    fclose(rules);

    termzip_document *parsed;
    termzip_substitution_free(solution);
    termzip_search_free(search);
    search = NULL;
    termzip_grammar_free(grammar);
    OK(termzip_grammar_new(&grammar));
    OK(termzip_substitution_new(grammar, &solution));
    OK(termzip_parse(grammar, text, TERMZIP_AUTO_LENGTH, &parsed));
    if (strncmp(query, "find", 4) == 0)
        OK(termzip_document_search(grammar, parsed, 0, &search));
    else
        OK(termzip_document_equations(grammar, parsed, 0, patterns, targets, MOST_EQUATIONS,
                                      &equations));
    termzip_document_free(parsed);
    free(text);
}

static void race_as(const char *work, const char *name, void (*ours)(void), void (*theirs)(void)) {
    char row[200];
    snprintf(row, sizeof row, "%s %s", work, name);
    race(row, ours, theirs, 1);
}

static void ask(const char *name, const char *xpath) {
    char any[400];
    path = xmlXPathCompile((const xmlChar *)xpath);
    select_nodes();
    uint64_t expected = found;
    (search ? count_places : count)();
    if (found != expected) fail(name, "the counts differ");
    if (search) {
        list_places();
        if (found != expected) fail(name, "the list has another length");
        race_as("Count places", name, count_places, select_nodes);
        race_as("Places", name, list_places, select_nodes);
        return;
    }
    race_as("Count", name, count, select_nodes);
    race_as("List", name, list, select_nodes);
    race_as("Forms", name, forms, select_nodes);
    snprintf(any, sizeof any, "(%s)[1]", xpath);
    path = xmlXPathCompile((const xmlChar *)any);
    race_as("First", name, first, select_any);
}

int main(int argument_count, char **arguments) {
    if (argument_count < 3 || argument_count % 3 != 0)
        fail("usage", "xpath DOCUMENT RULES [NAME XPATH QUERY]..");
    xmlDocPtr tree =
        xmlReadFile(arguments[1], NULL, XML_PARSE_NOBLANKS | XML_PARSE_DTDATTR | XML_PARSE_NONET);
    if (!tree) fail(arguments[1], "it cannot be read");
    xmlXPathOrderDocElems(tree);
    document = xmlXPathNewContext(tree);
    for (int i = 3; i < argument_count; i += 3) {
        load(arguments[2], arguments[i + 2]);
        ask(arguments[i], arguments[i + 1]);
    }
    return finish();
}
