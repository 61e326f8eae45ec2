/* Numbers and lists as people read them. */
#include "analysis/base/text.h"

static void test_near_one(void)
{
    static const struct {
        double value;
        int digits;
        const char *text;
    } cases[] = {
        {0.999999995, 4, "0.999999995"},
        {0.999999995, 6, "0.999999995"},
        {0.99996123, 4, "0.999961"},
        {0.99994, 4, "0.9999"},
        {1.00002, 4, "1.00002"},
        {1.0001234, 4, "1.00012"},
        {1, 4, "1"},
        {1 - 1e-15, 4, "1"},
        {1 + 1e-13, 6, "1"},
        {1.999999995, 4, "2"},
        {5e-9, 4, "5e-09"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        const PlNumber number = pl_number_digits(cases[i].value, cases[i].digits);
        g_assert_cmpstr(number.text, ==, cases[i].text);
    }
    const PlNumber below = pl_number_below(0.999999995, 4), above = pl_number_above(0.999999995, 4);
    g_assert_cmpstr(below.text, ==, "0.9999");
    g_assert_cmpstr(above.text, ==, "1");
}

static void test_lists(void)
{
    static const char *const names[] = {"a", "b", "c"};
    static const char *const lists[] = {
        "", "a", "a and b", "a, b and c", "a, b, c and 1 more", "a, b, c and 2 more"};
    for (guint count = 0; count < G_N_ELEMENTS(lists); count++) {
        g_autofree char *list = pl_list_names(names, count, G_N_ELEMENTS(names));
        g_assert_cmpstr(list, ==, lists[count]);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/text/near-one", test_near_one);
    g_test_add_func("/text/lists", test_lists);
    return g_test_run();
}
