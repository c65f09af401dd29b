#include "emu/armv8m/lockstep/oracle.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <unicorn/unicorn.h>

#include "emu/core/bytes.h"
#include "emu/core/memory.h"

#define LIBRARY "libunicorn.so.2"
#define FUNCTIONS(X)                                                                               \
    X(uc_open)                                                                                     \
    X(uc_close)                                                                                    \
    X(uc_ctl)                                                                                      \
    X(uc_mem_map)                                                                                  \
    X(uc_mem_write)                                                                                \
    X(uc_mem_read) X(uc_hook_add) X(uc_emu_start) X(uc_reg_write_batch) X(uc_reg_read_batch)

/* Unicorn keeps all that it has translated, so a new engine takes over now and then. */
enum { TRANSLATIONS_PER_ENGINE = 50000, SEEN_SLOTS = 1 << 14 };
enum { IT_ENCODING = 0xbf08, MOST_CODE = 6, NOWHERE = 0x7fffff00 };

struct oracle {
    void *library;
#define DECLARE(name) __typeof__(name) *(name);
    FUNCTIONS(DECLARE)
    uc_engine *engine;
    unsigned translations;
    uint64_t seen[SEEN_SLOTS]; /* the encoding last run at an address; memory alone may hold data */
    int numbers[ORACLE_REGISTERS];

    struct trial *trial;
    uint32_t code_start, code_size;
    bool is_void;
};

/* False if the trial is void. */
static bool serve(struct oracle *oracle, bool is_write, struct oracle_store access)
{
    struct trial *trial = oracle->trial;
    if (access.address + access.size - 1 - oracle->code_start < oracle->code_size + access.size - 1)
        return false;
    if (!is_write)
        return trial->load(trial->context, access.address, access.size, &access.value) &&
               oracle->uc_mem_write(oracle->engine, access.address, &access.value, access.size) ==
                   UC_ERR_OK;
    if (trial->store_count == ORACLE_MOST_STORES)
        return false;
    trial->stores[trial->store_count++] = access;
    return true;
}

static void on_access(uc_engine *engine, uc_mem_type type, uint64_t address, int size,
                      int64_t value, void *context)
{
    struct oracle *oracle = context;
    (void)engine;
    for (uint32_t done = 0; done < (uint32_t)size; done += 4) {
        struct oracle_store access = {(uint32_t)address + done, MIN((uint32_t)size, 4),
                                      (uint32_t)(value >> 8 * done)};
        oracle->is_void |= !serve(oracle, type == UC_MEM_WRITE, access);
    }
}

static void forget_code(struct oracle *oracle, uint64_t start, uint64_t size)
{
    oracle->uc_ctl(oracle->engine, UC_CTL_WRITE(UC_CTL_TB_REMOVE_CACHE, 2), start, start + size);
}

/* Unicorn cannot stop inside an IT block, so an instruction from one gets an IT of its own. */
static void assemble(struct oracle *oracle, const struct trial *trial, uint8_t *code)
{
    uint8_t *end = code;
    if (trial->it) {
        store_le16(end, (uint16_t)(IT_ENCODING | (trial->it & 0xf0)));
        end += 2;
    }
    oracle->code_start = trial->registers[REG_PC] - (uint32_t)(end - code);
    if (trial->encoding > UINT16_MAX) {
        store_le16(end, (uint16_t)(trial->encoding >> 16));
        end += 2;
    }
    store_le16(end, (uint16_t)trial->encoding);
    oracle->code_size = (uint32_t)(end + 2 - code);
}

/* Code that Unicorn has seen before stops by count, which keeps its translation. New code stops at
 * the next address, which spares translating whatever lies beyond. */
static uc_err start(struct oracle *oracle, const struct trial *trial, const uint8_t *code)
{
    uint8_t old[MOST_CODE];
    uint32_t address = oracle->code_start, size = oracle->code_size;
    oracle->uc_mem_read(oracle->engine, address, old, size);
    uint64_t *seen = &oracle->seen[address / 2 % SEEN_SLOTS];
    uint64_t identity = (uint64_t)trial->encoding << 32 | address | 1;
    if (!trial->it && *seen == identity && memcmp(old, code, size) == 0)
        return oracle->uc_emu_start(oracle->engine, address | 1, NOWHERE, 0, 1);
    *seen = trial->it ? 0 : identity;
    oracle->uc_mem_write(oracle->engine, address, code, size);
    oracle->translations++;
    forget_code(oracle, address, size);
    forget_code(oracle, trial->next_pc, 2);
    return oracle->uc_emu_start(oracle->engine, address | 1, trial->next_pc, 0, 2);
}

