# The trusted firmware of the acfa board: its ROM and key.

file(GLOB tcb_sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/*.[cS])
set(crypto ${PROJECT_SOURCE_DIR}/firmware/crypto)
acfa_compile(tcb_objects ${FIRMWARE_DIR}/acfa/tcb.objects FLAGS -Os
    SOURCES ${tcb_sources} ${ACFA_RUNTIME}/string.c ${ACFA_RUNTIME}/arithmetic.S
            ${crypto}/sha256.c ${crypto}/sha256_compress_msp430.S ${crypto}/hmac.c)
acfa_link(${FIRMWARE_DIR}/acfa/tcb.elf ${CMAKE_CURRENT_LIST_DIR}/tcb.ld ${tcb_objects})
bundle_add(acfa/tcb.elf ${FIRMWARE_DIR}/acfa/tcb.elf)
