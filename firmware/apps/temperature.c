/* A thermometer and hygrometer: reads the 40 pulse-width bits of a DHT22-style sensor, checks
 * their sum, and shows the climate. Values are in tenths. */
#include "board.h"

enum {
    START_TIME = 800,
    LONGEST_ZERO = 48, /* between the 26 microseconds of a zero and the 70 of a one */
    MOST_POLLS = 100,
    BELOW_ZERO = 0x80,
};

enum { HUMIDITY_HIGH, HUMIDITY_LOW, CELSIUS_HIGH, CELSIUS_LOW, CHECKSUM, FRAME_BYTES };
enum fault { FAULT_NONE, FAULT_TIMEOUT, FAULT_CHECKSUM };
enum comfort { COMFORTABLE, TOO_COLD, TOO_HOT, TOO_DRY, TOO_DAMP };

static bool await_level(bool level)
{
    for (unsigned polls = 0; polls < MOST_POLLS; polls++) {
        if (board_signal() == level)
            return true;
        board_pause();
    }
    return false;
}

static bool read_byte(uint8_t *byte)
{
    uint8_t bits = 0;
    for (unsigned i = 0; i < 8; i++) {
        if (!await_level(true))
            return false;
        uint8_t rose_at = board_microseconds();
        if (!await_level(false))
            return false;
        bits = (uint8_t)(bits << 1);
        if ((uint8_t)(board_microseconds() - rose_at) > LONGEST_ZERO)
            bits |= 1;
    }
    *byte = bits;
    return true;
}

static enum fault read_frame(uint8_t *frame)
{
    board_raise(LINE_ENABLE);
    board_delay(START_TIME);
    board_lower(LINE_ENABLE);
    if (!await_level(false) || !await_level(true) || !await_level(false))
        return FAULT_TIMEOUT;

    for (unsigned i = 0; i < FRAME_BYTES; i++)
        if (!read_byte(&frame[i]))
            return FAULT_TIMEOUT;

    uint8_t sum = 0;
    for (unsigned i = 0; i < CHECKSUM; i++)
        sum += frame[i];
    return sum == frame[CHECKSUM] ? FAULT_NONE : FAULT_CHECKSUM;
}

static enum comfort comfort_of(int celsius, int humidity)
{
    if (celsius < 180)
        return TOO_COLD;
    if (celsius > 260)
        return TOO_HOT;
    if (humidity < 300)
        return TOO_DRY;
    return humidity > 600 ? TOO_DAMP : COMFORTABLE;
}

void application(void)
{
    board_init();
    uint8_t frame[FRAME_BYTES];
    enum fault fault = read_frame(frame);
    board_report(TEMPERATURE_FAULT, fault);
    if (fault != FAULT_NONE)
        return;

    int humidity = frame[HUMIDITY_HIGH] << 8 | frame[HUMIDITY_LOW];
    int celsius = (frame[CELSIUS_HIGH] & ~BELOW_ZERO) << 8 | frame[CELSIUS_LOW];
    if (frame[CELSIUS_HIGH] & BELOW_ZERO)
        celsius = -celsius;
    board_report(TEMPERATURE_CELSIUS, celsius);
    board_report(TEMPERATURE_HUMIDITY, humidity);
    board_report(TEMPERATURE_COMFORT, comfort_of(celsius, humidity));
}
