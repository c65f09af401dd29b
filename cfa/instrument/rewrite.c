#include "cfa/instrument/rewrite.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Code that belongs at a label waits for the next instruction, so that it comes after the .loc
 * between them and has that instruction's source line. */
struct writer {
    FILE *stream;
    const struct step *plan;
    bool owes_entry;
    bool owes_log;
};

PRINTF_LIKE(2, 3) static void put(struct writer *writer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputc('\t', writer->stream);
    vfprintf(writer->stream, format, arguments);
    fputc('\n', writer->stream);
    va_end(arguments);
}

static void put_unchanged(struct writer *writer, const struct statement *statement)
{
    put(writer, "%s%s%s", statement->name, *statement->operands ? "\t" : "", statement->operands);
}

/* lr may be live anywhere: in a leaf function, or as a scratch register. */
static void put_log(struct writer *writer)
{
    put(writer, "push\t{lr}");
    put(writer, "bl\t" GATEWAY_BRANCH);
    put(writer, "pop\t{lr}");
}

static void put_owed(struct writer *writer)
{
    if (writer->owes_entry)
        put(writer, "mov\tr10, ip");
    if (writer->owes_log)
        put_log(writer);
    writer->owes_entry = false;
    writer->owes_log = false;
}

static void put_label(struct writer *writer, const struct statement *label, size_t index)
{
    const struct step *step = &writer->plan[index];
    bool shares_owed = step->is_function
                           ? !writer->owes_log
                           : step->is_logged && !step->is_landing && !writer->owes_entry;
    if (!shares_owed && (step->is_function || step->is_target || step->is_landing))
        put_owed(writer);

    if (step->is_landing) {
        /* A computed goto arrives with r10 and lr on the stack, so every other way in must too. */
        fprintf(writer->stream, ".Lcfa_before_%zu:\n", index);
        if (step->is_logged)
            put_log(writer);
        put(writer, "push\t{r10, lr}");
        fprintf(writer->stream, ".Lcfa_landing_%zu:\n%s:\n", index, label->name);
        put(writer, "pop\t{r10, lr}");
        return;
    }
    fprintf(writer->stream, "%s:\n", label->name);
    writer->owes_entry |= step->is_function;
    writer->owes_log |= step->is_logged;
}

static void put_branch(struct writer *writer, const struct step *step, unsigned condition)
{
    const char *suffix = condition == CONDITION_ALWAYS ? "" : condition_name(condition);
    if (writer->plan[step->target].is_landing)
        put(writer, "b%s\t.Lcfa_before_%zu", suffix, step->target);
    else
        put(writer, "b%s\t%s", suffix, step->form.operand);
}

static void put_return(struct writer *writer, const struct form *form)
{
    if (form->kind == FORM_RETURN_POP) {
        fputs("\tpop\t{", writer->stream);
        for (unsigned reg = 0; reg < REGISTER_SP; reg++)
            if (form->registers >> reg & 1)
                fprintf(writer->stream, "%s, ", register_name(reg));
        fputs("lr}\n", writer->stream);
    }
    put(writer, "b\t" GATEWAY_RETURN);
}

/* The gateway takes the callee in r10. The program's own r10 crosses in ip, which any call may
 * change, and the callee's first instruction puts it back. */
static void put_call(struct writer *writer, const struct form *form)
{
    bool returns_here = form->kind == FORM_CALL || form->kind == FORM_CALL_REGISTER;
    if (form->kind == FORM_JUMP_LOAD)
        put(writer, "ldr\tip, %s", form->operand);

    if (form->kind <= FORM_CALL) {
        put(writer, "mov\tip, r10");
        put(writer, "movw\tr10, #:lower16:%s", form->operand);
        put(writer, "movt\tr10, #:upper16:%s", form->operand);
    } else if (form->kind == FORM_JUMP_LOAD || form->reg == REGISTER_IP) {
        put(writer, "push\t{ip}");
        put(writer, "mov\tip, r10");
        put(writer, "pop\t{r10}");
    } else {
        put(writer, "mov\tip, r10");
        put(writer, "mov\tr10, %s", register_name(form->reg));
    }
    put(writer, "%s\t" GATEWAY_CALL, returns_here ? "bl" : "b");
}

