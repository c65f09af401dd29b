/* The Cortex-M33 core, with its cycle model, beside Unicorn and QEMU on one compiled workload. They
 * run in turn, and must print the same checksum. Each is given its best CPU time, less the time it
 * takes to start. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unicorn/unicorn.h>

#include "emu/armv8m/armv8m.h"
#include "emu/core/bytes.h"
#include "emu/core/memory.h"

#define IMAGE BUILD_DIR "/bench/armv8m_workload.bin"
#define QEMU_IMAGE BUILD_DIR "/bench/armv8m_workload.run.bin"

enum { FLASH = 0x10000000, RAM = 0x38000000, MEMORY_BYTES = 0x10000, WAIT_STATES = 5 };
enum { AT_STACK = 0, AT_RESET = 4, AT_FINISH = 8, AT_ROUNDS = 12 };
enum { ROUNDS = 400, REPEATS = 5, CHECKSUM_SIZE = 16 };

static uint8_t flash[MEMORY_BYTES], ram[MEMORY_BYTES];
static uint64_t instructions, cycles;

static void need(bool condition, const char *what)
{
    if (!condition) {
        fprintf(stderr, "%s failed\n", what);
        exit(EXIT_FAILURE);
    }
}

static struct armv8m_idau idau(uint32_t address)
{
    (void)address;
    return (struct armv8m_idau){SECURITY_SECURE, 0};
}

static bool find_memory(void *context, uint32_t address, bool secure, struct armv8m_memory *found)
{
    (void)context, (void)secure;
    *found = address < RAM ? (struct armv8m_memory){FLASH, MEMORY_BYTES, flash, true}
                           : (struct armv8m_memory){RAM, MEMORY_BYTES, ram, false};
    return address - found->start < found->size;
}

static bool no_device(void *context, const struct armv8m_access *access, uint32_t *value)
{
    (void)context, (void)access, (void)value;
    return false;
}

static void stop(void *cpu, const struct armv8m_fault *fault)
{
    (void)fault;
    armv8m_yield(cpu);
}

static void run_cfasim(char *checksum)
{
    static struct armv8m cpu;
    armv8m_init(&cpu, &(struct armv8m_bus){.context = &cpu,
                                           .idau = idau,
                                           .find_memory = find_memory,
                                           .access = no_device,
                                           .fault = stop});
    cpu.flash.wait_states = WAIT_STATES;
    armv8m_reset(&cpu, FLASH);
    armv8m_run(&cpu, NEVER);
    need(cpu.state.pc == load_le32(flash + AT_FINISH), "cfasim");
    memcpy(checksum, ram + (cpu.state.r[1] - RAM), CHECKSUM_SIZE - 1);
    instructions = cpu.state.instructions;
    cycles = cpu.state.cycle;
    armv8m_free(&cpu);
}

static void run_unicorn(char *checksum)
{
    uc_engine *engine = NULL;
    uint32_t sp = load_le32(flash + AT_STACK), text = 0;
    need(!uc_open(UC_ARCH_ARM, UC_MODE_THUMB, &engine) &&
             !uc_ctl_set_cpu_model(engine, UC_CPU_ARM_CORTEX_M33) &&
             !uc_mem_map_ptr(engine, FLASH, MEMORY_BYTES, UC_PROT_READ | UC_PROT_EXEC, flash) &&
             !uc_mem_map(engine, RAM, MEMORY_BYTES, UC_PROT_READ | UC_PROT_WRITE) &&
             !uc_reg_write(engine, UC_ARM_REG_SP, &sp) &&
             !uc_emu_start(engine, load_le32(flash + AT_RESET), load_le32(flash + AT_FINISH), 0,
                           0) &&
             !uc_reg_read(engine, UC_ARM_REG_R1, &text) &&
             !uc_mem_read(engine, text, checksum, CHECKSUM_SIZE - 1),
         "Unicorn");
    uc_close(engine);
}

static void run_qemu(char *checksum)
{
    FILE *image = fopen(QEMU_IMAGE, "wb");
    need(image && fwrite(flash, sizeof flash, 1, image) == 1 && fclose(image) == 0, QEMU_IMAGE);
    FILE *qemu = popen("qemu-system-arm -M mps2-an505 -icount shift=0 -semihosting -display none "
                       "-monitor none -serial null -device 'loader,addr=0x10000000,file=" QEMU_IMAGE
                       "' 2>&1",
                       "r");
    need(qemu && fgets(checksum, CHECKSUM_SIZE, qemu) && pclose(qemu) == 0, "qemu-system-arm");
}

static double cpu_seconds(void)
{
    double seconds = 0;
    for (int i = 0; i < 2; i++) {
        struct rusage usage;
        getrusage(i ? RUSAGE_CHILDREN : RUSAGE_SELF, &usage);
        seconds += (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                   (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
    }
    return seconds;
}

struct contender {
    const char *name;
    void (*run)(char *checksum);
    double target;
    double idle, busy;
    char checksum[CHECKSUM_SIZE];
};

static void measure(struct contender *contender, uint32_t rounds, double *best)
{
    store_le32(flash + AT_ROUNDS, rounds);
    double began = cpu_seconds();
    contender->run(contender->checksum);
    double seconds = cpu_seconds() - began;
    *best = *best > 0 ? MIN(*best, seconds) : seconds;
}

int main(void)
{
    struct contender contenders[] = {
        {.name = "cfasim", .run = run_cfasim},
        {.name = "Unicorn", .run = run_unicorn, .target = 4},
        {.name = "QEMU -icount shift=0", .run = run_qemu, .target = 0.5},
    };
    FILE *image = fopen(IMAGE, "rb");
    need(image && fread(flash, 1, sizeof flash, image) > 0 && fclose(image) == 0, IMAGE);
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        for (size_t i = 0; i < COUNT_OF(contenders); i++) {
            measure(&contenders[i], 0, &contenders[i].idle);
            measure(&contenders[i], ROUNDS, &contenders[i].busy);
            need(strcmp(contenders[i].checksum, contenders[0].checksum) == 0, "the checksum");
        }
    }

    printf("Cortex-M33: %.0f M instructions of compiled C, %.0f M cycles with %d wait states\n",
           (double)instructions / 1e6, (double)cycles / 1e6, WAIT_STATES);
    for (size_t i = 0; i < COUNT_OF(contenders); i++) {
        const struct contender *contender = &contenders[i];
        double seconds = contender->busy - contender->idle;
        printf("  %-20s %6.3f s %5.0f M instructions/s", contender->name, seconds,
               (double)instructions / seconds / 1e6);
        if (i > 0)
            printf("  cfasim is %.2f times as fast (target %g)",
                   seconds / (contenders[0].busy - contenders[0].idle), contender->target);
        putchar('\n');
    }
    putchar('\n');
    return 0;
}
