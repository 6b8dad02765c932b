#include "tools/compare/draw.h"

#include "tools/generate/sample.h"

enum { CHOICES_PER_TOKEN = 64, RULES_PER_CHOICE = 32, FINITE_SLACK = 2 };

uint64_t fewest_through(const Outline *outline, uint32_t rule) {
    const FormRule *own = &outline->form.rules.items[rule];
    return outline->distances[own->parent].outside + outline_rule_inside(outline, own);
}

/* Any rule that the slack allows. The more slack there is, the more surely it is one that recurs,
 * since another would leave it unused. */
static uint32_t choose_rule(Drawer *drawer, DrawGoal goal) {
    const Outline *outline = drawer->outline;
    const Digraph *of = &outline->form.rules_of;
    const Distances *own = &outline->distances[goal.symbol];
    uint32_t count = of->first[goal.symbol + 1] - of->first[goal.symbol];
    uint32_t chosen = own->down;
    if (drawer->choices == 0 || count == 1) return chosen;

    drawer->choices--;
    bool goes_on = own->recurs && draw_below(&drawer->random, goal.slack * goal.slack + 1) > 0;
    for (int i = 0; i < RULES_PER_CHOICE; i++) {
        uint32_t index = of->to[of->first[goal.symbol] + draw_below(&drawer->random, count)];
        const FormRule *rule = &outline->form.rules.items[index];
        if (outline_rule_inside(outline, rule) > own->inside + goal.slack) continue;
        chosen = index;
        if (!goes_on || outline_recurs(outline, first_child(rule)) ||
            outline_recurs(outline, rule->right))
            break;
    }
    return chosen;
}

/* The left child hands on what it leaves unused, but the right one cannot hand any back. */
static uint64_t right_slack(Drawer *drawer, const FormRule *rule, uint64_t slack) {
    const Outline *outline = drawer->outline;
    if (outline->form.symbols.items[rule->right].terminal != NONE) return 0;
    if (!outline_recurs(outline, rule->right) && slack > FINITE_SLACK) slack = FINITE_SLACK;
    return draw_below(&drawer->random, slack + 1);
}

static Status push_children(Drawer *drawer, const FormRule *rule, DrawGoal goal) {
    Context *context = drawer->budget->context;
    bool leads_on = goal.step != NONE && goal.step > 0;
    uint32_t next =
        leads_on ? drawer->outline->form.rules.items[drawer->path.items[goal.step - 1]].parent
                 : NONE;
    DrawGoal left = {first_child(rule), NONE, goal.slack};
    DrawGoal right = {rule->right, NONE, 0};
    if (rule->conjuncts && leads_on) left.symbol = next;
    if (leads_on) (left.symbol == next ? &left : &right)->step = goal.step - 1;

    if (right.symbol != NONE) {
        right.slack = right_slack(drawer, rule, goal.slack);
        left.slack -= right.slack;
        VECTOR_PUSH(context, &drawer->goals, right);
    }
    if (left.symbol != NONE) VECTOR_PUSH(context, &drawer->goals, left);
    if (left.symbol == NONE) drawer->unused = goal.slack;
    return VALIANT_OK;
}

static Status expand(Drawer *drawer, DrawGoal goal, Indices *word) {
    const Outline *outline = drawer->outline;
    const uint32_t *letters = NULL;
    size_t count = outline_letters(outline, goal.symbol, &letters);
    goal.slack += drawer->unused;
    drawer->unused = goal.slack;
    if (count > 0) {
        VECTOR_PUSH(drawer->budget->context, word, letters[draw_below(&drawer->random, count)]);
        return VALIANT_OK;
    }

    bool has_no_choice = goal.slack == 0 || drawer->choices == 0;
    if (goal.step == NONE && has_no_choice && outline_inside(outline, goal.symbol) == 0)
        return VALIANT_OK;

    uint32_t index = goal.step == NONE ? choose_rule(drawer, goal) : drawer->path.items[goal.step];
    assert(index != NONE);
    const FormRule *rule = &outline->form.rules.items[index];
    if (goal.step == NONE)
        goal.slack -= outline_rule_inside(outline, rule) - outline_inside(outline, goal.symbol);
    drawer->unused = 0;
    return push_children(drawer, rule, goal);
}

Status draw_through(Drawer *drawer, const Outline *outline, uint32_t rule, uint64_t slack,
                    Indices *word) {
    Context *context = drawer->budget->context;
    assert(fewest_through(outline, rule) < TOO_FAR);
    drawer->outline = outline;
    drawer->unused = 0;
    drawer->choices = CHOICES_PER_TOKEN * (slack + 1);
    drawer->path.count = drawer->goals.count = word->count = 0;

    for (; rule != NONE; rule = outline->distances[outline->form.rules.items[rule].parent].up)
        VECTOR_PUSH(context, &drawer->path, rule);
    VECTOR_PUSH(context, &drawer->goals,
                (DrawGoal){outline->form.start, (uint32_t)drawer->path.count - 1, slack});

    while (drawer->goals.count > 0) {
        TRY(expand(drawer, drawer->goals.items[--drawer->goals.count], word));
        TRY(step_budget_spend(drawer->budget, 1));
    }
    return VALIANT_OK;
}

void drawer_free(Drawer *drawer) {
    VECTOR_FREE(drawer->budget->context, &drawer->path);
    VECTOR_FREE(drawer->budget->context, &drawer->goals);
}
