# A node of the search: its scope, its cost so far, a lower bound on its solutions, and its share of the tree.
cdef struct Node:
    int first
    int end
    long long cost
    long long bound
    double share

# The best solution of a scope: its cost, and where the search keeps its options.
cdef struct Best:
    long long cost
    int start
    int size

# A range of states of the dynamic program, and the slots of the options on which they have an opinion.
cdef struct Table:
    int first
    int end
    unsigned long long decided

# A level of the search on bitsets: what is left there, the item that it branches on, and how far that has got.
cdef struct Level:
    unsigned long long* live
    int* words
    int* items
    int word_count
    int item_count
    int item
    int position
    unsigned long long untried

# A node of the priced search. It reads the lists at `rows` and `options`, which at first are its parent's, and writes
# its own at `own_rows` and `own_options`. `paid` is its scaled cost apart from the reduced costs.
cdef struct PricedNode:
    int rows
    int own_rows
    int rows_end
    int row_count
    int options
    int own_options
    int option_count
    int chosen_count
    long long paid
