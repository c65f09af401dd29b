#include "frontend/report/report.h"

#include "frontend/cli/json_text.h"
#include "frontend/report/figures.h"
#include "frontend/report/table.h"

static const char page_start[] =
    "<!DOCTYPE html>\n<html lang='en'>\n<meta charset='utf-8'>\n"
    "<meta name='viewport' content='width=device-width,initial-scale=1'>\n"
    "<title>cfasim sweep</title>\n<style>\n"
    "body{font:16px/1.5 system-ui,sans-serif;color:#1f2328;background:#fff;max-width:1080px;"
    "margin:2em auto;padding:0 1em}\n"
    "h2{margin:2em 0 .3em;padding-bottom:.2em;border-bottom:1px solid #d1d9e0}\n"
    "h3{margin:1em 0 .2em;font-size:1em;color:#59636e}\n"
    "p,li{max-width:50em}\nsvg{display:block;width:100%}\nbody>svg{margin:1em 0}\n"
    ".panels{display:grid;grid-template-columns:repeat(auto-fill,minmax(300px,1fr));gap:.8em}\n"
    ".pair{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(420px,100%),1fr));"
    "gap:2em}\n"
    ".legend{font-size:14px;margin:.5em 0}\n.legend span{margin-right:1.5em;white-space:nowrap}\n"
    ".legend i{display:inline-block;width:.85em;height:.85em;margin-right:.4em}\n"
    ".scroll{overflow:auto;max-height:36em}\nsummary{cursor:pointer;margin:.5em 0}\n"
    "table{border-collapse:collapse;font-size:13px;font-variant-numeric:tabular-nums}\n"
    "th,td{padding:.15em .6em;text-align:right;white-space:nowrap}\n"
    "th{position:sticky;top:0;background:#e6e9ed}\ntr:nth-child(odd){background:#f6f8fa}\n"
    "pre{font-size:12px;background:#f6f8fa;padding:.6em;overflow:auto;margin:0}\n"
    "</style>\n<h1>What sub-paths save</h1>\n";

static void write_legend(const struct chart *chart, FILE *stream)
{
    fputs("<div class='legend'>", stream);
    for (const struct series *series = chart->series; series->name; series++)
        fprintf(stream, "<span><i style='background:%s'></i>%s</span> ", series->colour,
                series->name);
    fputs("</div>\n", stream);
}

/* The subjects are in order of board. */
static void write_panels(const struct sweep *sweep, const struct panel *panel, FILE *stream)
{
    const struct subject *subjects = sweep->subjects.items;
    for (size_t i = 0; i < sweep->subjects.count; i++) {
        struct chart chart;
        panel->fill(sweep, &subjects[i], &chart);
        if (i == 0)
            write_legend(&chart, stream);
        if (i == 0 || subjects[i].board != subjects[i - 1].board)
            fprintf(stream, "%s<h3>%s</h3>\n<div class='panels'>\n", i ? "</div>\n" : "",
                    board_name(subjects[i].board));
        panel->draw(&chart, stream);
        chart_free(&chart);
    }
    fputs("</div>\n", stream);
}

static void write_sizes(const struct sweep *sweep, FILE *stream)
{
    fprintf(stream,
            "<h2>Log and BlockMem by number of sub-paths</h2>\n"
            "<p>In bytes, with the policy <b>%s</b>. A policy may take fewer sub-paths than it is "
            "allowed. A broken column is taller than its chart.</p>\n",
            policy_names[sweep_leading_policy(sweep)]);
    write_panels(sweep, &panel_sizes, stream);

    fputs("<h2>The policies side by side</h2>\n"
          "<p>Log plus BlockMem in bytes, on a logarithmic scale; lower is better. <b>top</b>, "
          "<b>minimize</b>, <b>select</b> and <b>static</b> are the paper's policies, and "
          "<b>best</b> is cfasim's. Lines that coincide hide each other. A missing point is a run "
          "that went wrong.</p>\n",
          stream);
    write_panels(sweep, &panel_policies, stream);
}

static void write_unseen(const struct sweep *sweep, FILE *stream)
{
    size_t inputs = subject_unseen_inputs(sweep->subjects.items);
    if (!inputs)
        return;
    fprintf(stream,
            "<h2>On inputs that no policy learnt from</h2>\n"
            "<p>The same choices, applied to the recorded baselines of %zu other input%s: the mean "
            "log plus BlockMem in bytes. A missing point is a choice that would lose evidence on "
            "one of them.</p>\n",
            inputs, inputs == 1 ? "" : "s");
    write_panels(sweep, &panel_unseen, stream);
}

