# What runs on the devices. Each part builds its files and adds them to the bundle.

include(bundle.cmake)
include(runtime/acfa/acfa.cmake)
include(tcb/tcb.cmake)
include(secure/secure.cmake OPTIONAL)
include(apps/apps.cmake OPTIONAL)
include(attacks/attacks.cmake OPTIONAL)
include(sources.cmake)
bundle_finish()
