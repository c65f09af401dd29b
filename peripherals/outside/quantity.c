#include "peripherals/outside/quantity.h"

#include <stdio.h>
#include <string.h>

#include "emu/core/names.h"

#define DIGITS "0123456789"

size_t quantities_count(const struct quantity *list)
{
    size_t count = 0;
    while (list[count].name)
        count++;
    return count;
}

bool quantities_find(const struct quantity *list, const char *name, const char *kind, size_t *index,
                     struct error *error)
{
    const char *names[QUANTITIES_MAX + 1] = {0};
    for (size_t i = 0; list[i].name; i++)
        names[i] = list[i].name;
    if (!names[0])
        return error_set(error, "there is no %s '%s': only an application has a sensor", kind,
                         name);
    return names_find(names, name, kind, index, error);
}

/* Saturates well outside every range. */
static int64_t append_digit(int64_t number, char digit)
{
    return number > INT32_MAX ? number : number * 10 + (digit - '0');
}

bool quantity_parse(const struct quantity *quantity, const char *word, int32_t *value,
                    struct error *error)
{
    const char *whole = word + (*word == '-' || *word == '+');
    size_t whole_digits = strspn(whole, DIGITS);
    const char *fraction = whole + whole_digits + (whole[whole_digits] == '.');
    size_t decimals = strspn(fraction, DIGITS);
    if (!whole_digits || fraction[decimals])
        return error_set(error, "%s needs a decimal number, not '%s'", quantity->name, word);
    for (size_t i = quantity->decimals; i < decimals; i++)
        if (fraction[i] != '0')
            return error_set(error, "%s has %u decimals, so it cannot be %s", quantity->name,
                             quantity->decimals, word);

    int64_t number = 0;
    for (size_t i = 0; i < whole_digits; i++)
        number = append_digit(number, whole[i]);
    for (size_t i = 0; i < quantity->decimals; i++)
        number = i < decimals ? append_digit(number, fraction[i]) : append_digit(number, '0');
    if (*word == '-')
        number = -number;

    if (number < quantity->least || number > quantity->most) {
        char least[QUANTITY_TEXT_BYTES];
        char most[QUANTITY_TEXT_BYTES];
        return error_set(error, "%s must be from %s to %s%s%s, not %s", quantity->name,
                         quantity_format(quantity, quantity->least, least),
                         quantity_format(quantity, quantity->most, most),
                         *quantity->unit ? " " : "", quantity->unit, word);
    }
    *value = (int32_t)number;
    return true;
}

const char *quantity_format(const struct quantity *quantity, int32_t value,
                            char text[QUANTITY_TEXT_BYTES])
{
    double scale = 1;
    for (unsigned i = 0; i < quantity->decimals; i++)
        scale *= 10;
    snprintf(text, QUANTITY_TEXT_BYTES, "%.*f", (int)quantity->decimals, value / scale);
    return text;
}
