#include "base/digraph.h"

Status digraph_build(Arena *arena, size_t node_count, const Arcs *arcs, Digraph *graph) {
    if (arcs->count >= NONE) return out_of_indexes(arena->context);
    graph->node_count = node_count;
    ARENA_NEW(arena, graph->first, node_count + 2);
    ARENA_NEW(arena, graph->to, arcs->count);
    /* Counts stand two places on, so that filling moves each start into its own place. */
    for (size_t a = 0; a < arcs->count; a++) graph->first[arcs->items[a].from + 2]++;
    for (size_t node = 2; node < node_count + 2; node++)
        graph->first[node] += graph->first[node - 1];
    for (size_t a = 0; a < arcs->count; a++)
        graph->to[graph->first[arcs->items[a].from + 1]++] = arcs->items[a].to;
    return VALIANT_OK;
}

/* Tarjan's algorithm, with the search path on a stack of its own. */
typedef struct {
    const Digraph *graph;
    Components *components;
    uint32_t *order, *low, *next_arc; /* by node; order is 0 until visited */
    uint32_t *path, *open;
    uint32_t visited, path_size, open_size, placed;
} Search;

static void enter(Search *search, uint32_t node) {
    search->order[node] = search->low[node] = ++search->visited;
    search->next_arc[node] = search->graph->first[node];
    search->components->of[node] = NONE;
    search->path[search->path_size++] = search->open[search->open_size++] = node;
}

static void close_component(Search *search, uint32_t root) {
    Components *components = search->components;
    uint32_t member = NONE;
    while (member != root) {
        member = search->open[--search->open_size];
        components->of[member] = (uint32_t)components->count;
        components->members.to[search->placed++] = member;
    }
    components->members.first[++components->count] = search->placed;
}

static void search_from(Search *search, uint32_t root) {
    enter(search, root);
    while (search->path_size) {
        uint32_t node = search->path[search->path_size - 1];
        if (search->next_arc[node] == search->graph->first[node + 1]) {
            search->path_size--;
            if (search->low[node] == search->order[node]) close_component(search, node);
            continue;
        }
        uint32_t next = search->graph->to[search->next_arc[node]];
        if (!search->order[next]) {
            enter(search, next); /* and this arc is looked at again on the way back */
            continue;
        }
        if (search->components->of[next] == NONE && search->low[next] < search->low[node])
            search->low[node] = search->low[next];
        search->next_arc[node]++;
    }
}

Status digraph_components(Arena *arena, const Digraph *graph, Components *components) {
    size_t n = graph->node_count;
    *components = (Components){0};
    ARENA_NEW(arena, components->of, n);
    ARENA_NEW(arena, components->cyclic, n);
    ARENA_NEW(arena, components->members.first, n + 1);
    ARENA_NEW(arena, components->members.to, n);
    uint32_t *room = memory_take_zeroed(arena->context, n, 5 * sizeof *room);
    if (!room) return memory_failure(arena->context);
    Search search = {.graph = graph,
                     .components = components,
                     .order = room,
                     .low = room + n,
                     .next_arc = room + 2 * n,
                     .path = room + 3 * n,
                     .open = room + 4 * n};
    for (uint32_t node = 0; node < n; node++)
        if (!search.order[node]) search_from(&search, node);
    memory_free(arena->context, room);
    components->members.node_count = components->count;
    for (uint32_t node = 0; node < n; node++)
        for (uint32_t a = graph->first[node]; a < graph->first[node + 1]; a++)
            if (components->of[graph->to[a]] == components->of[node])
                components->cyclic[components->of[node]] = true;
    return VALIANT_OK;
}
