"""The engine's tuning, in one table. No value here can change an optimum or a count.

Work is counted in units of about one array entry read. A *pass* is as much work as a part has entries. The budgets of
the stages stand beside them, in `wedgt/schedule.py`.
"""

# Graphs. Renumbering pays once the arrays outgrow the cache, unless rows are long enough to amortise their misses.
RENUMBER_MIN_VERTICES = 30_000
RENUMBER_MAX_DEGREE = 8
COMPONENT_VERTICES = 256
COMPONENT_WORK_PER_VERTEX = 30
SMALL_VERTICES = 512
SMALL_WORK_PER_VERTEX = 40

# Variants. A sample of balls tells at once whether all can fit, at the least that the engine needs for an entry.
BALL_SAMPLES = 1000
BALL_SAMPLE_ENTRIES = 4_000_000
LEAST_BYTES_PER_ENTRY = 16
# Cyclic codes are sought where the balls are so large that each node of the search is dear.
CYCLIC_MIN_SIZE = 1_000_000
CYCLIC_MIN_BALL = 100
CYCLIC_GENERATORS = 3
CYCLIC_SAMPLES = 100
CYCLIC_TRIES = 2
CYCLIC_WALKS = 6
CYCLIC_PASSES = 3  # over the balls, for each walk
MAX_LANDMARKS = 32

# The presolve's credit for the subset rule.
SUBSET_WORK = 50_000
SUBSET_PASSES = 6

# The first search of each part, which may take `QUICK_GROWTH` times as much while it gets through its tree.
QUICK_WORK = 10_000
QUICK_PASSES = 12
QUICK_GROWTH = 16

# Turns and shares. A stage without a forecast is expected to need `BLIND_FORECAST` times the part's work so far.
TURN_WORK = 30_000  # what any turn costs
TURN_SHARE = 0.5  # of its work so far, for the next turn of a method that resumes
RESTART_GROWTH = 3  # of the budgets of one that starts afresh
BLIND_FORECAST = 20
WORST_FORECAST = 3  # times that, since a forecast of the far future is worth little
LEAST_SHARE = 1 / 32
LATE_SHARE = 1 / 4  # until the first turn of a stage that does not open
PATIENCE = 2  # first turns of the next stage that one near its end may take before it
# The most that a first turn is taken to cost, whatever its budget. A stage that runs once has only the passes.
OPENING_WORK = 20_000_000
OPENING_PASSES = 200
# The share of the options that is worth a new presolve, if they are in no solution or in no better one.
NARROWING_SHARE = 1 / 16
DISCARDING_SHARE = 0.6

# The search. A round has the same subtrees on any number of threads, and so the same result.
LOOK_AHEAD = 2048
SUBTREES = 8
SLICE_WORK = 1_000_000
SLICE_PASSES = 100
SLICE_SETUP = 20_000
SERIAL_WORK = 3_000_000  # before a tree is split into subtrees
ESTIMATED_STEPS = 200  # of a path, for the share of the tree that is left
FIRST_WIDTH = 1.5  # options for each item, in the first search of the cheapest
CORE_GROWTH = 1.5
REGION_WORK = 300_000  # for one region of the local search

# The first prices: how often the temperature is halved, and the most rounds to fit them at each.
COOLING_STEPS = 9
SCALING_ROUNDS = 128
WARMTH = 8  # the reduced cost, in temperatures, from which an option is left out
# They fit when the items' weights miss 1 by so little in all: the lesser of the first two, plus the third.
SCALING_ERROR = 0.08  # times the root of their number
COLD_ERROR = 1.5  # less than for two items that nothing covers
HOT_ERROR = 0.01  # for each item, halved with the temperature

# The priced search. Its ceiling rises in steps that should each take `CEILING_GROWTH` times the work of the last.
BALANCING_SWEEPS = 2
FIRST_RISE = 0.05  # of a typical reduced cost
CEILING_GROWTH = 4
MAX_SEARCH_ENTRIES = 1 << 24  # in the lists of a path's nodes, 4 bytes each

