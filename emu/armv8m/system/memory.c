#include "emu/armv8m/system/memory.h"

#include "emu/armv8m/system/fault.h"
#include "emu/armv8m/system/mode.h"
#include "emu/armv8m/system/protection.h"
#include "emu/armv8m/system/registers.h"
#include "emu/core/memory.h"

enum refuser { BY_SAU, BY_MPU, BY_BUS };

static bool refuse(struct armv8m *cpu, const struct request *request, enum refuser refuser,
                   const char *what, const char *why)
{
    static const struct {
        const char *occasion;
        enum fault faults[3];
    } purposes[] = {
        [FOR_DATA] = {"tried", {FAULT_AUVIOL, FAULT_DACCVIOL, FAULT_PRECISERR}},
        [FOR_STACKING] = {"met an exception, whose stacking tried",
                          {FAULT_AUVIOL, FAULT_MSTKERR, FAULT_STKERR}},
        [FOR_UNSTACKING] = {"returned from an exception, whose unstacking tried",
                            {FAULT_AUVIOL, FAULT_MUNSTKERR, FAULT_UNSTKERR}},
        [FOR_LAZY_STACKING] = {"used the FPU, whose lazy stacking tried",
                               {FAULT_SECURE_LSPERR, FAULT_MLSPERR, FAULT_LSPERR}},
        [FOR_VECTOR] = {"met an exception, whose vector fetch tried",
                        {FAULT_VECTTBL, FAULT_VECTTBL, FAULT_VECTTBL}},
    };
    bool secure = request->mode & MODE_SECURE;
    if (request->purpose == FOR_VECTOR)
        secure = refuser == BY_SAU;
    fault_raise_at(cpu, purposes[request->purpose].faults[refuser], secure, request->address,
                   "%s to %s %08x, %s%s", purposes[request->purpose].occasion,
                   request->is_write ? "write" : "read", request->address, what, why);
    return false;
}

void memory_close_windows(struct armv8m *cpu)
{
    memset(cpu->windows_of, 0, sizeof cpu->windows_of);
    cpu->windows = cpu->windows_of[0];
}

/* Stores to decoded instructions have to be noticed, so no window may cover them. */
static bool keep_off_code(const struct armv8m *cpu, const struct armv8m_memory *memory,
                          uint32_t address, struct span *span)
{
    uintptr_t base = (uintptr_t)memory->bytes;
    uintptr_t start = MAX((uintptr_t)cpu->code_start, base);
    uintptr_t end = MIN((uintptr_t)cpu->code_end, base + memory->size);
    if (start >= end)
        return true;
    uint32_t first = (memory->start + (uint32_t)(start - base)) & ~3U;
    uint32_t last = (memory->start + (uint32_t)(end - 1 - base)) | 3;
    if (address < first)
        span->last = MIN(span->last, first - 1);
    else if (address > last)
        span->first = MAX(span->first, last + 1);
    return address < first || address > last;
}

static void open_window(struct armv8m *cpu, const struct request *request,
                        const struct armv8m_memory *memory, struct span span, unsigned rights)
{
    if (cpu->bus.watch || request->purpose == FOR_VECTOR)
        return;
    if (!memory->is_flash &&
        (!(rights & MAY_WRITE) || !keep_off_code(cpu, memory, request->address, &span)))
        return;
    uint32_t first = MAX(span.first, memory->start);
    uint32_t last = MIN(span.last, memory->start + memory->size - 1);
    struct armv8m_windows *windows = &cpu->windows_of[request->mode];
    *(memory->is_flash ? &windows->flash : &windows->ram) =
        (struct armv8m_window){first, last - first + 1, memory->bytes + (first - memory->start)};
    if (request->mode != cpu->state.context.mode)
        return;
    cpu->windows.ram = windows->ram;
    if (!cpu->flash.cached)
        cpu->windows.flash = windows->flash;
}

uint32_t memory_read_cache(struct armv8m *cpu, uint32_t address)
{
    uint32_t cycles = cpu->bus.read_cache(cpu->bus.context, address);
    return MIN(cycles, CACHE_MISS_MOST_CYCLES);
}

static bool use_memory(struct armv8m *cpu, const struct request *request, uint8_t *bytes,
                       bool is_flash, uint32_t *value)
{
    if (is_flash && cpu->flash.cached)
        cpu->state.cycle += memory_read_cache(cpu, request->address);
    else if (is_flash && !(request->follows && request->address % FLASH_LINE_BYTES))
        cpu->state.cycle += cpu->flash.wait_states;
    if (request->is_write)
        store_sized(bytes, request->size, *value);
    else
        *value = load_sized(bytes, request->size);
    return true;
}

static struct armv8m_access bus_access(const struct request *request, bool secure)
{
    return (struct armv8m_access){request->address,
                                  request->size,
                                  request->is_write,
                                  secure,
                                  request->mode & MODE_PRIVILEGED,
                                  false};
}

static bool use_device(struct armv8m *cpu, const struct request *request, bool secure,
                       uint32_t *value)
{
    struct armv8m_access access = bus_access(request, secure);
    bool is_own = registers_contain(request->address);
    cpu->leave_block = true;
    *value = request->is_write ? *value & low_mask(8 * request->size) : 0;
    if (is_own ? registers_access(cpu, &access, value)
               : cpu->bus.access(cpu->bus.context, &access, value)) {
        *value &= low_mask(8 * request->size);
        return true;
    }
    if (request->purpose == FOR_DATA && request->mode & MODE_URGENT &&
        cpu->state.bank[SECURE].ccr & CCR_BFHFNMIGN)
        return true;
    return refuse(cpu, request, BY_BUS, "but ",
                  is_own && !access.privileged ? "the core's registers are for privileged code only"
                                               : "the bus answered with an error");
}

