#include "frontend/report/table.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

#include "frontend/cli/json_text.h"
#include "frontend/report/markup.h"

enum { SWEEP_FORMAT_VERSION = 1, SIGNIFICANT_DIGITS = 6 };

static void set_count(json_t *cells, const char *column, bool known, uint64_t value)
{
    json_object_set_new(cells, column, known ? json_integer((json_int_t)value) : json_null());
}

static void set_real(json_t *cells, const char *column, bool known, double value)
{
    json_object_set_new(cells, column, known ? json_real(value) : json_null());
}

/* A run that went wrong has no figures: it may have stopped early, and would look like a saving. */
static json_t *cells_of(const struct row *row)
{
    const struct measurement *run = &row->measurement;
    bool ok = run->status == STATUS_OK;
    json_t *cells = json_pack("{ss ss si ss si ss si si}", "program", row->subject->name, "board",
                              board_name(row->subject->board), "slice_bytes", row->slice_bytes,
                              "policy", row->count ? policy_names[row->policy] : "none", "count",
                              row->count, "status", run_status_names[run->status], "subpaths",
                              row->subpaths, "blockmem_bytes", row->blockmem_bytes);
    set_count(cells, "log_bytes", ok, run->log_bytes);
    set_count(cells, "slices", ok, run->slices);
    set_count(cells, "instructions", ok, run->instructions);
    set_real(cells, "seconds", ok, run->seconds);
    for (size_t i = 0; i < PHASE_COUNT; i++) {
        char column[32];
        snprintf(column, sizeof column, "%s_seconds", phase_names[i]);
        set_real(cells, column, ok, run->phase_seconds[i]);
    }
    set_count(cells, "gateway_calls", ok, run->gateway_calls);
    set_real(cells, "gateway_microseconds", ok && run->gateway_calls,
             1e6 * run->phase_seconds[PHASE_LOGGING] / (double)MAX(run->gateway_calls, 1));
    bool scored = run->status != STATUS_NOT_RUN && subject_unseen_inputs(row->subject);
    set_count(cells, "unseen_log_bytes", scored, row->unseen_log_bytes);
    set_count(cells, "unseen_losses", scored, row->unseen_losses);
    return cells;
}

struct table_style {
    const char *row_start;
    const char *separator;
    const char *row_end;
    void (*write_text)(FILE *stream, const char *text);
};

static void write_row(const struct row *row, bool heading, const struct table_style *style,
                      FILE *stream)
{
    json_t *cells = cells_of(row);
    const char *before = style->row_start;
    for (void *at = json_object_iter(cells); at; at = json_object_iter_next(cells, at)) {
        const json_t *cell = json_object_iter_value(at);
        fputs(before, stream);
        before = style->separator;
        if (heading)
            fputs(json_object_iter_key(at), stream);
        else if (json_is_string(cell))
            style->write_text(stream, json_string_value(cell));
        else if (json_is_integer(cell))
            fprintf(stream, "%" JSON_INTEGER_FORMAT, json_integer_value(cell));
        else if (json_is_real(cell))
            fprintf(stream, "%.*g", SIGNIFICANT_DIGITS, json_real_value(cell));
    }
    fputs(style->row_end, stream);
    json_decref(cells);
}

/* A spreadsheet would run a cell that starts like a formula, unless an apostrophe comes first. */
static void write_csv_text(FILE *stream, const char *text)
{
    const char *quote = strpbrk(text, "\",") ? "\"" : "";
    fprintf(stream, "%s%s", quote, strspn(text, "=+-@") ? "'" : "");
    for (; *text; text++)
        fprintf(stream, *text == '"' ? "\"%c" : "%c", *text);
    fputs(quote, stream);
}

void table_write_csv(const struct sweep *sweep, FILE *stream)
{
    static const struct table_style style = {"", ",", "\n", write_csv_text};
    write_row(sweep->rows.items, true, &style, stream);
    for (size_t i = 0; i < sweep->rows.count; i++)
        write_row(&sweep->rows.items[i], false, &style, stream);
}

void table_write_html(const struct sweep *sweep, FILE *stream)
{
    static const struct table_style heading = {"<tr><th>", "<th>", "\n", markup_escape};
    static const struct table_style body = {"<tr><td>", "<td>", "\n", markup_escape};
    fputs("<table>\n", stream);
    write_row(sweep->rows.items, true, &heading, stream);
    for (size_t i = 0; i < sweep->rows.count; i++)
        write_row(&sweep->rows.items[i], false, &body, stream);
    fputs("</table>\n", stream);
}

static json_t *lines_of(const char *text)
{
    json_t *lines = json_array();
    for (const char *end; text && (end = strchr(text, '\n')); text = end + 1)
        json_array_append_new(lines, json_stringn(text, (size_t)(end - text)));
    return lines;
}

void table_write_json(const struct sweep *sweep, FILE *stream)
{
    json_t *rows = json_array();
    for (size_t i = 0; i < sweep->rows.count; i++) {
        const struct row *row = &sweep->rows.items[i];
        json_t *cells = cells_of(row);
        json_object_set_new(cells, "choice", lines_of(row->subpath_text));
        if (row->measurement.status != STATUS_OK) {
            struct error problem = row->measurement.problem;
            text_make_printable(problem.message);
            json_object_set_new(cells, "problem", json_string(problem.message));
        }
        json_array_append_new(rows, cells);
    }
    json_t *all = json_pack("{si so}", "version", SWEEP_FORMAT_VERSION, "rows", rows);
    json_dumpf(all, stream, JSON_INDENT(1) | JSON_REAL_PRECISION(SIGNIFICANT_DIGITS));
    fputc('\n', stream);
    json_decref(all);
}
