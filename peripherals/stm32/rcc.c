#include "peripherals/stm32/rcc.h"

#include "emu/armv8m/bits.h"
#include "emu/core/memory.h"

enum {
    CR = 0x00,
    ICSCR = 0x04,
    CFGR = 0x08,
    PLLCFGR = 0x0c,
    FIRST_ENR = 0x48,
    CCIPR1 = 0x88,
    BDCR = 0x90,
    CSR = 0x94,
    CRRCR = 0x98,
    CCIPR2 = 0x9c,
    SECCFGR = 0xb8,
    SECSR = 0xbc,
};

enum {
    MSION = 1 << 0,
    MSIRDY = 1 << 1,
    MSIRGSEL = 1 << 3,
    HSION = 1 << 8,
    HSIRDY = 1 << 10,
    HSEON = 1 << 16,
    PLLON = 1 << 24,
    PLLRDY = 1 << 25,
    PLLSAI_ON = 1 << 26 | 1 << 28,
    CR_WRITABLE = 0x150d0bfd,
};
enum { CFGR_SWS = 3 << 2, CFGR_WRITABLE = 0x7f00bff3, PLLREN = 1 << 24 };
enum { OSCILLATOR_ON = 1 << 0, OSCILLATOR_READY = 1 << 1, LSESYSEN = 1 << 7, LSESYSRDY = 1 << 11 };
enum { CSR_RMVF = 1 << 23, CSR_PINRSTF = 1 << 26, CSR_BORRSTF = 1 << 27, CSR_SFTRSTF = 1 << 28 };
#define CSR_FLAGS 0xfe000000U

enum system_source { SYSTEM_MSI, SYSTEM_HSI, SYSTEM_HSE, SYSTEM_PLL };
enum { PLL_FROM_MSI = 1, PLL_FROM_HSI };
enum { LPUART_FROM_APB1, LPUART_FROM_SYSTEM, LPUART_FROM_HSI };
enum { HSI_HZ = 16000000, LSE_HZ = 32768, PLL_MOST_HZ = 344000000 };

static const struct register_name others[] = {
    {0x10, "PLLSAI1CFGR"}, {0x14, "PLLSAI2CFGR"}, {0x18, "CIER"},       {0x1c, "CIFR"},
    {0x20, "CICR"},        {0x28, "AHB1RSTR"},    {0x2c, "AHB2RSTR"},   {0x30, "AHB3RSTR"},
    {0x38, "APB1RSTR1"},   {0x3c, "APB1RSTR2"},   {0x40, "APB2RSTR"},   {0x68, "AHB1SMENR"},
    {0x6c, "AHB2SMENR"},   {0x70, "AHB3SMENR"},   {0x78, "APB1SMENR1"}, {0x7c, "APB1SMENR2"},
    {0x80, "APB2SMENR"},   {0xe8, "AHB1SECSR"},   {0xec, "AHB2SECSR"},  {0xf0, "AHB3SECSR"},
    {0xf8, "APB1SECSR1"},  {0xfc, "APB1SECSR2"},  {0x100, "APB2SECSR"}, {0, NULL},
};

/* What each bit of SECCFGR keeps from Non-secure code. */
static const struct {
    uint8_t position;
    uint32_t offset;
    uint32_t fields;
} securable[] = {
    {0, CR, 0x00000f00},   {0, ICSCR, 0x7fff0000}, {1, CR, 0x000f0000},  {2, CR, 0x000000ff},
    {2, ICSCR, 0xffff},    {2, CSR, 0x00000f00},   {3, CSR, 0x00000013}, {4, BDCR, 0x000008ff},
    {5, CFGR, 0x7f00800f}, {6, CFGR, 0x00003ff0},  {7, CR, 0x03000000},  {7, PLLCFGR, 0xffffffff},
    {8, CR, 0x0c000000},   {9, CR, 0x30000000},    {11, CRRCR, 0xffff},  {12, CSR, CSR_RMVF},
};

void rcc_reset(struct rcc *rcc, bool by_software)
{
    uint32_t flags = by_software ? (rcc->csr & CSR_FLAGS) | CSR_SFTRSTF : CSR_BORRSTF;
    *rcc = (struct rcc){
        .cr = 0x63, /* MSI at 4 MHz */
        .icscr = 0x40000000,
        .pllcfgr = 0x1000,
        .csr = flags | CSR_PINRSTF | 0x600,
        .enabled[RCC_AHB1] = 1U << RCC_GATE_FLASH,
    };
}

static uint32_t msi_hz(const struct rcc *rcc)
{
    static const uint32_t kilohertz[] = {100,  200,  400,   800,   1000,  2000,
                                         4000, 8000, 16000, 24000, 32000, 48000};
    uint32_t range = rcc->cr & MSIRGSEL ? bits(rcc->cr, 7, 4) : bits(rcc->csr, 11, 8);
    return flag_if(rcc->cr & MSION, 1000 * kilohertz[MIN(range, COUNT_OF(kilohertz) - 1)]);
}

static uint32_t hsi_hz(const struct rcc *rcc)
{
    return flag_if(rcc->cr & HSION, HSI_HZ);
}

/* 0 if it cannot lock. */
static uint32_t pll_vco_hz(const struct rcc *rcc)
{
    uint32_t source = bits(rcc->pllcfgr, 1, 0);
    uint64_t input =
        source == PLL_FROM_MSI ? msi_hz(rcc) : flag_if(source == PLL_FROM_HSI, hsi_hz(rcc));
    uint64_t hz = input * bits(rcc->pllcfgr, 14, 8) / (bits(rcc->pllcfgr, 7, 4) + 1);
    return flag_if(rcc->cr & PLLON && hz <= PLL_MOST_HZ, (uint32_t)hz);
}

