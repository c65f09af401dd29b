#include "firmware/crypto/hmac.h"
#include "tests/tcb/firmware/jobs.h"

struct crypto_job job;

__attribute__((noinline)) void job_done(void)
{
    __asm__ volatile("" ::: "memory");
}

void application(void)
{
    for (;;) {
        job_done();
        const uint8_t *message = job.message + job.start;
        sha256(message, job.size, job.digest);

        struct hmac hmac;
        hmac_init(&hmac, job.key, job.key_size);
        hmac_update(&hmac, message, job.split);
        hmac_update(&hmac, message + job.split, job.size - job.split);
        hmac_final(&hmac, job.tag);
    }
}
