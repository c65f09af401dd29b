#include "tests/gui/desktop.h"

#include <arpa/inet.h>
#include <signal.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    POLL_MICROSECONDS = 10000,
    MOST_POLLS = 12000, /* only so that a hang ends */
    PARKING_SPOTS = 500,
};

/* Words of the header of Xvfb's frame buffer, which is an XWD file. */
enum { XWD_HEADER_BYTES = 0, XWD_ROW_BYTES = 12, XWD_COLOURS = 19, XWD_COLOUR_BYTES = 12 };

struct screen shown;

static pid_t server, window;
static FILE *frame_buffer;
static const char *transcript;
static int parking_spot;

static pid_t start(const char *command)
{
    pid_t child = fork();
    require(child >= 0, "cannot fork");
    if (child == 0) {
        prctl(PR_SET_PDEATHSIG, SIGTERM);
        execl("/bin/sh", "sh", "-c", command, NULL);
        _exit(EXIT_FAILURE);
    }
    return child;
}

static void end(pid_t *child, int signal)
{
    if (*child) {
        kill(*child, signal);
        waitpid(*child, NULL, 0);
    }
    *child = 0;
}

void desktop_isolate(void)
{
    const char *no_bus = format("unix:path=%s", scratch_path("no-bus"));
    setenv("DBUS_SESSION_BUS_ADDRESS", no_bus, true);
    setenv("DBUS_SYSTEM_BUS_ADDRESS", no_bus, true);
    setenv("SDL_VIDEODRIVER", "x11", true);
    unsetenv("DISPLAY");
    unsetenv("WAYLAND_DISPLAY");
    unsetenv("XMODIFIERS");
}

int desktop_start(void **state)
{
    (void)state;
    desktop_isolate();
    int ends[2];
    require(pipe(ends) == 0, "cannot make a pipe");
    /* -r: a key that is released late does not repeat. */
    server = start(format("exec Xvfb -displayfd %d -nolisten tcp -noreset -r -screen 0 1280x720x24 "
                          "-fbdir '%s' 2>'%s'",
                          ends[1], scratch_path(""), scratch_path("server.log")));
    close(ends[1]);
    FILE *answer = fdopen(ends[0], "r");
    char display[16];
    bool is_ready = fgets(display, sizeof display, answer);
    fclose(answer);
    require(is_ready, "Xvfb did not start:\n%s", read_text(scratch_path("server.log")));
    setenv("DISPLAY", format(":%ld", strtol(display, NULL, 10)), true);
    frame_buffer = fopen(scratch_path("Xvfb_screen0"), "rb");
    require(frame_buffer, "Xvfb has no frame buffer");
    transcript = scratch_path("transcript");
    return 0;
}

int desktop_stop(void **state)
{
    (void)state;
    if (frame_buffer)
        fclose(frame_buffer);
    end(&server, SIGTERM);
    return 0;
}

int window_discard(void **state)
{
    (void)state;
    end(&window, SIGKILL);
    screen_free(&shown);
    return 0;
}

static void look_again(int *polls, const char *awaited)
{
    if (waitpid(window, NULL, WNOHANG) == window) {
        window = 0;
        require(false, "the window closed while waiting for %s", awaited);
    }
    require(++*polls < MOST_POLLS, "waited in vain for %s", awaited);
    usleep(POLL_MICROSECONDS);
    if (access(transcript, F_OK) == 0)
        screen_read(&shown, transcript);
}

void window_open(const char *arguments)
{
    remove(transcript);
    screen_free(&shown);
    window = start(format("cd '%s' && exec '" BUILD_DIR "/cfasim' gui --size 1280x720 "
                          "--transcript transcript %s >output",
                          scratch_path(""), arguments));
    for (int polls = 0; !shown.content;)
        look_again(&polls, "the first frame");
    shell_ok("xdotool search --sync --name cfasim windowfocus --sync");
    operate("");
}

const char *window_quit(void)
{
    shell_ok("xdotool key ctrl+q");
    int status;
    assert_int_equal(waitpid(window, &status, 0), window);
    window = 0;
    assert_int_equal(status, 0);
    return read_text(scratch_path("output"));
}

void send_input(const char *commands)
{
    parking_spot = parking_spot % PARKING_SPOTS + 1;
    shell_ok("xdotool %s mousemove %d 1", commands, parking_spot);
    for (int polls = 0; shown.pointer_x != parking_spot;)
        look_again(&polls, commands);
}

void operate(const char *commands)
{
    send_input(commands);
    for (int polls = 0; screen_find(&shown, "Status", "Running");)
        look_again(&polls, "the run to come to rest");
}

void press(const char *keys)
{
    operate(format("key --delay 1 %s", keys));
}

void press_times(const char *key, int times)
{
    press(format("--repeat %d %s", times, key));
}

const char *point_at(const struct item *item, double share)
{
    return format("mousemove %d %d", item->x + (int)((item->width - 1) * share),
                  item->y + item->height / 2);
}

void click(const char *section, const char *pattern)
{
    operate(format("%s click --delay 1 1", point_at(screen_expect(&shown, section, pattern), 0.5)));
}

void await(const char *section, const char *pattern)
{
    for (int polls = 0; !screen_find(&shown, section, pattern);)
        look_again(&polls, pattern);
}

static uint32_t read_word(off_t offset)
{
    uint32_t word;
    assert_int_equal(pread(fileno(frame_buffer), &word, sizeof word, offset), sizeof word);
    return word;
}

static off_t header_word(off_t index)
{
    return ntohl(read_word(index * 4));
}

uint32_t desktop_pixel(int x, int y)
{
    off_t pixels = header_word(XWD_HEADER_BYTES) + header_word(XWD_COLOURS) * XWD_COLOUR_BYTES;
    return read_word(pixels + y * header_word(XWD_ROW_BYTES) + x * 4) & 0xffffff;
}