static bool access_checked(struct armv8m *cpu, const struct request *request, uint32_t *value)
{
    uint32_t address = request->address;
    struct span span = WHOLE_SPAN;
    bool from_secure = request->mode & MODE_SECURE;
    struct attribution attribution = protection_attribute(cpu, address, from_secure, &span);
    bool secure = attribution.security != SECURITY_NONSECURE;
    if (secure && !from_secure && !bit(cpu->disabled_rules, RULE_SAU))
        return refuse(cpu, request, BY_SAU, "which is Secure: ", attribution.reason);

    unsigned needed = request->is_write ? MAY_WRITE : MAY_READ;
    unsigned rights = protection_permit(cpu, address, request->mode, &span).rights;
    if (!(rights & needed) && request->purpose != FOR_VECTOR) {
        char why[REFUSAL_SIZE];
        protection_explain(cpu, address, request->mode, needed, why);
        return refuse(cpu, request, BY_MPU, "but ", why);
    }

    struct armv8m_memory memory;
    if (protection_is_device(address) ||
        !cpu->bus.find_memory(cpu->bus.context, address, secure, &memory) ||
        (memory.is_flash && request->is_write))
        return use_device(cpu, request, secure, value);
    uint8_t *bytes = memory.bytes + (address - memory.start);
    open_window(cpu, request, &memory, span, rights);
    if (request->is_write)
        armv8m_memory_changed(cpu, bytes, request->size);
    return use_memory(cpu, request, bytes, memory.is_flash, value);
}

static bool access_aligned(struct armv8m *cpu, const struct request *request, uint32_t *value)
{
    const struct armv8m_windows *windows = &cpu->windows_of[request->mode];
    uint32_t address = request->address;
    if (window_holds(&windows->ram, address, 1))
        return use_memory(cpu, request, window_at(&windows->ram, address), false, value);
    if (!request->is_write && window_holds(&windows->flash, address, 1))
        return use_memory(cpu, request, window_at(&windows->flash, address), true, value);
    return access_checked(cpu, request, value);
}

static bool refuse_unaligned(struct armv8m *cpu, uint32_t address, uint32_t size, const char *rule)
{
    fault_raise_at(cpu, FAULT_UNALIGNED, cpu->state.secure, address,
                   "tried to access %08x, which is not a multiple of %u as %s demands", address,
                   size, rule);
    return false;
}

bool memory_check_alignment(struct armv8m *cpu, uint32_t address, uint32_t size)
{
    return address % size == 0 || refuse_unaligned(cpu, address, size, "this instruction");
}

/* The bus makes two or three aligned transfers of it, at a cycle each. */
static bool access_unaligned(struct armv8m *cpu, const struct request *request, uint32_t *value)
{
    if (mode_bank(&cpu->state)->ccr & CCR_UNALIGN_TRP)
        return refuse_unaligned(cpu, request->address, request->size, "CCR.UNALIGN_TRP");
    if (protection_is_device(request->address))
        return refuse_unaligned(cpu, request->address, request->size, "Device memory");
    struct request part = *request;
    uint32_t result = 0;
    for (uint32_t done = 0; done < request->size; done += part.size) {
        uint32_t piece = *value >> 8 * done;
        part.address = request->address + done;
        part.size = part.address % 2 || request->size - done == 1 ? 1 : 2;
        part.follows = done > 0;
        cpu->state.cycle += part.follows;
        if (!access_aligned(cpu, &part, &piece))
            return false;
        result |= (piece & low_mask(8 * part.size)) << 8 * done;
    }
    *value = result;
    return true;
}

bool memory_access(struct armv8m *cpu, const struct request *request, uint32_t *value)
{
    bool aligned = (request->address & (request->size - 1)) == 0;
    if (!(aligned ? access_aligned(cpu, request, value) : access_unaligned(cpu, request, value)))
        return false;
    if (cpu->bus.watch) {
        struct armv8m_access access = bus_access(request, request->mode & MODE_SECURE);
        cpu->bus.watch(cpu->bus.context, &access, *value & low_mask(8 * request->size));
    }
    return true;
}

bool memory_access_words(struct armv8m *cpu, struct request *request, uint32_t *words,
                         uint32_t count)
{
    for (uint32_t i = 0; i < count; i++, request->address += 4, request->follows = true) {
        uint32_t word = request->is_write ? words[i] : 0;
        if (!memory_access(cpu, request, &word))
            return false;
        if (!request->is_write)
            words[i] = word;
    }
    return true;
}

bool memory_read(struct armv8m *cpu, uint32_t address, uint32_t size, uint32_t *value)
{
    struct request request = memory_request(cpu, address, size, false);
    *value = 0;
    return memory_access(cpu, &request, value);
}

bool memory_write(struct armv8m *cpu, uint32_t address, uint32_t size, uint32_t value)
{
    struct request request = memory_request(cpu, address, size, true);
    return memory_access(cpu, &request, &value);
}

bool memory_read_words(struct armv8m *cpu, uint32_t address, uint32_t count, uint32_t *words)
{
    struct request request = memory_request(cpu, address, 4, false);
    return memory_check_alignment(cpu, address, 4) &&
           memory_access_words(cpu, &request, words, count);
}

bool memory_write_words(struct armv8m *cpu, uint32_t address, uint32_t count, uint32_t *words)
{
    struct request request = memory_request(cpu, address, 4, true);
    return memory_check_alignment(cpu, address, 4) &&
           memory_access_words(cpu, &request, words, count);
}