# Clause learning.
RESTART_CONFLICTS = 64
KEPT_GLUE = 4
MAX_CLAUSE_WORDS = 1 << 25

# Algebra: the walk through the solutions of the equations, and the limits of their space.
WALK_WORK = 200_000
WALK_PASSES = 300
LISTING_DIMENSION = 24  # of a space that is quicker to walk than the cover itself
MAX_DIMENSION = 4096
MAX_DENSE_WORDS = 1 << 26  # 512 MB, for the dense core and again for the forms

# Symmetry. bliss is asked only if refinement leaves at most this share of colours (less for quotients and listing),
# the items and options are not too many, two of a few items look alike, and a short base tells all items apart.
SYMMETRIC_SHARE = 0.6
QUOTIENT_SHARE = 0.2
LISTING_SHARE = 0.02
MAX_POINTS = 1 << 19
LOOKALIKES = 4
MAX_BASE = 64
GENERATORS = 10  # random elements that stand for a group
# bliss counts no work. A call is charged a guess, and is stopped after some thirty times the time that its budget
# stands for, so that the clock matters only where bliss is exceptionally slow.
BLISS_WORK = 300_000
BLISS_PASSES = 100
BLISS_WORK_PER_SECOND = 10_000_000
NODE_BLISS_WORK = 20_000_000

# Quotients: the most cells for their equations, the first budget of a search, and the images tried of a solution.
QUOTIENT_CELLS = 128
QUOTIENT_WORK = 1_000_000
SEARCHED_ITEMS = 8192  # a larger quotient is only presolved
SYMMETRIC_FORECAST = 2  # times their work so far, once there is a group
SUBGROUP_MISSES = 8
IMAGES = 200

# Branching on orbits: a node's own walk, the items that it compares, and the size up to which it asks bliss.
NODE_WORK = 500_000
PROBED_SIZE = 100_000
BRANCHING_ITEMS = 512
FRESH_GROUP_SIZE = 30_000
IMAGE_BLOCK = 1 << 18

# Classes: the order up to which a group is listed, and the work of the count that lets their search end early.
SMALL_GROUP = 64
COUNTING_WORK = 4_000_000_000
# Least images: the sets that go to bliss first, the most work for one step, and the most entries of stored elements.
BLISS_FORMS = 32
IMAGE_WORK = 500_000
STORED_MOVES = 1 << 24
LEAF_GROUP = 16  # a node with at most this many automorphisms lists its solutions

# Certificates: the work on the quotients of a component, and how many components are tried singly.
CERTIFICATE_WORK = 2_000_000_000
CERTIFIED_COMPONENTS = 4

# Counting and listing: the most words for a walk on bitsets, and the most bytes and time for a block of solutions.
BITSET_WORDS = 20_000
LISTING_BLOCK = 1 << 19
LISTING_SECONDS = 0.02
# A count on threads: the branches of one part for each, and the memory that a thread's tables may take.
BRANCHES_PER_THREAD = 16
BYTES_PER_THREAD = 1 << 30

# The dynamic program.
SMALL_OPTION = 8  # an option of this many items may go at any time in a sweep
MAX_STATES = 1 << 24  # 24 bytes each

# The relaxation: HiGHS's first columns, and its slices of work, which take some 0.1 s.
MIN_COLUMNS = 300
COLUMNS_PER_ITEM = 2
PRICING_ROUNDS = 60
SIMPLEX_SLICE_WORK = 40_000_000
LARGE_ROWS = 2000

