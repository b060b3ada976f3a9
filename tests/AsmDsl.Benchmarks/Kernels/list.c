#include "start.h"

#define NODES 4000
static struct node { struct node *next; u32 key; } nodes[NODES];

static u32 kernel(void)
{
    u32 sum = 0;
    for (int round = 0; round < ROUNDS; round++) {
        struct node *head = 0;
        for (int i = 0; i < NODES; i++) {
            struct node **link = &head;
            nodes[i].key = next();
            while (*link && (*link)->key < nodes[i].key) link = &(*link)->next;
            nodes[i].next = *link;
            *link = &nodes[i];
        }
        for (struct node *node = head; node; node = node->next) sum = sum * 31 + node->key;
    }
    return sum;
}
