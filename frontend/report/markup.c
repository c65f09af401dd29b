#include "frontend/report/markup.h"

#include <string.h>

void markup_escape(FILE *stream, const char *text)
{
    for (; *text; text++) {
        if (strchr("&<>\"'", *text))
            fprintf(stream, "&#%d;", *text);
        else
            fputc(*text, stream);
    }
}

static struct number group_thousands(double value, const char *suffix)
{
    char digits[24];
    snprintf(digits, sizeof digits, "%.0f", value);
    struct number number = {""};
    char *out = number.text;
    for (size_t i = 0, length = strlen(digits); i < length; i++) {
        if (i && (length - i) % 3 == 0)
            *out++ = ',';
        *out++ = digits[i];
    }
    snprintf(out, sizeof number.text - (size_t)(out - number.text), "%s", suffix);
    return number;
}

struct number number_exact(double value, enum unit unit)
{
    struct number number;
    if (unit == UNIT_NONE || unit == UNIT_BYTES)
        return group_thousands(value, unit == UNIT_BYTES ? " B" : "");
    if (unit == UNIT_PERCENT)
        snprintf(number.text, sizeof number.text, "%.1f%%", value);
    else if (unit == UNIT_MICROSECONDS)
        snprintf(number.text, sizeof number.text, "%.2f µs", value);
    else if (value < 0.1)
        snprintf(number.text, sizeof number.text, "%.1f ms", 1000 * value);
    else
        snprintf(number.text, sizeof number.text, "%.2f s", value);
    return number;
}

struct number number_short(double value)
{
    static const char *const prefixes[] = {"", "k", "M", "G"};
    size_t prefix = 0;
    for (; value >= 999.5 && prefix < 3; prefix++)
        value /= 1000;
    struct number number;
    snprintf(number.text, sizeof number.text, "%.3g%s", value, prefixes[prefix]);
    return number;
}
