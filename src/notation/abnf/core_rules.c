#include "notation/abnf/core_rules.h"

const CoreRule core_rules[CORE_RULES] = {
    {"LWSP", "*(WSP / CRLF WSP)"},
    {"WSP", "SP / HTAB"},
    {"CRLF", "CR LF"},
    {"HEXDIG", "DIGIT / \"A\" / \"B\" / \"C\" / \"D\" / \"E\" / \"F\""},
    {"ALPHA", "%x41-5A / %x61-7A"},
    {"BIT", "\"0\" / \"1\""},
    {"CHAR", "%x01-7F"},
    {"CR", "%x0D"},
    {"CTL", "%x00-1F / %x7F"},
    {"DIGIT", "%x30-39"},
    {"DQUOTE", "%x22"},
    {"HTAB", "%x09"},
    {"LF", "%x0A"},
    {"OCTET", "%x00-FF"},
    {"SP", "%x20"},
    {"VCHAR", "%x21-7E"},
};

bool is_core(Span name) {
    for (size_t i = 0; i < COUNT_OF(core_rules); i++)
        if (span_is_any_case(name, core_rules[i].name)) return true;
    return false;
}

bool restates_core(Span name, const char *elements) {
    for (size_t i = 0; i < COUNT_OF(core_rules); i++)
        if (span_is_any_case(name, core_rules[i].name))
            return span_is_any_case(
                span_trim((Span){elements, elements + strcspn(elements, ";\r\n")}),
                core_rules[i].elements);
    return false;
}