static bool run(struct oracle *oracle, struct trial *trial)
{
    uint8_t code[MOST_CODE];
    assemble(oracle, trial, code);
    oracle->trial = trial;
    oracle->is_void = trial->next_pc - oracle->code_start < oracle->code_size;
    trial->store_count = 0;
    if (oracle->is_void)
        return false;

    void *places[ORACLE_REGISTERS];
    for (size_t i = 0; i < ORACLE_REGISTERS; i++)
        places[i] = &trial->registers[i];
    int count = trial->uses_fpu ? ORACLE_REGISTERS : ORACLE_FPSCR;
    oracle->numbers[ORACLE_APSR] = UC_ARM_REG_XPSR_NZCVQG;
    oracle->uc_reg_write_batch(oracle->engine, oracle->numbers, places, count);
    uc_err status = start(oracle, trial, code);
    oracle->numbers[ORACLE_APSR] = UC_ARM_REG_XPSR; /* the other name is for writing only */
    oracle->uc_reg_read_batch(oracle->engine, oracle->numbers, places, count);
    return status == UC_ERR_OK || trial->registers[REG_PC] == trial->next_pc; /* and fails there */
}

static bool start_engine(struct oracle *oracle)
{
    uc_hook hook;
    if (oracle->engine)
        oracle->uc_close(oracle->engine);
    oracle->engine = NULL;
    oracle->translations = 0;
    /* The first use of the FPU resets FPSCR: let that be this VMOV. */
    struct trial first = {.encoding = 0xeeb00a40, .next_pc = 4};
    return oracle->uc_open(UC_ARCH_ARM, UC_MODE_THUMB, &oracle->engine) == UC_ERR_OK &&
           oracle->uc_ctl(oracle->engine, UC_CTL_WRITE(UC_CTL_CPU_MODEL, 1),
                          UC_CPU_ARM_CORTEX_M33) == UC_ERR_OK &&
           oracle->uc_mem_map(oracle->engine, 0, UINT64_C(1) << 32, UC_PROT_ALL) == UC_ERR_OK &&
           oracle->uc_hook_add(oracle->engine, &hook, UC_HOOK_MEM_READ | UC_HOOK_MEM_WRITE,
                               (void *)on_access, oracle, 1, 0) == UC_ERR_OK &&
           run(oracle, &first);
}

static bool load_library(struct oracle *oracle)
{
    oracle->library = dlopen(LIBRARY, RTLD_NOW | RTLD_NODELETE);
#define FIND(name) &&(oracle->name = (__typeof__(name) *)dlsym(oracle->library, #name))
    return oracle->library FUNCTIONS(FIND);
}

struct oracle *oracle_open(struct error *error)
{
    static const int named[] = {UC_ARM_REG_SP, UC_ARM_REG_LR, UC_ARM_REG_PC, UC_ARM_REG_XPSR_NZCVQG,
                                UC_ARM_REG_FPSCR};
    struct oracle *oracle = memory_new(1, sizeof *oracle);
    for (int i = 0; i < ORACLE_REGISTERS; i++)
        oracle->numbers[i] = i < REG_SP      ? UC_ARM_REG_R0 + i
                             : i < ORACLE_S0 ? named[i - REG_SP]
                                             : UC_ARM_REG_S0 + i - ORACLE_S0;
    if (!load_library(oracle))
        error_format(error, "lock-step needs Unicorn Engine 2 (Debian's libunicorn2): %s",
                     dlerror());
    else if (!start_engine(oracle))
        error_format(error, "Unicorn Engine could not start its Cortex-M33");
    else
        return oracle;
    oracle_close(oracle);
    return NULL;
}

void oracle_close(struct oracle *oracle)
{
    if (oracle->engine)
        oracle->uc_close(oracle->engine);
    if (oracle->library)
        dlclose(oracle->library);
    free(oracle);
}

enum trial_result oracle_try(struct oracle *oracle, struct trial *trial)
{
    if ((!oracle->engine || oracle->translations > TRANSLATIONS_PER_ENGINE) &&
        !start_engine(oracle))
        return TRIAL_REFUSED;
    bool ran = run(oracle, trial);
    if (!ran && trial->it) /* it is still inside the IT block */
        oracle->translations = TRANSLATIONS_PER_ENGINE + 1;
    return oracle->is_void ? TRIAL_VOID : ran ? TRIAL_RAN : TRIAL_REFUSED;
}
