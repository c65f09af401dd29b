#include "tests/debug/served.h"

#include <fcntl.h>
#include <netinet/in.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

const char *build_squares(enum board_id board, const char *flags)
{
    shell_ok("cfasim build --board %s -O 0 %s --out squares.elf '%s'", board_name(board), flags,
             SOURCE_DIR "/tests/debug/firmware/squares.c");
    return scratch_path("squares.elf");
}

const char *served_next_place(const struct served *served)
{
    char line[256] = "";
    require(fgets(line, sizeof line, served->messages) && strstr(line, "waiting for"),
            "cfasim does not wait: %s", line);
    line[strcspn(line, "\n")] = '\0';
    return format("%s", strrchr(line, ' ') + 1);
}

struct served serve(const char *arguments_format, ...)
{
    char arguments[1024];
    va_list list;
    va_start(list, arguments_format);
    vsnprintf(arguments, sizeof arguments, arguments_format, list);
    va_end(list);
    const char *line =
        format("cd '%s' && exec '" BUILD_DIR "/cfasim' %s >.served", scratch_path(""), arguments);

    int ends[2];
    assert_int_equal(pipe2(ends, O_CLOEXEC), 0);
    struct served served = {.process = fork()};
    if (served.process == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL); /* so that a failed test leaves nothing waiting */
        dup2(ends[1], STDERR_FILENO);
        execl("/bin/sh", "sh", "-c", line, (char *)NULL);
        _exit(127);
    }
    close(ends[1]);
    served.messages = fdopen(ends[0], "r");
    assert_non_null(served.messages);
    served.place = served_next_place(&served);
    return served;
}

struct outcome served_wait(struct served *served)
{
    char messages[4096];
    size_t size = fread(messages, 1, sizeof messages, served->messages);
    fclose(served->messages);
    int status;
    assert_int_equal(waitpid(served->process, &status, 0), served->process);
    return (struct outcome){WIFEXITED(status) ? WEXITSTATUS(status) : -1,
                            read_text(scratch_path(".served")),
                            format("%.*s", (int)size, messages)};
}

int served_connect(const char *place)
{
    if (place[0] == '/') {
        int terminal = open(place, O_RDWR | O_NOCTTY | O_CLOEXEC);
        require(terminal >= 0, "cannot open %s", place);
        return terminal;
    }
    assert_contains(place, "127.0.0.1:");
    struct sockaddr_in address = {
        .sin_family = AF_INET,
        .sin_port = htons((uint16_t)strtoul(strchr(place, ':') + 1, NULL, 10)),
        .sin_addr.s_addr = htonl(INADDR_LOOPBACK),
    };
    int client = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    require(client >= 0 && connect(client, (struct sockaddr *)&address, sizeof address) == 0,
            "cannot connect to %s", place);
    return client;
}
