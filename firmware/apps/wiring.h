/* How a sensor is wired to either board, and what the applications report. The firmware and the
 * simulated sensors both include this file.
 *
 *     bus       direction   acfa   stm32l552
 *     lines     both        P2     PA0-PA7      the single signals below
 *     data      in          P1     PC0-PC7      the oldest byte that the sensor has to give
 *     results   out         P3     PC8-PC15     a field number, then a 32-bit value, low byte first
 *     clock     in          P5     PA8-PA15     a free-running count of microseconds
 */
#pragma once

enum line {
    LINE_READY = 0x01,   /* in: the data bus holds a byte */
    LINE_SIGNAL = 0x02,  /* in: the sensor's own output, such as an echo */
    LINE_TAKE = 0x04,    /* out: a rising edge moves on to the next byte */
    LINE_STROBE = 0x08,  /* out: a rising edge delivers the byte on the results bus */
    LINE_ENABLE = 0x10,  /* out: triggers or powers the sensor */
    LINE_STEP = 0x20,    /* out: a rising edge turns the motor one step */
    LINE_FORWARD = 0x40, /* out: the motor's direction */
    LINES_IN = LINE_READY | LINE_SIGNAL,
    LINES_OUT = LINE_TAKE | LINE_STROBE | LINE_ENABLE | LINE_STEP | LINE_FORWARD,
};

/* The fields of each application. docs/applications.md gives their units. */
enum { ULTRASONIC_DISTANCE, ULTRASONIC_ZONE };
enum { TEMPERATURE_CELSIUS, TEMPERATURE_HUMIDITY, TEMPERATURE_COMFORT, TEMPERATURE_FAULT };
enum { SYRINGE_TOTAL, SYRINGE_REFUSED };
enum { GEIGER_RATE, GEIGER_DOSE_RATE, GEIGER_ALARM };
enum { MOUSE_MOVE_X, MOUSE_MOVE_Y, MOUSE_CLICK };
enum { GPS_LATITUDE, GPS_LONGITUDE, GPS_ALTITUDE, GPS_SATELLITES, GPS_SPEED, GPS_DISCARDED };

enum { SYRINGE_MICROLITRES_PER_STEP = 2 };
