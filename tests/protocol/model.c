#include "tests/protocol/model.h"

#include <openssl/sha.h>

/* The end of a region as the acfa runtime writes it, and four bytes of Non-secure flash. */
static const char acfa_program[] = "@e100\n30 40 04 e1 32 d0 f0 00\nq\n";
static const char stm32_program[] = ":020000040804EE\n:0400000001020304F2\n:00000001FF\n";

static void hash_program(enum board_id board, uint8_t *digest)
{
    uint8_t memory[0x2000] = {0};
    if (board == BOARD_ACFA) {
        const uint8_t code[] = {0x30, 0x40, 0x04, 0xe1, 0x32, 0xd0, 0xf0, 0x00};
        memcpy(memory + 0x100, code, sizeof code);
        SHA256(memory, sizeof memory, digest);
    } else {
        const uint8_t code[] = {1, 2, 3, 4};
        memset(memory, 0xff, 32);
        memcpy(memory, code, sizeof code);
        SHA256(memory, 32, digest);
    }
}

static void take_request(void *context, const uint8_t *bytes, size_t size)
{
    struct model *model = context;
    struct wire_report *next = &model->next;
    struct wire_request request;
    memcpy(&request, bytes, sizeof request);
    assert_int_equal(request.header.size, size);
    assert_true(tag_check(model->config.board, PARTY_VERIFIER, bytes, size));
    model->requests++;
    if (model->is_deaf || request.number != next->number ||
        memcmp(request.answered_challenge, next->challenge, WIRE_CHALLENGE_BYTES) != 0)
        return;
    if (request.header.kind == WIRE_ORDER_HALT) {
        model->is_halted = true;
        return;
    }
    next->number++;
    next->attempt = 0;
    next->settings = request.settings;
    memcpy(next->challenge, request.challenge, WIRE_CHALLENGE_BYTES);
    if (request.header.flags & WIRE_HAS_SUBPATHS)
        SHA256(bytes + sizeof request, size - sizeof request - tag_bytes(model->config.board),
               next->subpaths_digest);
}

static bool take_report(void *context, const struct report *report, struct rejection *rejection)
{
    struct model *model = context;
    assert_int_equal(report->number, model->reports++);
    assert_int_equal(report->count, report->number ? MODEL_ENTRIES : 0);
    for (size_t i = 0; i < report->count; i++)
        assert_int_equal(report->entries[i], MODEL_FIRST_ENTRY + i);
    model->subpaths_in_force = report->subpaths->count;
    if (report->number > 0)
        assert_memory_equal(&report->subpaths->paths[1], &model->subpaths.paths[1],
                            sizeof(struct subpath));
    *rejection = (struct rejection){.check = "path", .reason = "the hook refused it"};
    return model->reports != model->refused_report;
}

static void save_message(void *context, bool from_device, const uint8_t *bytes, size_t size)
{
    struct model *model = context;
    (void)from_device;
    for (size_t i = 0; i < size; i++)
        ARRAY_PUSH(model->evidence, bytes[i]);
}

struct model *model_start(enum board_id board, uint64_t seed)
{
    struct model *model = memory_new(1, sizeof *model);
    struct error error;
    const char *program = board == BOARD_ACFA ? acfa_program : stm32_program;
    assert_ok(image_load_bytes(&model->image, "program", (const uint8_t *)program, strlen(program),
                               &error),
              error);
    model->subpaths.count = 2;
    model->subpaths.paths[0] = (struct subpath){1, {0xe050e060}};
    model->subpaths.paths[1] = (struct subpath){2, {0xe070e080, 0xe090e0a0}};
    model->config = (struct peer_config){
        .board = board,
        .image = &model->image,
        .subpaths = &model->subpaths,
        .slice_bytes = 256,
        .seed = seed,
        .context = model,
        .send = take_request,
        .report = take_report,
        .message = save_message,
    };
    model->verifier = verifier_create(&model->config, &error);
    assert_ok(model->verifier, error);
    hash_program(board, model->next.program_digest);
    return model;
}

void model_free(struct model *model)
{
    model->verifier->destroy(model->verifier);
    image_free(&model->image);
    free(model->evidence.items);
    free(model);
}

struct frame model_frame(struct model *model, enum wire_cause cause)
{
    enum board_id board = model->config.board;
    struct wire_report *next = &model->next;
    uint32_t count = next->number ? MODEL_ENTRIES : 0;
    struct frame frame = {.size = sizeof *next + count * WIRE_ENTRY_BYTES + tag_bytes(board)};
    wire_header_init(&next->header, WIRE_REPORT_MAGIC, message_board(board), (uint16_t)frame.size);
    next->header.kind = (uint8_t)cause;
    memcpy(frame.bytes, next, sizeof *next);
    for (uint32_t i = 0; i < count; i++)
        message_store_entry(board, frame.bytes + sizeof *next + i * WIRE_ENTRY_BYTES,
                            MODEL_FIRST_ENTRY + i);
    tag_write(board, PARTY_DEVICE, frame.bytes, frame.size);
    next->attempt++;
    return frame;
}

void model_send(struct model *model, const struct frame *frame)
{
    for (size_t i = 0; i < frame->size; i++)
        model->verifier->receive(model->verifier, frame->bytes[i]);
}

struct frame model_report(struct model *model, enum wire_cause cause)
{
    struct frame frame = model_frame(model, cause);
    model_send(model, &frame);
    return frame;
}

void model_require_rejection(struct model *model, const char *check)
{
    const struct peer_result *live = &model->verifier->result;
    assert_int_equal(live->verdict, VERDICT_REJECTED);
    require(strcmp(live->rejection.check, check) == 0, "expected %s, not %s: %s", check,
            live->rejection.check, live->rejection.reason);

    model->is_deaf = false;
    if (!model->is_halted)
        model_report(model, WIRE_CAUSE_FULL);
    assert_true(model->is_halted);

    struct peer_result offline;
    struct error error;
    model->reports = 0;
    assert_ok(verifier_check_evidence(&model->config, model->evidence.items, model->evidence.count,
                                      &offline, &error),
              error);
    assert_int_equal(offline.verdict, VERDICT_REJECTED);
    assert_string_equal(offline.rejection.reason, live->rejection.reason);
}
