#include "grammar/print.h"

#include "base/stack.h"
#include "base/text/utf8.h"
#include "grammar/file_syntax.h"
#include "grammar/precedence/declarations.h"

#include <stdio.h>
#include <string.h>

/* ---- Characters ----------------------------------------------------------------------------- */

/* Whether a character can be seen, and told from others, when it stands for itself. */
static bool is_visible(uint32_t code) {
    if (code < 0x80) return code >= ' ' && code != 0x7F;
    bool unassigned = (code >= 0xD7A4 && code < 0xF900) || (code >= 0xFDD0 && code < 0xFDF0) ||
                      (code >= 0xFFF0 && code < 0x10000) || code >= 0x1FFFE;
    return !unassigned && !is_control(code) && !is_blank_char(code) && char_width(code) > 0;
}

/* `special` lists the characters that need a backslash. A `numeric` one may stand for a byte. */
static void print_char(Buffer *buffer, uint32_t code, const char *special, bool numeric) {
    if (code == '\n' || code == '\r' || code == '\t') {
        buffer_add_string(buffer, code == '\n' ? "\\n" : code == '\r' ? "\\r" : "\\t");
    } else if (is_visible(code) && !(numeric && code >= 0x80)) {
        if (code < 0x80 && strchr(special, (int)code)) buffer_add_char(buffer, '\\');
        buffer_add_char(buffer, code);
    } else if (code < 0x80 || (numeric && code <= 0xFF)) {
        buffer_format(buffer, "\\x%02X", (unsigned)code);
    } else {
        buffer_format(buffer, code <= 0xFFFF ? "\\u%04X" : "\\U%08X", (unsigned)code);
    }
}

static void print_quoted(Buffer *buffer, const char *text, size_t size, char quote, bool numeric) {
    const char special[] = {'\\', quote, '\0'};
    buffer_add(buffer, &quote, 1);
    for (size_t at = 0; at < size;) {
        uint32_t code = 0;
        bool first = at == 0;
        at += char_at(text + at, size - at, &code);
        /* `'\'` before a blank would read as a lone backslash. */
        if (first && code == (uint32_t)quote)
            buffer_format(buffer, "\\x%02X", (unsigned)code);
        else
            print_char(buffer, code, special, numeric);
    }
    buffer_add(buffer, &quote, 1);
}

/* ---- Symbols -------------------------------------------------------------------------------- */

static bool is_name_letter(uint32_t code) {
    if (code < 0x80) return is_alnum((int)code) || code == '_';
    bool subscript = code >= 0x2070 && code < 0x20A0;
    return is_visible(code) && (code < 0x2000 || subscript || code >= 0x2C00);
}

/* Letters, digits and `_` with single hyphens between them, then any `$`, then any primes. */
static bool is_word_name(const char *name, size_t size) {
    if (size == 0 || is_digit(name[0]) || spells_empty_word(name, size)) return false;
    while (size > 1 && name[size - 1] == '\'') size--;
    while (size > 1 && name[size - 1] == '$') size--;
    bool after_letter = false;
    for (size_t at = 0; at < size;) {
        uint32_t code = 0;
        at += char_at(name + at, size - at, &code);
        if (!is_name_letter(code) && !(code == '-' && after_letter)) return false;
        after_letter = code != '-';
    }
    return after_letter;
}

static bool is_bracketed_name(const char *name, size_t size) {
    if (size < 3 || size > 200 || name[0] != '<' || name[size - 1] != '>') return false;
    for (size_t at = 1; at < size - 1; at++) {
        bool inner = at > 1 && at < size - 2 && name[at - 1] != ' ';
        bool mark = name[at] == ' ' || name[at] == '-';
        if (!is_alnum(name[at]) && name[at] != '_' && !(inner && mark)) return false;
    }
    return true;
}

void print_name(Buffer *buffer, const char *name) {
    size_t size = strlen(name);
    if (is_word_name(name, size) || is_bracketed_name(name, size)) {
        buffer_add(buffer, name, size);
        return;
    }
    buffer_add_char(buffer, '<');
    print_quoted(buffer, name, size, '"', false);
    buffer_add_char(buffer, '>');
}

static void print_text(Buffer *buffer, const char *text, size_t size, bool any_case, bool numeric) {
    bool has_letter = false;
    for (size_t at = 0; at < size; at++) has_letter |= is_letter(text[at]);
    if (any_case && has_letter) buffer_add_string(buffer, "%i");
    bool apostrophe = memchr(text, '\'', size) && !memchr(text, '"', size);
    print_quoted(buffer, text, size, apostrophe ? '"' : '\'', numeric);
}