static uint32_t source_hz(const struct rcc *rcc, enum system_source source)
{
    switch (source) {
    case SYSTEM_MSI: return msi_hz(rcc);
    case SYSTEM_HSI: return hsi_hz(rcc);
    case SYSTEM_PLL:
        return flag_if(rcc->pllcfgr & PLLREN,
                       pll_vco_hz(rcc) / (2 * bits(rcc->pllcfgr, 26, 25) + 2));
    default: return 0;
    }
}

static uint32_t system_hz(const struct rcc *rcc)
{
    return source_hz(rcc, bits(rcc->cfgr, 3, 2));
}

uint32_t rcc_core_hz(const struct rcc *rcc)
{
    static const uint8_t shifts[] = {1, 2, 3, 4, 6, 7, 8, 9};
    uint32_t hz = system_hz(rcc) >> flag_if(bit(rcc->cfgr, 7), shifts[bits(rcc->cfgr, 6, 4)]);
    return MAX(hz, 1);
}

uint32_t rcc_lpuart_hz(const struct rcc *rcc)
{
    switch (bits(rcc->ccipr1, 11, 10)) {
    case LPUART_FROM_APB1:
        return rcc_core_hz(rcc) >> flag_if(bit(rcc->cfgr, 10), bits(rcc->cfgr, 9, 8) + 1);
    case LPUART_FROM_SYSTEM: return system_hz(rcc);
    case LPUART_FROM_HSI: return hsi_hz(rcc);
    default: return flag_if(rcc->bdcr & OSCILLATOR_ON, LSE_HZ);
    }
}

static void follow_controls(struct rcc *rcc)
{
    set_flag(&rcc->cr, MSIRDY, rcc->cr & MSION);
    set_flag(&rcc->cr, HSIRDY, rcc->cr & HSION);
    set_flag(&rcc->cr, PLLRDY, pll_vco_hz(rcc) != 0);
    set_flag(&rcc->bdcr, OSCILLATOR_READY, rcc->bdcr & OSCILLATOR_ON);
    set_flag(&rcc->bdcr, LSESYSRDY, rcc->bdcr & LSESYSEN);
    set_flag(&rcc->csr, OSCILLATOR_READY, rcc->csr & OSCILLATOR_ON);
    set_flag(&rcc->crrcr, OSCILLATOR_READY, rcc->crrcr & OSCILLATOR_ON);
    if (rcc->csr & CSR_RMVF)
        rcc->csr &= ~(CSR_FLAGS | CSR_RMVF);
    uint32_t wanted = bits(rcc->cfgr, 1, 0);
    if (source_hz(rcc, wanted))
        rcc->cfgr = merge_bits(rcc->cfgr, wanted << 2, CFGR_SWS);
}

static void access_clocks(struct rcc *rcc, struct register_access *access, uint32_t *word,
                          uint32_t writable)
{
    uint32_t secure_bits = 0;
    for (size_t i = 0; i < COUNT_OF(securable); i++)
        if (securable[i].offset == access->offset && bit(rcc->seccfgr, securable[i].position))
            secure_bits |= securable[i].fields;

    uint32_t before = *word;
    register_shared(access, word, writable, secure_bits);
    /* What the core is running from cannot be stopped. */
    if (!system_hz(rcc))
        *word = before;
    follow_controls(rcc);
}

void rcc_access(struct rcc *rcc, struct register_access *access)
{
    uint32_t bus = (access->offset - FIRST_ENR) / 4;
    if (bus < RCC_BUSES) {
        register_shared(access, &rcc->enabled[bus], UINT32_MAX, rcc->secure_gates[bus]);
        return;
    }
    switch (access->offset) {
    case CR:
        access_clocks(rcc, access, &rcc->cr, CR_WRITABLE);
        if (register_ones(access) & (HSEON | PLLSAI_ON))
            access->unmodelled = rcc->cr & HSEON ? "the HSE oscillator" : "PLLSAI1 or PLLSAI2";
        break;
    case ICSCR: access_clocks(rcc, access, &rcc->icscr, 0x7f00ff00); break;
    case CFGR: access_clocks(rcc, access, &rcc->cfgr, CFGR_WRITABLE); break;
    case PLLCFGR: access_clocks(rcc, access, &rcc->pllcfgr, 0xff737ff3); break;
    case BDCR: access_clocks(rcc, access, &rcc->bdcr, 0x030183bd); break;
    case CSR: access_clocks(rcc, access, &rcc->csr, 0x00800f11); break;
    case CRRCR: access_clocks(rcc, access, &rcc->crrcr, OSCILLATOR_ON); break;
    case CCIPR1:
        register_shared(access, &rcc->ccipr1, UINT32_MAX,
                        flag_if(bit(rcc->secure_gates[RCC_APB1_2], 0), 3 << 10));
        break;
    case CCIPR2: register_plain(access, &rcc->ccipr2, UINT32_MAX); break;
    case SECCFGR: register_secure_setting(access, &rcc->seccfgr, 0x1fff); break;
    case SECSR: register_read_only(access, rcc->seccfgr); break;
    default: register_unmodelled(access, others);
    }
}

void rcc_secure_gate(struct rcc *rcc, unsigned gate, bool secure)
{
    set_flag(&rcc->secure_gates[gate / 32], 1U << gate % 32, secure);
}
