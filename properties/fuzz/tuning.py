"""The search's tuned numbers. They trade against each other, so they stand together.

Each has one meaning. They decide which cases are tried, and the sizes also decide where slowness is
a fault. None bears on whether an answer is right. A tuple is drawn from evenly, so a value that is
listed twice counts twice. An *extent* is `Size.extent`.
A tactic's share of the effort is in `tactics.TACTICS`, and the patterns have a `tuning` too.

A change here changes what a seed gives. Judge it by the benchmarks `mutants` and `promises`.
"""

# --- Sizes ---

# A case up to this extent is small: it is judged in well under a millisecond, and goes in batches.
SMALL = 12
# A built case up to this extent is quick enough to be tuned, and a timeout on it is a fault.
MEDIUM = 40
# A case up to this extent is worth keeping and mutating. Larger random cases are seldom hard.
LARGE = 160
# No case has a greater extent, since memory would run out.
MOST_EXTENT = 4000
# No case has more links, for the same reason.
MOST_LINKS = 16_000

# --- Rounds ---

# The first rounds are this short, because a worker learns of others' findings only between rounds.
FIRST_ROUND_SECONDS = 0.25
# Rounds lengthen by this share of the search so far, since a worker idles between them.
ROUND_GROWTH = 1 / 8
# They stay this short, so that the progress that is shown keeps moving.
MOST_ROUND_SECONDS = 1.0
# A round has at most so many cases, which is all that is lost with a worker.
MOST_ROUND_CASES = 2000
# A round brings a worker only the last so many finds of the others, since sending cases takes time.
MOST_NEWS = 40

# --- Turns ---

# The opening has so many cases, in which most shallow faults show.
OPENING_CASES = 192
# Without a clock and while the target seems exact, it has only so many, which are mostly hard.
OPENING_CASES_IF_EXACT = 48
# The first so many of those are small, since a fault of every case is quicker to shrink from there.
SMALL_OPENING_IF_EXACT = 1
# In a timed search it is over after so long, or a slow target would meet nothing else.
OPENING_SECONDS = 0.3
# So many small cases go to the target at once, since waking it costs more than a quick call.
BATCH = 64
# Without a clock and while the target seems exact, no more than these go before the next hard case.
BATCH_IF_EXACT = 4
# A batch is cut to what the target answers in about so long, so that feedback is not held up.
BATCH_SECONDS = 0.05
# A batch is made before the last one's feedback only after so many cases without a new branch.
WORK_AHEAD_AFTER_CASES = 192
# A tactic whose whole batch is outside the domain is asked again so often, and then gives way.
RETRIES_AFTER_REFUSAL = 20
# After so many cases in a row outside the domain, the search gives up, or it might never end.
MOST_REFUSALS = 5000
# In a timed search the oracle has so long for a case, so that one hard case cannot stall it.
ORACLE_SECONDS = 0.3

# --- Repeats ---

# The hashes of at least the last so many cases are kept, and of at most twice as many: some 20 MB.
REMEMBERED_CASES = 150_000
# The scores of the last cases are kept too, while their extents and links add up to this.
REMEMBERED_SIZE = 20_000
# After so many repeats in a row the search ends. Only a tiny domain has so few cases.
MOST_REPEATS = 5000

# --- The scheduler ---

# A tactic that enlarges traps keeps this much of its share if only small cases are allowed.
SHARE_WITHOUT_ROOM = 0.008
# The tactic with the best rate of reward has its share multiplied by 1 plus this.
REWARD_BONUS = 2.0
# In a timed search, a tactic's past rewards and costs fade by half while it spends so long.
HALF_LIFE_SECONDS = 1.0
# Without a clock, they fade by half while it spends the price of so many small cases.
HALF_LIFE_CASES = 1500
# A tactic's cost counts as higher by half-life / this, so that one lucky turn gives no huge rate.
PRIOR_COSTS_IN_A_HALF_LIFE = 10
# An idle tactic is put back by half-life / this, so that asking it again takes little time.
DEFERRALS_IN_A_HALF_LIFE = 200

# --- Rewards ---