static void write_times(const struct sweep *sweep, FILE *stream)
{
    fputs("<h2>End-to-end time</h2>\n"
          "<p>Simulated time from power-on until the last report is answered. Transmission is both "
          "directions of the 38400-baud link. Authentication is the rest of the trusted code's "
          "time, nearly all of it hashing and signing. On acfa the hardware logs at no cost. "
          "Times on stm32l552 rest on cfasim's Cortex-M33 cycle model, parts of which are "
          "assumed.</p>\n",
          stream);
    figure_latency(sweep, BOARD_ACFA, stream);
    figure_latency(sweep, BOARD_STM32L552, stream);
    if (sweep->slice_size_count == 1)
        return;
    fputs("<h2>Time by slice size</h2>\n<p>End-to-end time in seconds. Each slice costs a report "
          "and a request. Sub-paths are chosen anew for each size.</p>\n",
          stream);
    write_panels(sweep, &panel_slice_sizes, stream);
}

static void write_cost_chart(struct chart *chart, const char *caption, FILE *stream)
{
    fputs("<div>\n", stream);
    write_legend(chart, stream);
    chart_draw_lines(chart, stream);
    fprintf(stream, "<p>%s</p>\n</div>\n", caption);
    chart_free(chart);
}

static void write_costs(const struct sweep *sweep, FILE *stream)
{
    struct chart chart;
    fputs("<h2>What speculation costs</h2>\n<div class='pair'>\n", stream);
    if (sweep->subjects.items[sweep->subjects.count - 1].board == BOARD_STM32L552) {
        figure_gateway_time(sweep, &chart);
        write_cost_chart(
            &chart,
            "On stm32l552 the Secure world matches in software. The paper's three "
            "points are its authors' firmware on a board, which tries every sub-path "
            "on every call. cfasim's tries only those that the destination can affect.",
            stream);
    }
    figure_hardware_cost(&chart);
    write_cost_chart(&chart,
                     "On acfa matching takes no time, but a detector for each sub-path. These are "
                     "the paper's figures for an Artix-7 FPGA and are not measured here: 190 LUTs "
                     "and 107 flip-flops for the first, and about 85 and 49 for each further one.",
                     stream);
    fputs("</div>\n", stream);
}

static void write_row_name(const struct row *row, FILE *stream)
{
    markup_escape(stream, row->subject->name);
    fprintf(stream, " on %s, %s with up to %u, %u-byte slices", board_name(row->subject->board),
            row->count ? policy_names[row->policy] : "none", row->count, row->slice_bytes);
}

static void write_details(const struct sweep *sweep, FILE *stream)
{
    fputs("<h2>Details</h2>\n<details><summary>Every run</summary>\n<div class='scroll'>", stream);
    table_write_html(sweep, stream);
    fputs("</div></details>\n<details><summary>The sub-paths of the first chart</summary>\n",
          stream);
    for (size_t i = 0; i < sweep->subjects.count; i++) {
        const struct row *row = sweep_find(sweep, &sweep->subjects.items[i], sweep->slice_sizes[0],
                                           sweep_leading_policy(sweep), sweep->selection.count);
        fputs("<h3>", stream);
        write_row_name(row, stream);
        fprintf(stream, "</h3>\n<pre>%s</pre>\n", row->subpaths ? row->subpath_text : "none");
    }
    fputs("</details>\n", stream);
    if (!sweep_failures(sweep))
        return;

    fputs("<details open id='wrong'><summary>The runs that went wrong</summary>\n<ul>\n", stream);
    for (size_t i = 0; i < sweep->rows.count; i++) {
        const struct row *row = &sweep->rows.items[i];
        if (row->measurement.status == STATUS_OK)
            continue;
        struct error problem = row->measurement.problem;
        text_make_printable(problem.message);
        fputs("<li>", stream);
        write_row_name(row, stream);
        fprintf(stream, ". <b>%s</b>: ", run_status_names[row->measurement.status]);
        markup_escape(stream, problem.message);
        fputc('\n', stream);
    }
    fputs("</ul></details>\n", stream);
}

static void write_introduction(const struct sweep *sweep, FILE *stream)
{
    fprintf(stream,
            "<p>The evaluation of <i>SpecCFA</i> (Caulfield, Tyler and De Oliveira Nunes, ACSAC "
            "2024), redrawn from %zu emulated runs by cfasim " CFASIM_VERSION ". The charts are "
            "for %u-byte slices; point at a mark for its value. ",
            sweep->rows.count, sweep->slice_sizes[0]);
    size_t failures = sweep_failures(sweep);
    if (failures)
        fprintf(stream,
                "<a href='#wrong'>%zu of the runs went wrong</a> and have no figures. Every other ",
                failures);
    else
        fputs("Every ", stream);
    fputs("log was checked to expand to its baseline.</p>\n", stream);
    figure_summary(sweep, stream);
}

void report_write_html(const struct sweep *sweep, FILE *stream)
{
    fputs(page_start, stream);
    write_introduction(sweep, stream);
    write_sizes(sweep, stream);
    write_unseen(sweep, stream);
    write_times(sweep, stream);
    write_costs(sweep, stream);
    write_details(sweep, stream);
    fputs("</html>\n", stream);
}
