#include "tools/compare/draw.h"

#include "tools/generate/sample.h"

enum { TRIES_PER_CHOICE = 4, CHOICES_PER_TOKEN = 64 };

uint64_t fewest_through(const Outline *outline, uint32_t rule) {
    const FormRule *own = &outline->form.rules.items[rule];
    return outline->distances[own->parent].outside + outline_rule_inside(outline, own);
}

/* Any rule that the slack allows, but rather not the shortest, which would leave it unused. */
static uint32_t choose_rule(Drawer *drawer, DrawGoal *goal) {
    const Form *form = &drawer->outline->form;
    const Distances *own = &drawer->outline->distances[goal->symbol];
    uint32_t first = form->rules_of.first[goal->symbol];
    uint32_t count = form->rules_of.first[goal->symbol + 1] - first;
    if (drawer->choices == 0 || count == 1) return own->down;

    drawer->choices--;
    for (int i = 0; i < (goal->slack > 0 ? TRIES_PER_CHOICE : 1); i++) {
        uint32_t rule = form->rules_of.to[first + draw_below(&drawer->random, count)];
        uint64_t inside = outline_rule_inside(drawer->outline, &form->rules.items[rule]);
        if (rule == own->down || inside > own->inside + goal->slack) continue;
        goal->slack -= inside - own->inside;
        return rule;
    }
    return own->down;
}

static Status push_children(Drawer *drawer, const FormRule *rule, DrawGoal goal) {
    Context *context = drawer->budget->context;
    bool leads_on = goal.step != NONE && goal.step > 0;
    uint32_t next =
        leads_on ? drawer->outline->form.rules.items[drawer->path.items[goal.step - 1]].parent
                 : NONE;
    DrawGoal left = {rule->left, NONE, goal.slack};
    DrawGoal right = {rule->right, NONE, 0};
    if (rule->conjuncts) left.symbol = leads_on ? next : rule->conjuncts[0];
    if (leads_on) (left.symbol == next ? &left : &right)->step = goal.step - 1;

    if (right.symbol != NONE) {
        /* A token has no use for slack, so what stands before it gets all. */
        if (drawer->outline->form.symbols.items[right.symbol].terminal == NONE)
            right.slack = draw_below(&drawer->random, goal.slack + 1);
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

    uint32_t rule = goal.step == NONE ? choose_rule(drawer, &goal) : drawer->path.items[goal.step];
    assert(rule != NONE);
    drawer->unused = 0;
    return push_children(drawer, &outline->form.rules.items[rule], goal);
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
