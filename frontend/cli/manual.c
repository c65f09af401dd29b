#include "frontend/cli/manual.h"

#include <string.h>

#include "emu/image/bundle.h"
#include "frontend/cli/command.h"
#include "peripherals/outside/world.h"

static void print_roff(const char *before, const char *text, const char *after, FILE *stream)
{
    fputs(before, stream);
    for (; *text; text++) {
        if (*text == '-' || *text == '\\')
            fputc('\\', stream);
        fputc(*text, stream);
    }
    fputs(after, stream);
}

static void print_section(const struct command *command, FILE *stream)
{
    fprintf(stream, ".SS \"cfasim %s %s\"\n", command->name, command->operands);
    print_roff("\\&", command->summary, ".\n", stream);
    EACH_FLAG (command, flag) {
        print_roff(".TP\n\\fB", flag->name, "\\fR", stream);
        print_roff(" \\fI", flag->value ? flag->value : "", "\\fR\n", stream);
        print_roff("\\&", flag->help, ".\n", stream);
    }
    print_roff(".PP\nExample:\n.B \"", command->example, "\"\n", stream);
}

void manual_print_page(FILE *stream)
{
    fputs(".TH CFASIM 1 \"\" \"cfasim " CFASIM_VERSION "\"\n"
          ".SH NAME\n"
          "cfasim \\- MSP430 and Cortex\\-M33 emulator for control\\-flow attestation\n"
          ".SH SYNOPSIS\n"
          ".B cfasim\n.IR COMMAND \" [\" FLAG \"...] [\" OPERAND ...]\n"
          ".SH DESCRIPTION\n"
          "Runs attested firmware on models of the two SpecCFA prototypes: the board\n"
          ".B acfa\n(openMSP430) and the board\n.B stm32l552\n(Cortex\\-M33 with TrustZone).\n"
          "The device logs every branch, and a verifier judges the log.\n"
          ".SH COMMANDS\n",
          stream);
    for (size_t i = 0; commands[i]; i++)
        print_section(commands[i], stream);
    fputs(".SH EXIT STATUS\n"
          ".TP\n0\nSuccess; for\n.BR attack ,\nit was detected.\n"
          ".TP\n1\nRejected, different or undetected.\n"
          ".TP\n2\nBad usage or input.\n"
          ".TP\n3\nThe run did not finish.\n"
          ".SH FILES\n"
          "Under the installation prefix:\n"
          ".TP\n.I share/doc/cfasim\nThe full manual.\n"
          ".TP\n.I share/cfasim\nCopies of the built\\-in firmware, scenarios and linker files.\n",
          stream);
}

static const char *const *values_of(const struct flag *flag)
{
    if (flag->kind == FLAG_BOARD)
        return board_names;
    bool names_application = !strcmp(flag->name, "--app") || !strcmp(flag->name, "--sensor");
    return names_application ? application_names : flag->choices;
}

static void print_command_names(FILE *stream)
{
    for (size_t i = 0; commands[i]; i++)
        fprintf(stream, " %s", commands[i]->name);
}

static void print_cases(const struct command *command, FILE *stream)
{
    EACH_FLAG (command, flag) {
        if (!flag->value)
            continue;
        fprintf(stream, "    \"%s %s \"*) words=\"", command->name, flag->name);
        for (const char *const *value = values_of(flag); value && *value; value++)
            fprintf(stream, " %s", *value);
        fputs("\" ;;\n", stream);
    }
    fprintf(stream, "    \"%s \"*\" -\"*) words=\"--help", command->name);
    EACH_FLAG (command, flag)
        fprintf(stream, " %s", flag->name);
    fputs("\" ;;\n", stream);
}

void manual_print_completion(FILE *stream)
{
    fputs("# bash completion for cfasim\n"
          "_cfasim() {\n"
          "    local word=${COMP_WORDS[COMP_CWORD]} words=\n"
          "    case \"${COMP_WORDS[1]} ${COMP_WORDS[COMP_CWORD - 1]} $word\" in\n"
          "    \"$word ${COMP_WORDS[0]} \"* | \"help help \"[!-]* | \"help help \") words=\"",
          stream);
    print_command_names(stream);
    fputs("\" ;;\n", stream);
    for (size_t i = 0; commands[i]; i++)
        print_cases(commands[i], stream);

    fputs("    \"attack \"*) words=\"", stream);
    for (const struct bundle_file *file = NULL; (file = bundle_next("attacks/", file));) {
        const char *name = strrchr(file->name, '/') + 1;
        fprintf(stream, " %.*s", (int)strcspn(name, "."), name);
    }
    fputs("\" ;;\n"
          "    esac\n"
          "    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$word\")\n"
          "}\n"
          "complete -o default -F _cfasim cfasim\n",
          stream);
}