/* This gateway logs nothing and comes straight back, so it is called as it always was. */
static void put_output_call(struct writer *writer, const struct form *form)
{
    if (form->kind == FORM_CALL) {
        put(writer, "bl\t" GATEWAY_OUTPUT);
        return;
    }
    put(writer, "push\t{r4, lr}");
    put(writer, "bl\t" GATEWAY_OUTPUT);
    put(writer, "pop\t{r4, lr}");
    put(writer, "b\t" GATEWAY_RETURN);
}

static void put_goto(struct writer *writer, const struct form *form)
{
    put(writer, "push\t{r10, lr}");
    put(writer, "mov\tr10, %s", register_name(form->reg));
    put(writer, "b\t" GATEWAY_CALL);
}

/* Tests, without touching the flags, whether the target is among the function's landings. */
static void put_goto_if_landing(struct writer *writer, const struct step *step)
{
    const struct step *function = &writer->plan[step->function];
    size_t index = (size_t)(step - writer->plan);
    put(writer, "push\t{r0, r1, r2}");
    put(writer, "mov\tr0, %s", register_name(step->form.reg));
    put(writer, "movw\tr1, #:lower16:.Lcfa_landing_%zu", function->first_landing);
    put(writer, "movt\tr1, #:upper16:.Lcfa_landing_%zu", function->first_landing);
    put(writer, "movw\tr2, #:lower16:.Lcfa_landing_%zu + 1", function->last_landing);
    put(writer, "movt\tr2, #:upper16:.Lcfa_landing_%zu + 1", function->last_landing);
    put(writer, "sub\tr1, r0, r1");
    put(writer, "sub\tr2, r2, r0");
    put(writer, "orr\tr0, r1, r2");
    put(writer, "lsr\tr0, r0, #31");
    put(writer, "cbnz\tr0, .Lcfa_leave_%zu", index);
    put_log(writer);
    put(writer, "pop\t{r0, r1, r2}");
    put_goto(writer, &step->form);
    fprintf(writer->stream, ".Lcfa_leave_%zu:\n", index);
    put_log(writer);
    put(writer, "pop\t{r0, r1, r2}");
}

static void put_unconditional(struct writer *writer, const struct statement *statement,
                              const struct step *step)
{
    const struct form *form = &step->form;
    if (step->may_be_goto)
        put_goto_if_landing(writer, step);

    if (step->target != NO_STATEMENT) {
        put_branch(writer, step, CONDITION_ALWAYS);
    } else if (form->kind == FORM_OFFSET_TABLE) {
        put(writer, "tbh\t[pc, %s, lsl #1]", register_name(form->reg));
    } else if (step->is_table_jump) {
        put_unchanged(writer, statement);
    } else if (step->is_computed_goto) {
        put_goto(writer, form);
    } else if (form->kind == FORM_RETURN || form->kind == FORM_RETURN_POP) {
        put_return(writer, form);
    } else if (form->kind <= FORM_CALL && strcmp(form->operand, GATEWAY_OUTPUT) == 0) {
        put_output_call(writer, form);
    } else {
        put_call(writer, form);
    }
}