# The reward for reaching a new branch is the unit of the others.
BRANCH_REWARD = 1.0
# New shapes are many, and few of them lead anywhere.
SHAPE_REWARD = 0.1
# So are the elites that beat only their own cell.
ELITE_REWARD = 0.1
# The best score for a whole goal is what leads to a broken bound, so it earns this much more.
RECORD_REWARD = 30.0
# A record earns that in full if it is higher than the last by this share.
FULL_RISE = 0.05

# --- What a case costs, and how long it is waited for ---

# Without a clock, a case with so many links is priced as one small case.
PRICE_LINKS = 15
# The price grows as the links do, to this power.
PRICE_POWER = 1.4
# Without a clock, a case may cost as much as all before it and this, so the first can be afforded.
OPENING_CREDIT = 64
# Beyond what was measured, a target's time is taken to grow as the links do, to this power.
PACE_POWER = 2.5
# A new timing has this weight in the moving average of the time for a small case.
PACE_SMOOTHING = 0.25
# A built case may at first be expected to take so long, which is its allowance.
FIRST_ALLOWANCE_SECONDS = 0.2
# The allowance rises by this share of the search so far: a long search can afford long steps.
ALLOWANCE_GROWTH = 0.08
# It stays below this share of the timeout, so that a wrong estimate seldom meets the timeout.
MOST_ALLOWANCE_OF_TIMEOUT = 0.5
# A random case has this share of a built case's allowance, since less is expected of it.
RANDOM_ALLOWANCE = 0.5
# A case may always take as long as so many small ones, or a slow starter would get no large case.
LEAST_ALLOWANCE_IN_SMALL_CASES = 4
# The search gives up on a large case after so many times its allowance.
WAIT_IN_ALLOWANCES = 2.5

# --- Tracing ---

# No larger case is traced: it would take long, and seldom reach what a smaller one cannot.
MOST_TRACED_EXTENT = 40
# Starting the tracer takes longer than most shallow faults take to show, so it waits this long.
UNTRACED_SECONDS = 0.06
# Coverage is stale after so many cases without a new branch.
STALE_CASES = 2000
# For a target that is too slow for a whole batch, it is stale after so long without one.
STALE_SECONDS = 0.5
# While coverage is stale, a batch is traced with this chance.
TRACED_WHEN_STALE = 1 / 16

# --- Scores, cells and shapes ---

# Over an optimum of 0 there is no ratio, and a cost of this much is scored as the ratio 1.5.
HALFWAY_COST_OVER_ZERO = 4
# For a ratio, each optimum below this has cells of its own, and all others share theirs.
CELL_COSTS = 4
# For a ratio, a new cell starts at this extent, and at each doubling of it.
CELL_FIRST_EXTENT = 4
# For the bound, small cases have a cell for each number of destinations up to this.
CELL_DESTINATIONS = 8
# They also have one for each size of the largest tree up to this.
CELL_TREE_NODES = 5
# For re-entry, there is a cell for each number of nodes up to this.
CELL_REENTRY_NODES = 9
# There is also one for each number of trees in the optimum up to this.
CELL_REENTRY_TREES = 3
# Optima from this up are of one shape, or with weights nearly every case would be new.
SHAPE_OPTIMUM = 64
# The heaviest weight makes a new shape with every so many bits, for the same reason.
SHAPE_WEIGHT_BITS = 12

# --- The scores of a claim ---

# The search climbs on the first so many comparisons that it meets. The rest are only checked.
MOST_SCORES = 8
# What is usual for a comparison is taken from its first so many cases, which are small and random.
USUAL_SAMPLE = 48
# The usual closeness is this far up their order. It is low, as a bound may loosen on larger cases.
USUAL_QUANTILE = 0.25
# It counts as no more than this, so that a bound which is nearly always tight still has a slope.
MOST_USUAL_CLOSENESS = 0.9
# Sides that have no ratio are this close when they are equal, which is less than most ratios.
CLOSENESS_WITHOUT_RATIO = 0.001
# A comparison that some case has met exactly has one turn in so many, while others are still open.
TURNS_IF_ATTAINED = 5
# Each left side below this has cells of its own, and all others share theirs.
CELL_SIDES = 8
# The smallest case is kept for each pair of grades of the sides. A doubling spans so many grades.
GRADES_IN_A_DOUBLING = 4
# The sides of the first so many comparisons are part of a case's shape.
SHAPE_COMPARISONS = 2

# --- The pool, and the choice of a parent ---

