/* Ordinary embedded C: sorting through a callback, a search tree, a table-driven CRC, a matrix
 * product, and formatting and parsing text. It ends through Arm's semihosting, with a checksum. */
#include <stddef.h>
#include <stdint.h>

#define SEPARATE __attribute__((noipa)) static

enum { ITEMS = 256, SIDE = 16 };

struct node {
    struct node *child[2];
    uint32_t key;
};

static uint32_t seed, keys[ITEMS], crc_table[256];
static struct node nodes[ITEMS];
static int16_t left[SIDE][SIDE], right[SIDE][SIDE];
static int32_t product[SIDE][SIDE];
static char text[12 * ITEMS];

SEPARATE uint32_t next_random(void)
{
    return (seed = seed * 1664525 + 1013904223) >> 8;
}

SEPARATE int is_less(const uint32_t *a, const uint32_t *b)
{
    return *a < *b;
}

SEPARATE void sort(uint32_t *items, size_t count, int (*less)(const uint32_t *, const uint32_t *))
{
    while (count > 1) {
        size_t low = 0;
        for (size_t i = 0; i < count; i++) {
            if (i < count - 1 && !less(&items[i], &items[count - 1]))
                continue;
            uint32_t item = items[i];
            items[i] = items[low];
            items[low++] = item;
        }
        sort(items, low - 1, less);
        items += low;
        count -= low;
    }
}

SEPARATE void insert(struct node **root, struct node *node, uint32_t key)
{
    while (*root)
        root = &(*root)->child[key > (*root)->key];
    node->child[0] = node->child[1] = NULL;
    node->key = key;
    *root = node;
}

SEPARATE uint32_t weigh(const struct node *node, uint32_t depth)
{
    return node ? weigh(node->child[0], depth + 1) + node->key * depth +
                      weigh(node->child[1], depth + 1)
                : 0;
}

SEPARATE uint32_t crc32(uint32_t crc, const void *data, size_t size)
{
    for (const uint8_t *byte = data; size--; byte++)
        crc = crc >> 8 ^ crc_table[(crc ^ *byte) & 0xff];
    return crc;
}

SEPARATE void multiply(void)
{
    for (size_t i = 0; i < SIDE; i++) {
        for (size_t j = 0; j < SIDE; j++) {
            int32_t sum = 0;
            for (size_t k = 0; k < SIDE; k++)
                sum += left[i][k] * right[k][j];
            product[i][j] = sum;
        }
    }
}

SEPARATE char *print(char *to, uint32_t number, uint32_t base)
{
    if (number >= base)
        to = print(to, number / base, base);
    *to = "0123456789abcdef"[number % base];
    return to + 1;
}

SEPARATE uint32_t sum_of_fields(const char *from)
{
    uint32_t sum = 0, number = 0;
    for (; *from; from++) {
        if (*from >= '0' && *from <= '9') {
            number = 10 * number + (uint32_t)(*from - '0');
        } else {
            sum += number;
            number = 0;
        }
    }
    return sum;
}

SEPARATE uint32_t one_round(uint32_t checksum)
{
    struct node *root = NULL;
    char *end = text;
    for (size_t i = 0; i < ITEMS; i++) {
        keys[i] = next_random();
        insert(&root, &nodes[i], keys[i]);
        left[i / SIDE][i % SIDE] = (int16_t)(keys[i] % 512);
        right[i % SIDE][i / SIDE] = (int16_t)(keys[i] >> 14);
        end = print(end, keys[i], 10);
        *end++ = ',';
    }
    *end = '\0';
    sort(keys, ITEMS, is_less);
    multiply();
    checksum = crc32(checksum + weigh(root, 1) + sum_of_fields(text), keys, sizeof keys);
    return crc32(checksum, product, sizeof product);
}

/* The benchmark changes this word in the image. */
__attribute__((section(".rounds"))) static const volatile uint32_t rounds = 1;

const char *workload(void);

const char *workload(void)
{
    for (uint32_t i = 0; i < 256; i++) {
        crc_table[i] = i;
        for (int bit = 0; bit < 8; bit++)
            crc_table[i] = crc_table[i] >> 1 ^ (crc_table[i] & 1 ? 0xedb88320 : 0);
    }
    uint32_t checksum = seed = 1;
    for (uint32_t i = 0; i < rounds; i++)
        checksum = one_round(checksum);
    *print(text, checksum, 16) = '\0';
    return text;
}
