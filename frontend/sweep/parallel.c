#include "frontend/sweep/parallel.h"

#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "emu/core/memory.h"

enum { BAR_WIDTH = 30 };

struct queue {
    const struct jobs *jobs;
    bool shows_progress;
    pthread_mutex_t lock;
    size_t started;
    size_t done;
};

static unsigned count_cores(void)
{
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? (unsigned)CPU_COUNT(&cores) : 1;
}

static void show_progress(const struct queue *queue)
{
    char bar[BAR_WIDTH + 1] = "";
    for (size_t i = 0; i < BAR_WIDTH; i++)
        bar[i] = i * queue->jobs->count < queue->done * BAR_WIDTH ? '#' : '.';
    fprintf(stderr, "\r%s [%s] %zu/%zu", queue->jobs->label, bar, queue->done, queue->jobs->count);
}

static void *work_through(void *context)
{
    struct queue *queue = context;
    pthread_mutex_lock(&queue->lock);
    while (queue->started < queue->jobs->count) {
        size_t index = queue->started++;
        if (queue->shows_progress)
            show_progress(queue);
        pthread_mutex_unlock(&queue->lock);
        queue->jobs->work(queue->jobs->context, index);
        pthread_mutex_lock(&queue->lock);
        queue->done++;
    }
    pthread_mutex_unlock(&queue->lock);
    return NULL;
}

void parallel_run(const struct jobs *jobs, unsigned threads)
{
    struct queue queue = {
        .jobs = jobs, .shows_progress = isatty(STDERR_FILENO), .lock = PTHREAD_MUTEX_INITIALIZER};
    size_t wanted = threads ? threads : count_cores();
    pthread_t *helpers = memory_new(wanted, sizeof *helpers);

    /* This thread works too, so all gets done even if no other can be started. */
    size_t running = 0;
    while (running + 1 < MIN(wanted, jobs->count) &&
           pthread_create(&helpers[running], NULL, work_through, &queue) == 0)
        running++;
    work_through(&queue);
    for (size_t i = 0; i < running; i++)
        pthread_join(helpers[i], NULL);

    free(helpers);
    if (queue.shows_progress)
        fputs("\r\033[K", stderr);
}