/* Both ways out of a conditional branch begin with a log call. */
static void put_transfer(struct writer *writer, const struct statement *statement, size_t index)
{
    const struct step *step = &writer->plan[index];
    const struct form *form = &step->form;
    bool tests_register = form->kind == FORM_BRANCH_ZERO || form->kind == FORM_BRANCH_NONZERO;
    if (form->condition == CONDITION_ALWAYS && !tests_register) {
        put_unconditional(writer, statement, step);
        return;
    }

    if (form->kind == FORM_BRANCH && step->target != NO_STATEMENT) {
        put_branch(writer, step, form->condition);
    } else {
        /* The opposite test skips it. cbz would not reach its own target any more. */
        if (tests_register)
            put(writer, "%s\t%s, .Lcfa_skip_%zu", form->kind == FORM_BRANCH_ZERO ? "cbnz" : "cbz",
                register_name(form->reg), index);
        else
            put(writer, "b%s\t.Lcfa_skip_%zu", condition_name(form->condition ^ 1), index);
        put_log(writer);
        put_unconditional(writer, statement, step);
        fprintf(writer->stream, ".Lcfa_skip_%zu:\n", index);
    }
    writer->owes_log = true;
}

/* Opens a block of one for the next instruction if it was in one, and gives its suffix. */
static const char *put_own_it(struct writer *writer, const struct step *step)
{
    if (!step->needs_own_it)
        return "";
    put(writer, "it\t%s", condition_name(step->it_condition));
    return condition_name(step->it_condition);
}

static void put_far_literal(struct writer *writer, const struct statement *statement,
                            const struct step *step)
{
    const struct form *form = &step->form;
    bool borrows_r0 = form->reg >= REGISTER_SP && form->reg != REGISTER_LR;
    const char *base = borrows_r0 ? "r0" : register_name(form->reg);
    int registers_length = (int)(form->operand - statement->operands);

    if (borrows_r0)
        put(writer, "push%s\t{r0}", put_own_it(writer, step));
    put(writer, "movw%s\t%s, #:lower16:%s", put_own_it(writer, step), base, form->operand);
    put(writer, "movt%s\t%s, #:upper16:%s", put_own_it(writer, step), base, form->operand);
    if (strcmp(form->mnemonic, "adr") != 0)
        put(writer, "%s%s\t%.*s[%s]", form->mnemonic, put_own_it(writer, step), registers_length,
            statement->operands, base);
    if (borrows_r0)
        put(writer, "pop%s\t{r0}", put_own_it(writer, step));
}

static void put_instruction(struct writer *writer, const struct statement *statement, size_t index)
{
    const struct step *step = &writer->plan[index];
    put_owed(writer);
    if (form_is_transfer(&step->form)) {
        put_transfer(writer, statement, index);
    } else if (step->is_far) {
        put_far_literal(writer, statement, step);
    } else if (step->form.kind != FORM_IT || !step->needs_own_it) {
        put_own_it(writer, step);
        put_unchanged(writer, statement);
    }
}

/* Byte tables are widened, and a zero entry marks the end of each table for the verifier. */
static void put_directive(struct writer *writer, const struct statement *statement,
                          const struct step *step)
{
    if (!statement_is_annotation(statement))
        put_owed(writer);
    if (!step->is_table_entry) {
        put_unchanged(writer, statement);
        return;
    }
    const char *name = strcmp(statement->name, ".byte") == 0 ? ".2byte" : statement->name;
    put(writer, "%s\t%s%s", name, statement->operands, step->ends_table ? ", 0" : "");
}

char *rewrite_assembly(const struct assembly *assembly, const struct step *plan)
{
    char *text = NULL;
    size_t size = 0;
    struct writer writer = {.stream = open_memstream(&text, &size), .plan = plan};
    if (!writer.stream)
        abort();

    for (size_t i = 0; i < assembly->statements.count; i++) {
        const struct statement *statement = &assembly->statements.items[i];
        if (statement->kind == STATEMENT_LABEL)
            put_label(&writer, statement, i);
        else if (statement->kind == STATEMENT_DIRECTIVE)
            put_directive(&writer, statement, &plan[i]);
        else
            put_instruction(&writer, statement, i);
    }
    put_owed(&writer);
    if (fclose(writer.stream) != 0)
        abort();
    return text;
}
