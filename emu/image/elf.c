/* ELF executables, loaded by their program headers at their load addresses. */
#include <gelf.h>
#include <string.h>

#include "emu/image/format.h"

#ifndef EM_MSP430_OLD
#define EM_MSP430_OLD 0x1059 /* what mspgcc 3 wrote before a number was assigned */
#endif

static bool check_header(struct image *image, const GElf_Ehdr *header, struct error *error)
{
    bool is_msp430 = header->e_machine == EM_MSP430 || header->e_machine == EM_MSP430_OLD;
    if ((!is_msp430 && header->e_machine != EM_ARM) || header->e_ident[EI_CLASS] != ELFCLASS32 ||
        header->e_ident[EI_DATA] != ELFDATA2LSB)
        return error_set(error,
                         "wrong architecture: ELF machine %u%s is neither MSP430 nor "
                         "little-endian 32-bit Arm",
                         header->e_machine, header->e_machine == EM_X86_64 ? " (x86-64)" : "");
    if (header->e_type == ET_REL)
        return error_set(error, "this is an object file; link it first");
    return image_set_board(image, is_msp430 ? BOARD_ACFA : BOARD_STM32L552, error);
}

/* Linkers often map the ELF headers in front of the first section. They are not firmware. */
static uint64_t header_bytes_in(Elf *elf, const GElf_Phdr *segment)
{
    if (segment->p_offset != 0)
        return 0;
    uint64_t first_section = segment->p_filesz;
    bool has_sections = false;
    for (Elf_Scn *section = NULL; (section = elf_nextscn(elf, section));) {
        GElf_Shdr header;
        if (!gelf_getshdr(section, &header) || !(header.sh_flags & SHF_ALLOC))
            continue;
        has_sections = true;
        if (header.sh_type != SHT_NOBITS && header.sh_size)
            first_section = MIN(first_section, header.sh_offset);
    }
    return has_sections ? first_section : 0;
}

static bool load_segments(struct image *image, Elf *elf, const GElf_Ehdr *header,
                          const struct image_file *file, struct error *error)
{
    if (header->e_shoff + (uint64_t)header->e_shnum * header->e_shentsize > file->elf_size)
        return error_set(error, "truncated: the section headers lie past the end of the file");
    for (int i = 0; i < header->e_phnum; i++) {
        GElf_Phdr segment;
        if (!gelf_getphdr(elf, i, &segment))
            return error_set(error, "truncated: program header %d is missing", i);
        if (segment.p_type != PT_LOAD || segment.p_filesz == 0)
            continue;
        if (segment.p_offset + segment.p_filesz > file->elf_size)
            return error_set(error, "truncated: segment %d runs past the end of the file", i);
        uint64_t skipped = header_bytes_in(elf, &segment);
        if (!image_add_bytes(image, segment.p_paddr + skipped,
                             file->elf + segment.p_offset + skipped, segment.p_filesz - skipped,
                             error))
            return false;
    }
    return true;
}

static void load_symbol_table(struct image *image, Elf *elf, Elf_Scn *section, size_t strings)
{
    Elf_Data *data = elf_getdata(section, NULL);
    GElf_Sym symbol;
    for (int i = 0; data && gelf_getsym(data, i, &symbol); i++) {
        unsigned type = GELF_ST_TYPE(symbol.st_info);
        const char *name = elf_strptr(elf, strings, symbol.st_name);
        if (!name || !*name || strncmp(name, ".L", 2) == 0 || type > STT_FUNC ||
            symbol.st_shndx == SHN_UNDEF)
            continue;
        uint32_t address = (uint32_t)symbol.st_value;
        image_add_symbol(image, name, type == STT_FUNC ? address & ~1U : address,
                         (uint32_t)symbol.st_size, type == STT_FUNC);
    }
}

static void load_symbols(struct image *image, Elf *elf)
{
    for (Elf_Scn *section = NULL; (section = elf_nextscn(elf, section));) {
        GElf_Shdr header;
        if (gelf_getshdr(section, &header) && header.sh_type == SHT_SYMTAB) {
            load_symbol_table(image, elf, section, header.sh_link);
            return;
        }
    }
}

bool elf_load(struct image *image, struct image_file *file, struct error *error)
{
    elf_version(EV_CURRENT);
    Elf *elf = elf_memory((char *)file->elf, file->elf_size);
    GElf_Ehdr header;
    bool ok = (elf && gelf_getehdr(elf, &header)) ||
              error_set(error, "truncated or damaged: the ELF header cannot be read");
    ok = ok && check_header(image, &header, error) &&
         load_segments(image, elf, &header, file, error);
    if (ok)
        load_symbols(image, elf);
    elf_end(elf);
    return ok;
}