# So many novelties of each kind are kept. The oldest give way, which keeps memory flat.
KEPT_NOVELTIES = 300
# The chance that a parent is a case that reached a new branch.
PARENT_FROM_BRANCHES = 0.25
# The chance that such a parent is one of the newest, and not any of them.
PARENT_FROM_NEWEST_BRANCHES = 0.6
# The chance that any other parent is an elite, and not just the first of its shape.
PARENT_FROM_ELITES = 0.6
# So many elites compete to be a parent. More would starve the cells that are behind.
ELITE_TOURNAMENT = 2
# So many firsts of their shapes compete, and the smallest wins. A 1 gives large ones a chance.
SHAPE_TOURNAMENTS = (1, 3, 3, 5)
# An elite competes with its score for its links and this many, since even the smallest takes time.
OVERHEAD_IN_LINKS = 40
# In a ranked list, each place is exp(RANK_DECAY) times as likely to be chosen as the next.
RANK_DECAY = 0.7

# --- The tactics `small` and `large` ---

# The chance that a case is a mutant. The rest are fresh, which keeps the search from settling.
MUTATION_CHANCE = 0.85
# The pool is asked so often for a parent of the right size, before a fresh case is made instead.
PARENT_DRAWS = 3
# The chance that a parent is joined with a second, which mostly gives a case that must be cut.
CROSSOVER_CHANCE = 0.04
# After a finding that needs a broken assumption, a case keeps it with this chance.
WITHIN_ASSUMPTIONS_CHANCE = 0.85
# Cases may exceed a domain's lower limits by at least this extent, or they would all be alike.
ROOM_ABOVE_LOWER_LIMITS = 6
# The chance that a small case's solutions are made to tie, which takes several calls of the oracle.
TIE_CHANCE = 0.06
# So many of its weights are then moved.
TIED_WEIGHTS = (1, 1, 2, 3)
# Each goes this far from the exact tie. A near tie has a wrong side, and an exact one has none.
TIE_OFFSETS = (-1, -1, 0, 1, 1)
# The greatest extent of a large case rises by this factor with each turn.
RANDOM_GROWTH = 1.5
# A random network has about so many links for a node, which turns a limit on links into an extent.
RANDOM_LINKS_PER_NODE = 2
# A large mutant may outgrow the extent that is aimed at by this share.
MUTANT_OVERGROWTH = 0.25

# --- The tactics `hard` and `plain` ---

# A case's extent is the lowest or the highest of so many draws.
EXTENT_DRAWS = 2
# Without a clock, the first so many hard cases are rather large, and none is climbed from.
EARLY_HARD_CASES = 100
# A hard case is climbed from if it is harder than half of the last so many.
COMPARED_HARD_CASES = 32
# A climb has so many steps. Longer ones drift to cases that the reductions solve.
CLIMB_STEPS = 4
# A step tries so many more mutations for one that spoils the target's solution.
SPOILING_TRIES = 10

# --- The tactic `sizes` ---

# Its first extent. This and each doubling of it are a little past a power of two.
FIRST_JOINED_EXTENT = 34
# The extent rises by this factor. The scheduler charges for a step only afterwards, so with short
# steps from a low start it holds a slow target back before one of them takes seconds.
JOINED_GROWTH = 2**0.5
# A case is joined from copies of so many pieces.
JOINED_PIECES = 6
# Each has at most this extent.
JOINED_PIECE = 10
# After its first way up it rests for so many cases, and after each later one for twice as many.
SIZES_REST_CASES = 2000

# --- The tactic `branches` ---

# Its batches are this short, so that a new branch is followed at once.
BRANCH_BATCH = 12
# A mutant may outgrow its parent by this extent, since a condition may ask for one node more.
BRANCH_OVERGROWTH = 2
# After a batch it rests for (cases since the last new branch) / this many cases.
STALE_CASES_PER_REST = 32

# --- The tactics `walks` and `large-walks` ---

