/* A GPS receiver. When switched on it gives one fix as two NMEA 0183 sentences, GGA and VTG. */
#include "peripherals/outside/sensor.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LATITUDE, LONGITUDE, ALTITUDE, SATELLITES, SPEED };

enum { DEGREE = 10000, SATELLITES_FOR_FIX = 4, ANGLE_BYTES = 32, SENTENCE_BYTES = 160 };

/* Degrees, minutes with three decimals, and the hemisphere. */
static void format_angle(char *text, int32_t angle, int degree_digits, const char *hemispheres)
{
    int thousandths = abs(angle) % DEGREE * 6;
    snprintf(text, ANGLE_BYTES, "%0*d%02d.%03d,%c", degree_digits, abs(angle) / DEGREE,
             thousandths / 1000, thousandths % 1000, hemispheres[angle < 0]);
}

static void send_sentence(struct sensor *sensor, const char *body)
{
    uint8_t checksum = 0;
    for (const char *at = body; *at; at++)
        checksum ^= (uint8_t)*at;
    char end[8];
    snprintf(end, sizeof end, "*%02X\r\n", checksum);
    sensor_queue(sensor, "$", 1);
    sensor_queue(sensor, body, strlen(body));
    sensor_queue(sensor, end, strlen(end));
}

static void send_fix(struct sensor *sensor)
{
    const int32_t *inputs = sensor->inputs;
    char latitude[ANGLE_BYTES];
    char longitude[ANGLE_BYTES];
    format_angle(latitude, inputs[LATITUDE], 2, "NS");
    format_angle(longitude, inputs[LONGITUDE], 3, "EW");

    char body[SENTENCE_BYTES];
    snprintf(body, sizeof body, "GPGGA,120000,%s,%s,%d,%02d,0.9,%.1f,M,,,,", latitude, longitude,
             inputs[SATELLITES] >= SATELLITES_FOR_FIX, inputs[SATELLITES], inputs[ALTITUDE] / 10.0);
    send_sentence(sensor, body);

    const double kilometres_per_nautical_mile = 1.852;
    double speed = inputs[SPEED] / 10.0;
    snprintf(body, sizeof body, "GPVTG,,T,,M,%.1f,N,%.1f,K", speed / kilometres_per_nautical_mile,
             speed);
    send_sentence(sensor, body);
}

const struct sensor_model sensor_gps =
    {
        .description = "GPS parser: checks NMEA sentences and extracts position and speed",
        .inputs =
            {
                [LATITUDE] = {"latitude", "°", 4, -90 * DEGREE, 90 * DEGREE, .initial = 430845,
                              .spread = 45 * DEGREE},
                [LONGITUDE] = {"longitude", "°", 4, -180 * DEGREE, 180 * DEGREE, .initial = -776749,
                               .spread = 100 * DEGREE},
                [ALTITUDE] = {"altitude", "m", 1, -4000, 90000, .initial = 1604, .spread = 1500},
                [SATELLITES] = {"satellites", "", 0, 0, 12, .initial = 8, .spread = 4},
                [SPEED] = {"speed", "km/h", 1, 0, 9999, .initial = 482, .spread = 480},
            },
        .outputs =
            {
                [GPS_LATITUDE] = {"latitude", "°", 4, -90 * DEGREE, 90 * DEGREE},
                [GPS_LONGITUDE] = {"longitude", "°", 4, -180 * DEGREE, 180 * DEGREE},
                [GPS_ALTITUDE] = {"altitude", "m", 1, -4000, 90000},
                [GPS_SATELLITES] = {"satellites", "", 0, 0, 12},
                [GPS_SPEED] = {"speed", "km/h", 1, 0, 9999},
                [GPS_DISCARDED] = {"discarded", "", 0, 0, 10},
            },
        .fields = 6,
        .compose = send_fix,
};