/* A reader takes a bare space in brackets for a sign that they are no class. */
static void print_member(Buffer *buffer, uint32_t code) {
    if (code == ' ')
        buffer_add_string(buffer, "\\x20");
    else
        print_char(buffer, code, "\\[]^-", code <= 0xFF);
}

static void print_range(Buffer *buffer, Range range, bool first) {
    /* `[15]` and `[.5]` would read as weights. */
    if (first && range.last - range.first < 2 && range.first >= '+' && range.first <= '9')
        buffer_format(buffer, "\\x%02X", (unsigned)range.first);
    else
        print_member(buffer, range.first);
    if (range.last == range.first) return;
    buffer_add_char(buffer, '-');
    print_member(buffer, range.last);
}

static bool is_one_char(const Range *ranges, size_t count) {
    return count == 1 && ranges[0].first == ranges[0].last && ranges[0].first < 0x80;
}

static void print_class(Buffer *buffer, const Range *ranges, size_t count) {
    if (count == 0) {
        buffer_add_string(buffer, "[^\\x00-\\U0010FFFF]");
    } else if (is_one_char(ranges, count)) {
        char letter = (char)ranges[0].first;
        print_text(buffer, &letter, 1, false, false);
    } else if (count > 1 && ranges[0].first == 0 && ranges[count - 1].last == MAX_CODE_POINT) {
        buffer_add_string(buffer, "[^");
        for (size_t i = 1; i < count; i++)
            print_range(buffer, (Range){ranges[i - 1].last + 1, ranges[i].first - 1}, false);
        buffer_add_char(buffer, ']');
    } else {
        buffer_add_char(buffer, '[');
        for (size_t i = 0; i < count; i++) print_range(buffer, ranges[i], i == 0);
        buffer_add_char(buffer, ']');
    }
}

void print_terminal(Buffer *buffer, const Terminal *terminal) {
    if (terminal->kind == TERMINAL_NAMED)
        print_name(buffer, terminal->label);
    else if (terminal->label)
        buffer_add_string(buffer, terminal->label);
    else if (terminal->word)
        print_text(buffer, terminal->word, terminal->word_size, terminal->any_case, false);
    else
        print_class(buffer, terminal->ranges, terminal->range_count);
}

bool terminal_shows_quoting(const Terminal *terminal) {
    if (terminal->word) return terminal->word_size == 1 || terminal->word[0] != ' ';
    return is_one_char(terminal->ranges, terminal->range_count) ||
           (terminal->range_count == 1 && terminal->ranges[0].first < terminal->ranges[0].last);
}

/* ---- Rules ---------------------------------------------------------------------------------- */

/* `weight` to some digits, with a point whatever the locale. */
static size_t format_weight(double weight, int digits, char *out, size_t room) {
    (void)snprintf(out, room, "%.*g", digits, weight);
    size_t size = 0;
    for (const char *from = out; *from; from++) {
        if (is_digit(*from) || strchr("e+-", *from))
            out[size++] = *from;
        else if (size == 0 || out[size - 1] != '.')
            out[size++] = '.';
    }
    return size;
}

void print_weight(Buffer *buffer, double weight) {
    char text[48];
    Number number = {0};
    size_t size = 0;
    for (int digits = 15; digits <= 17; digits++) {
        size = format_weight(weight, digits, text, sizeof text);
        if (number_read(text, size, &number) == size && number.value == weight) break;
    }
    buffer_format(buffer, " [%.*s%s]", (int)size, text, number.whole ? ".0" : "");
}

/* How tightly an expression holds together, loosest first. */
typedef enum { BINDS_CHOICE, BINDS_AND, BINDS_SEQUENCE, BINDS_REPEAT, BINDS_ATOM } Binding;

static Binding binding_of(const Expr *expr) {
    switch (expr->kind) {
    case EXPR_CHOICE: return BINDS_CHOICE;
    case EXPR_AND: return BINDS_AND;
    case EXPR_SEQUENCE: return expr->child ? BINDS_SEQUENCE : BINDS_ATOM;
    case EXPR_NOT: return BINDS_SEQUENCE;
    case EXPR_REPEAT: return BINDS_REPEAT;
    default: return BINDS_ATOM;
    }
}

static void print_bare(Buffer *buffer, const Written *written, const Expr *expr);

static void print_operand(Buffer *buffer, const Written *written, const Expr *expr, Binding least) {
    bool grouped = binding_of(expr) < least;
    if (grouped) buffer_add_char(buffer, '(');
    print_bare(buffer, written, expr);
    if (grouped) buffer_add_char(buffer, ')');
}