# A step chooses among so many neighbours, since waking the target costs as much as a few cases.
WALK_BATCH = 6
# A walk ends after so many steps in a row without a record. No one number suits every claim.
WALK_PATIENCES = (4, 8, 8, 16, 16, 40, 60)
# It has this share of that patience if its record is below this share of the best progress of all.
POOR_WALK_PATIENCE = 0.25
PROMISING_WALK = 0.6
# A record is higher than the last by this factor, or weights could creep up for ever.
WALK_GAIN = 1.002
# A walk has one of these temperatures. It is the share of closeness that a step may well give up.
WALK_TEMPERATURES = (0.001, 0.004, 0.015, 0.05)
# A case of twice the size must be closer by about this share of ln 2 to count as much.
WALK_CLUTTER = 0.03
# The chance that a walk starts from a fresh case, and the least and greatest extent of that.
FRESH_WALK_CHANCE = 0.3
FRESH_WALK_EXTENTS = (6, 30)
# The chance that an elite is trimmed before a walk starts beside it.
TRIMMED_WALK_CHANCE = 0.5
# The chance that a walk starts instead from copies of some small cases.
MULTIPLIED_WALK_CHANCE = 0.3
# So many of those, or so many neighbours of a trimmed elite, are tried first.
FIRST_CASES = 48
# A walk's cases may have an extent so far above that of its last record.
WALK_GROWTH = 2
# A band asks for no larger a tree than this, which would leave a walk few edits.
MOST_BAND_TREE_NODES = 8
# The chance that a neighbour is a mutant like the pool's, with several edits or other weights.
WALK_MUTANT_CHANCE = 0.3
# Any other is one edit away. These are the odds of a mutation, of clones, and of an extension.
WALK_EDIT_ODDS = (2, 1, 1)
# So many nodes are cloned together, so many times.
CLONED_NAMES = (1, 1, 2, 3)
CLONES = (1, 1, 1, 2, 4)

# --- The tactic `symmetry` ---

# A walk starts from the best of so many new patterns.
FIRST_PATTERNS = 24
# It has one of these patiences. Most are short, since a flat score repays only new starts.
PATTERN_WALK_PATIENCES = (1, 2, 4, 4, 8, 8, 24)
# The chance that those are made from the pool's smallest cases, and not drawn.
GENERALISED_WALK_CHANCE = 0.35
# Without a slope, the chance that a new pattern has a weight moved to where it is barely needed.
TIED_PATTERN_CHANCE = 0.3
# That weight stays below this, which keeps the bisection short.
MOST_TIED_WEIGHT = 1000
# The chances of a step, each if the one before is not taken. Any other is a mutation of a trap's.
REWEIGHED_PATTERN_CHANCE = 0.3
OTHER_MEMBER_CHANCE = 0.12
FREE_EDIT_CHANCE = 0.7

# --- The tactic `pressure` ---

# So many are played at once, since waking the target's process costs more than a short sequence.
PRESSED_SEQUENCES = 8
# The chance that a sequence starts from one of the pool's, if that has at most so many events.
PRESSED_FROM_POOL = 0.2
MOST_PRESSED_EVENTS = 40

# --- The tactic `seeds` ---

# The curated cases up to this extent are tried before any larger one.
QUICK_SEED_EXTENT = 40
# So many real networks give a case each. They differ little as a start for mutation.
SEED_BACKBONES = 4
# Hypothesis takes most of a second to load, so its cases wait until so many others were tried.
STRATEGIES_AFTER_CASES = 1000
# It gives only so many, since it draws far more slowly than the search does.
STRATEGY_CASES = 30

# --- The tactic `suspects` ---

# A case that overran is cut to this extent: just past 64, which is where bit sets end.
SUSPECT_EXTENT = 66

# --- The tactic `families` ---

# Each member that is tried is at least this many times as long as the last.
FAMILY_GROWTH = 1.5
# The index rises by 1 below this, and then ever faster. A family that doubles has ended by then.
FAMILY_SINGLE_STEPS = 6
# A member gains if a score rose by this factor. It is low because ratios may grow as a logarithm.
FAMILY_GAIN = 1.02**0.25
# A target may be exact on small cases alone, so below this extent a lack of gain proves nothing.
FAMILY_STALL_EXTENT = 24
# This is added to a family's progress, so that one which has shown nothing yet still gets steps.
FAMILY_BASE_HOPE = 0.3
# The rest between two passes is so many cases, doubled for each pass that has been made.
FAMILY_REST_CASES = 500
# The rest doubles at most so often, so that a long search still tries new orders.
FAMILY_REST_DOUBLINGS = 10