# Its cuts. They stop when three rounds gain less than `CUT_STALL` of what all have gained.
WIDE = 50  # options for each item, beyond which a part gets only the cuts behind moats
CUT_ROUNDS = 40
CUT_STALL = 0.02
CUTTING_FORECAST = 20  # times its work so far, until they end
WHOLE_FORECAST = 5  # the same, if half of the items have a whole option at the root
ITEMS_PER_CUT = 6  # in one round
MAX_CUT_ITEMS = 25
GOMORY_ROWS = 4  # of the tableau, in one round
MAX_CUT_PASSES = 4  # the sum of such a cut's coefficients
ELIMINATION_PASSES = 2000
MAX_ELIMINATED_ITEMS = 200
CUT_PARTNERS = 30
PARTNER_CUT_ITEMS = 9

# Its tree. The first three are shares of the room between a bound and the cutoff.
NODE_CARE = 0.1  # by which a node's bound may miss the optimum of its relaxation
PLUNGE = 0.15  # by which a child may lie above the best open node, and still go next
APPEAL = 0.15  # the reduced cost at which an option counts for 1/e in the choice of a branch
ITEMS_PER_PAIR = 15  # for each pair that the choice of a branch looks at closely
MAX_PAIRS = 20
SEARCH_NODES = 1.5  # the work of this many nodes goes to the search of one
WIDENING = 1.2  # of the options that such a search takes, when one ends
NARROWING = 0.94  # and when one does not
HEURISTIC_SHARE = 0.2  # of the tree's work, for the searches that end no node
MAX_TREE_BYTES = 1 << 28  # of open nodes, beyond which the tree goes depth first

# Packings, for `closest`. The work of the quick rules, and the most options and the work of a part that is small.
FOLDING_WORK = 10_000_000
FOLDING_PASSES = 100
SMALL_PART = 160
SMALL_PART_PASSES = 1500

# The struction: the most bundles for each option that they replace, the most rivals of a pivot, and its credit.
STRUCTION_GROWTH = 1.1
STRUCTION_RIVALS = 96
STRUCTION_STEPS = 60  # for each rival
STRUCTION_WORK = 60_000_000
STRUCTION_REWARD = 5000  # for each success

# A block's first turn. The gap between its best packing and its bound is small below so many typical options.
TURN_PASSES = 1000
SMALL_GAP = 8
CLOSING = 0.003  # the share of the gap that a turn of the local search must close to count

# Its local search. Losses and heats are in units of gain.
DETOURS = 30  # moves of a chain that gain nothing
DETOUR_LOSS = 3
CHAIN_LOSS = 6
CHAINS_PER_STEP = 3000  # if that leaves the options that start them between these distances apart
LEAST_STRIDE = 8
MOST_STRIDE = 64
HEATS = [0.25, 0.45, 0.7]
LEAST_GAIN = 6  # of a long run, below which several shorter ones take over
RUN_PASSES = 1000
ENTRIES_PER_THREAD = 20_000
SEEDS = 2  # packings that are grown in each turn, for as long as one is worth `NEAR_BEST` of the best
NEAR_BEST = 0.97

# Its cells: the items of the first, and the work for each.
FIRST_CELL = 200
CELL_WORK = 10_000_000
CELLS_AT_A_TIME = 16

# Its prices. Temperatures are shares of a typical option's worth.
FIRST_TEMPERATURE = 0.26
NODE_TEMPERATURE = 0.032
LAST_TEMPERATURE = 0.004
# Its cliques: the steps for those of one option, and how many times the matrix's entries all may have.
CLIQUE_STEPS = 200
CLIQUE_GROWTH = 3

# Its branch and reduce: the most options, and a node's rounds of cooling, rules and parts.
BRANCHING_OPTIONS = 3000
NODE_ROUNDS = 6
NODE_RULES = True
NODE_PARTS = True

# Its dynamic program is tried on a large block only if that is a strip. Branch and cut waits for a large budget.
NARROW_WIDTH = 24
LARGE_PACKING = 50_000
CUTTING_WORK = 8_000_000
CUTTING_GAP = 0.06  # a larger share of the bound is left to branching
CUTTING_SQUARE = 0.1  # times the square of the entries
