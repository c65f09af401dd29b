/* A GPS parser: reads NMEA 0183 sentences, discards those with a wrong checksum, and shows the
 * position from GGA and the speed from VTG. Angles are in 1/10000 degree, the rest in tenths. */
#include "board.h"

enum { SENTENCE_BYTES = 80, TALKER_LETTERS = 2, TYPE_LETTERS = 3, DEGREE = 10000 };

enum gga_field {
    GGA_LATITUDE = 2,
    GGA_NORTH_SOUTH,
    GGA_LONGITUDE,
    GGA_EAST_WEST,
    GGA_QUALITY,
    GGA_SATELLITES,
    GGA_DILUTION,
    GGA_ALTITUDE,
};

enum { VTG_KILOMETRES_PER_HOUR = 7 };

struct fix {
    int32_t latitude;
    int32_t longitude;
    bool valid;
};

struct sentence_type {
    char letters[TYPE_LETTERS];
    void (*take_field)(struct fix *fix, unsigned number, const char *text);
};

static bool is_digit(char character)
{
    return (uint8_t)(character - '0') <= 9;
}

static uint32_t append_digit(uint32_t value, char digit)
{
    return value * 10 + (uint8_t)(digit - '0');
}

/* A decimal number, cut or padded to so many decimals. */
static int32_t parse_fixed(const char *text, unsigned decimals)
{
    bool negative = *text == '-';
    uint32_t value = 0;
    for (text += negative; is_digit(*text); text++)
        value = append_digit(value, *text);
    if (*text == '.')
        text++;
    for (; decimals > 0; decimals--)
        value = is_digit(*text) ? append_digit(value, *text++) : append_digit(value, '0');
    return (int32_t)(negative ? -value : value);
}

/* Degrees, then minutes. */
static int32_t parse_angle(const char *text, unsigned degree_digits)
{
    uint32_t degrees = 0;
    for (; degree_digits > 0 && is_digit(*text); degree_digits--)
        degrees = append_digit(degrees, *text++);
    uint16_t thousandths_of_minute = (uint16_t)parse_fixed(text, 3);
    return (int32_t)(degrees * DEGREE + thousandths_of_minute / 6U);
}

static void take_gga_field(struct fix *fix, unsigned number, const char *text)
{
    switch (number) {
    case GGA_LATITUDE: fix->latitude = parse_angle(text, 2); break;
    case GGA_NORTH_SOUTH: fix->latitude = *text == 'S' ? -fix->latitude : fix->latitude; break;
    case GGA_LONGITUDE: fix->longitude = parse_angle(text, 3); break;
    case GGA_EAST_WEST: fix->longitude = *text == 'W' ? -fix->longitude : fix->longitude; break;
    case GGA_QUALITY: fix->valid = parse_fixed(text, 0) > 0; break;
    case GGA_SATELLITES: board_report(GPS_SATELLITES, parse_fixed(text, 0)); break;
    case GGA_ALTITUDE:
        if (fix->valid) {
            board_report(GPS_LATITUDE, fix->latitude);
            board_report(GPS_LONGITUDE, fix->longitude);
            board_report(GPS_ALTITUDE, parse_fixed(text, 1));
        }
        break;
    default: break;
    }
}

static void take_vtg_field(struct fix *fix, unsigned number, const char *text)
{
    if (number == VTG_KILOMETRES_PER_HOUR && fix->valid)
        board_report(GPS_SPEED, parse_fixed(text, 1));
}

static const struct sentence_type sentence_types[] = {
    {{'G', 'G', 'A'}, take_gga_field},
    {{'V', 'T', 'G'}, take_vtg_field},
};

static bool is_of_type(const char *sentence, const struct sentence_type *type)
{
    for (unsigned i = 0; i < TYPE_LETTERS; i++)
        if (sentence[TALKER_LETTERS + i] != type->letters[i])
            return false;
    return true;
}

static void parse_sentence(struct fix *fix, const char *sentence)
{
    for (unsigned i = 0; i < sizeof sentence_types / sizeof sentence_types[0]; i++) {
        if (!is_of_type(sentence, &sentence_types[i]))
            continue;
        unsigned number = 0;
        for (const char *at = sentence; *at; at++)
            if (*at == ',')
                sentence_types[i].take_field(fix, ++number, at + 1);
    }
}

static uint8_t read_hex_digit(void)
{
    char digit = (char)board_take_byte();
    return (uint8_t)(is_digit(digit) ? digit - '0' : digit - 'A' + 10);
}

/* Reads what follows a '$', up to the checksum. False unless it is whole and sound. */
static bool read_sentence(char *sentence)
{
    uint8_t checksum = 0;
    for (unsigned length = 0; length < SENTENCE_BYTES && board_has_byte(); length++) {
        uint8_t byte = board_take_byte();
        if (byte == '*') {
            sentence[length] = '\0';
            uint8_t high = read_hex_digit();
            return (high << 4 | read_hex_digit()) == checksum &&
                   length >= TALKER_LETTERS + TYPE_LETTERS;
        }
        sentence[length] = (char)byte;
        checksum ^= byte;
    }
    return false;
}

void application(void)
{
    struct fix fix = {0};
    uint16_t discarded = 0;
    board_init();
    board_raise(LINE_ENABLE);
    board_pause();
    while (board_has_byte()) {
        if (board_take_byte() != '$')
            continue;
        char sentence[SENTENCE_BYTES];
        if (read_sentence(sentence))
            parse_sentence(&fix, sentence);
        else
            discarded++;
    }
    board_lower(LINE_ENABLE);
    board_report(GPS_DISCARDED, discarded);
}
