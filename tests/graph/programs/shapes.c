/* The shapes of control flow that a compiler makes of C, for both boards. */
#define APART __attribute__((noinline))

typedef unsigned unary(unsigned);

volatile unsigned seed = 3;
volatile unsigned sink;

#define UNARY(name, expression)                                                                    \
    APART unsigned name(unsigned value)                                                            \
    {                                                                                              \
        return expression;                                                                         \
    }

UNARY(in_table_1, value + 11)
UNARY(in_table_2, value ^ 0x55)
UNARY(in_table_3, value >> 1)
UNARY(in_variable, value - 7)
UNARY(as_argument, value | 9)
UNARY(only_called, value & 0x77)
UNARY(recurse, value < 2 ? value : recurse(value - 1) ^ (recurse(value - 2) + 1))

unary *const table[] = {in_table_1, in_table_2, in_table_3};
unary *const next_table[] = {in_table_1, in_table_1};
unary *volatile variable = in_variable;

APART void call_through_table(unsigned index)
{
    sink = table[index](index); /* NOLINT(clang-analyzer-core.CallAndMessage): always in range */
}

/* Its code has the address of whatever follows the table. */
APART void call_from_end(int index)
{
    unary *const *end = table + 3;
    sink = end[-1 - index](seed);
    sink = next_table[index & 1](seed);
}

APART void call_through_variable(void)
{
    sink = variable(seed);
}

APART unsigned call_last(unary *function, unsigned value)
{
    return function(value + 1);
}

/* Seven places to go to. */
APART void choose(unsigned which)
{
    switch (which) {
    case 0: sink = only_called(seed); break;
    case 1: sink += 3; /* falls through */
    case 2: sink ^= seed; break;
    case 3: seed = 3; break;
    case 4: sink = recurse(seed); break;
    case 5: sink--; break;
    case 6: sink = seed << 2; break;
    default: break;
    }
}

APART void scan(const char *text)
{
    for (;;) {
        switch (*text++) {
        case 'a': sink += 1; continue;
        case 'b': sink = seed; continue;
        case 'c': continue;
        case 'd': sink ^= 5; continue;
        case 'f': sink <<= 1; continue;
        default: return;
        }
    }
}

APART void interpret(const unsigned char *code)
{
    static const void *const operations[] = {&&increment, &&halve, &&stop};
    __extension__({ goto *operations[*code++]; });
increment:
    sink++;
    __extension__({ goto *operations[*code++]; });
halve:
    sink >>= 1;
    __extension__({ goto *operations[*code++]; });
stop:
    sink = 0;
}

/* A loop with two ways in. */
APART void tangle(unsigned count)
{
    if (count & 1)
        goto middle;
    do {
        sink++;
    middle:
        sink ^= count;
    } while (--count);
}

/* Each goes round one time fewer than it is told, however it is compiled. */
APART void spin(void)
{
    volatile unsigned rows = seed + 2;
    do {
        volatile unsigned columns = seed + 7;
        do {
            sink = only_called(columns); /* the inner loop */
        } while (--columns);
    } while (--rows);
}

void application(void)
{
    static const unsigned char code[] = {0, 0, 1, 0, 1, 1, 2};
    for (unsigned i = 0; i < seed + 5; i++)
        choose(i);
    for (unsigned i = 0; i < seed; i++)
        call_through_table(i);
    call_from_end((int)seed - 3);
    call_through_variable();
    sink = call_last(as_argument, seed);
    sink = recurse(seed + 3);
    scan("abcdffdcbae");
    interpret(code);
    tangle(seed);
    tangle(seed + 1);
    spin();
    spin();
    sink = (unsigned)(1000003UL * seed / (seed + 4));
}
