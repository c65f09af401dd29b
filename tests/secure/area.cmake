pkg_check_modules(UNICORN REQUIRED IMPORTED_TARGET unicorn)

set(crypto ${PROJECT_SOURCE_DIR}/firmware/crypto)
target_sources(secure.ecdsa PRIVATE ${crypto}/ecdsa.c ${crypto}/hmac.c ${crypto}/sha256.c
               ${crypto}/sha256_compress.c)
target_link_libraries(secure.ecdsa PRIVATE secure_tools)
target_link_libraries(secure.field PRIVATE secure_tools PkgConfig::UNICORN)
