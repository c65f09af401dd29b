add_dependencies(install.package product)
target_compile_definitions(install.package PRIVATE
    IS_RELEASE=$<NOT:$<OR:$<BOOL:${CFASIM_SANITIZE}>,$<BOOL:${CFASIM_COVERAGE}>>>)