static void print_children(Buffer *buffer, const Written *written, const Expr *expr,
                           const char *separator, Binding least) {
    for (const Expr *child = expr->child; child; child = child->next) {
        print_operand(buffer, written, child, least);
        if (child->next) buffer_add_string(buffer, separator);
    }
}

static void print_bounds(Buffer *buffer, unsigned long min, unsigned long max) {
    if (max == UNBOUNDED && min <= 1)
        buffer_add_char(buffer, min == 0 ? '*' : '+');
    else if (max == UNBOUNDED)
        buffer_format(buffer, "{%lu,}", min);
    else if (min == 0 && max == 1)
        buffer_add_char(buffer, '?');
    else if (min == max)
        buffer_format(buffer, "{%lu}", min);
    else
        buffer_format(buffer, "{%lu,%lu}", min, max);
}

static void print_bare(Buffer *buffer, const Written *written, const Expr *expr) {
    if (expr_is_empty_word(expr)) {
        buffer_add_string(buffer, "\xCE\xB5");
        return;
    }
    switch (expr->kind) {
    case EXPR_NAME: print_name(buffer, written_name(written, expr->name)); break;
    case EXPR_TEXT:
        print_text(buffer, expr->text.bytes, expr->text.size, expr->text.any_case,
                   expr->text.numeric);
        break;
    case EXPR_CLASS: print_class(buffer, expr->set.ranges, expr->set.count); break;
    case EXPR_SEQUENCE: print_children(buffer, written, expr, " ", BINDS_REPEAT); break;
    case EXPR_CHOICE: print_children(buffer, written, expr, " | ", BINDS_AND); break;
    case EXPR_AND: print_children(buffer, written, expr, " & ", BINDS_SEQUENCE); break;
    case EXPR_TOKEN: buffer_add_string(buffer, expr->token.spelling); break;
    case EXPR_END: buffer_add_string(buffer, "%eof"); break;
    case EXPR_OTHER_TOKEN:
        buffer_add_string(buffer, expr->child ? "~(" : ".");
        if (!expr->child) break;
        print_children(buffer, written, expr, " | ", BINDS_AND);
        buffer_add_char(buffer, ')');
        break;
    case EXPR_NOT:
        buffer_add_char(buffer, '~');
        print_operand(buffer, written, expr->child, BINDS_SEQUENCE);
        break;
    case EXPR_REPEAT:
        print_operand(buffer, written, expr->child, BINDS_ATOM);
        print_bounds(buffer, expr->repeat.min, expr->repeat.max);
        if (expr->repeat.lazy) buffer_add_char(buffer, '?');
        break;
    }
}

static bool is_deeper_than(const Expr *expr, unsigned levels) {
    for (const Expr *child = expr->child; child; child = child->next)
        if (levels == 0 || is_deeper_than(child, levels - 1)) return true;
    return false;
}

typedef struct {
    Buffer *buffer;
    const Written *written;
    const Expr *expr;
    Binding least;
} PrintTask;

static Status run_print(void *argument) {
    const PrintTask *task = argument;
    print_operand(task->buffer, task->written, task->expr, task->least);
    return VALIANT_OK;
}

static void print_any_depth(PrintTask task) {
    enum { FITS_ANY_STACK = 100 };
    Status status = is_deeper_than(task.expr, FITS_ANY_STACK)
                        ? with_large_stack(task.buffer->context, run_print, &task)
                        : run_print(&task);
    if (status != VALIANT_OK) task.buffer->status = status;
}

void print_expr(Buffer *buffer, const Written *written, const Expr *expr) {
    print_any_depth((PrintTask){buffer, written, expr, binding_of(expr)});
}

void print_rule(Buffer *buffer, const Written *written, const Rule *rule) {
    print_name(buffer, written_name(written, rule->name));
    buffer_add_string(buffer, " -> ");
    print_any_depth((PrintTask){buffer, written, rule->body, BINDS_AND});
    print_rule_precedence(buffer, written, rule);
    if (written->weighted) print_weight(buffer, rule->weight);
}

void print_directives(Buffer *buffer, const char *start, valiant_tokens tokens, bool say_words,
                      bool say_quoted) {
    buffer_add_string(buffer, "%start ");
    print_name(buffer, start);
    buffer_add_char(buffer, '\n');
    if (say_words || tokens != VALIANT_TOKENS_WORDS)
        buffer_format(buffer, "%%tokens %s\n", token_mode_name(tokens));
    if (say_quoted) buffer_add_string(buffer, "%quoted\n");
}
