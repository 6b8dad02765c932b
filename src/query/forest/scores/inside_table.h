/* Scoring tuned for treebank grammars: thousands of rules, none empty, over short sentences in
 * which nearly every cell is full. It goes bottom up over the chart's cells, in plain
 * floating-point numbers with a scale for each cell. Its plain twin is scores_by_forest. */
#ifndef VALIANT_QUERY_FOREST_INSIDE_TABLE_H
#define VALIANT_QUERY_FOREST_INSIDE_TABLE_H

#include "query/forest/scores/cycle_system.h"
#include "query/forest/steps.h"

/* The rules of a RuleIndex, indexed for that loop. */
typedef struct InsideRules InsideRules;

/* Lasts as long as the rule index. NULL if the loop cannot do its rules. */
Status inside_rules_build(RuleIndex *rule_index, const InsideRules **inside_rules);

typedef struct InsideCell InsideCell;

/* A zeroed inside table is empty. */
typedef struct {
    Arena arena;
    InsideCell *cells;
} InsideTable;

/* Leaves the inside table empty if some cell's weights are too far apart to share a scale. */
Status inside_table_fill(Parse parse, const InsideRules *inside_rules, InsideTable *inside);
Score inside_table_find(const InsideTable *inside, Item item);
void inside_table_free(InsideTable *inside);

#endif
