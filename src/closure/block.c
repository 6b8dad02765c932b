/* Finding tiles in a quad-tree. */
#include "closure/closure.h"

unsigned level_for(size_t tiles) {
    unsigned level = 0;
    while (((uint64_t)1 << level) < tiles) level++;
    return level;
}

/* The quadrant of a quad of `level` that holds tile (row, column). */
static Block **quadrant_of(Quad *quad, unsigned level, uint32_t row, uint32_t column) {
    bool lower = row >> (level - 1) & 1, right = column >> (level - 1) & 1;
    if (lower) return right ? &quad->q22 : &quad->q21;
    return right ? &quad->q12 : &quad->q11;
}

Block **block_slot(Arena *arena, Block **root, unsigned level, uint32_t row, uint32_t column) {
    Block **slot = root;
    for (; level > 0; level--) {
        if (!*slot) *slot = arena_take(arena, 1, sizeof(Quad));
        if (!*slot) return NULL;
        slot = quadrant_of(*slot, level, row, column);
    }
    return slot;
}

Status block_insert(Arena *arena, Block **root, unsigned level, uint32_t row, uint32_t column,
                    Block *tile) {
    Block **slot = block_slot(arena, root, level, row, column);
    if (!slot) return memory_failure(arena->context);
    assert(!*slot);
    *slot = tile;

    const Summary *added = tile;
    for (Quad *quad = *root; level > 0; quad = *quadrant_of(quad, level--, row, column)) {
        quad->summary.as_left |= added->as_left;
        quad->summary.as_right |= added->as_right;
    }
    return VALIANT_OK;
}

Block *block_tile(Block *root, unsigned level, uint32_t row, uint32_t column) {
    for (; root && level > 0; level--) root = *quadrant_of(root, level, row, column);
    return root;
}

void block_truncate(Block **root, unsigned level, uint32_t column) {
    if (column == 0) *root = NULL;
    if (!*root || column >> level) return;

    Quad *quad = *root;
    uint32_t half = (uint32_t)1 << (level - 1);
    uint32_t in_right = column > half ? column - half : 0;
    block_truncate(&quad->q11, level - 1, column);
    block_truncate(&quad->q21, level - 1, column);
    block_truncate(&quad->q12, level - 1, in_right);
    block_truncate(&quad->q22, level - 1, in_right);
    if (!quad->q11 && !quad->q12 && !quad->q21 && !quad->q22) *root = NULL;
}

static Status visit_from(Block *block, Site site, TileVisitor *visit, void *user) {
    if (!block) return VALIANT_OK;
    if (site.level == 0) return visit(user, site.row, site.column, block);
    const Quad *quad = block;
    Block *const parts[] = {quad->q11, quad->q12, quad->q21, quad->q22};
    for (uint32_t q = 0; q < 4; q++) {
        Site part = {.level = (uint16_t)(site.level - 1)};
        part.row = site.row + (q / 2 << part.level);
        part.column = site.column + (q % 2 << part.level);
        TRY(visit_from(parts[q], part, visit, user));
    }
    return VALIANT_OK;
}

Status block_visit(Block *root, unsigned level, TileVisitor *visit, void *user) {
    return visit_from(root, (Site){.level = (uint16_t)level}, visit, user);
}

static Status visit_column_from(Block *block, Site site, TileVisitor *visit, void *user) {
    if (!block) return VALIANT_OK;
    if (site.level == 0) return visit(user, site.row, site.column, block);
    const Quad *quad = block;
    uint32_t half = (uint32_t)1 << --site.level;
    TRY(visit_column_from(site.column & half ? quad->q12 : quad->q11, site, visit, user));
    site.row += half;
    return visit_column_from(site.column & half ? quad->q22 : quad->q21, site, visit, user);
}

Status block_visit_column(Block *root, unsigned level, uint32_t column, TileVisitor *visit,
                          void *user) {
    return visit_column_from(root, (Site){.column = column, .level = (uint16_t)level}, visit, user);
}
