--- More operations on lists.
module Data.List
  ( -- Searching
    elemIndex, elemIndices, find, findIndex, findIndices
  , isPrefixOf, isSuffixOf, isInfixOf
    -- Lists as sets
  , nub, nubBy, delete, deleteBy, (\\), union, unionBy, intersect, intersectBy
    -- Rearranging
  , intersperse, intercalate, transpose, diagonal, permutations, replace
    -- Parts
  , last, init, inits, tails, partition, group, groupBy, splitOn, split
    -- Order
  , sort, sortBy, insertBy, maximum, minimum, maximumBy, minimumBy
    -- Folding and unfolding
  , sum, product, scanl, scanl1, scanr, scanr1, mapAccumL, mapAccumR, cycle, unfoldr
  ) where

infix 5 \\

------------------------------------------------------------------------------
-- Searching

elemIndex :: Eq a => a -> [a] -> Maybe Int
elemIndex x xs = findIndex (x ==) xs

elemIndices :: Eq a => a -> [a] -> [Int]
elemIndices x xs = findIndices (x ==) xs

--- The first element that passes a test.
find :: (a -> Bool) -> [a] -> Maybe a
find _ []       = Nothing
find p (x : xs) = if p x then Just x else find p xs

--- The index, from 0, of the first element that passes a test.
findIndex :: (a -> Bool) -> [a] -> Maybe Int
findIndex p xs = case findIndices p xs of
  []    -> Nothing
  i : _ -> Just i

findIndices :: (a -> Bool) -> [a] -> [Int]
findIndices p list = from list 0
 where
  from []       _ = []
  from (x : xs) i = if p x then i : (from xs $! i + 1) else from xs $! i + 1

--- Whether the first list begins, ends or is a contiguous part of the second.
isPrefixOf, isSuffixOf, isInfixOf :: Eq a => [a] -> [a] -> Bool
isPrefixOf []       _        = True
isPrefixOf (_ : _)  []       = False
isPrefixOf (x : xs) (y : ys) = x == y && isPrefixOf xs ys
isSuffixOf xs ys             = isPrefixOf (reverse xs) (reverse ys)
isInfixOf xs ys              = any (isPrefixOf xs) (tails ys)

------------------------------------------------------------------------------
-- Lists as sets

--- Keeps the first of equal elements.
nub :: Eq a => [a] -> [a]
nub xs = nubBy (==) xs

nubBy :: (a -> a -> Bool) -> [a] -> [a]
nubBy _  []       = []
nubBy eq (x : xs) = x : nubBy eq (filter (\y -> not (eq x y)) xs)

--- Removes the first occurrence.
delete :: Eq a => a -> [a] -> [a]
delete x xs = deleteBy (==) x xs

deleteBy :: (a -> a -> Bool) -> a -> [a] -> [a]
deleteBy _  _ []       = []
deleteBy eq x (y : ys) = if eq x y then ys else y : deleteBy eq x ys

--- Removes one occurrence for each element of the second list.
(\\) :: Eq a => [a] -> [a] -> [a]
xs \\ ys = foldl (flip delete) xs ys

--- The elements that only the first list has, then the whole second list.
union :: Eq a => [a] -> [a] -> [a]
union xs ys = filter (`notElem` ys) xs ++ ys

--- The whole first list, then once each element that only the second has.
unionBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
unionBy eq xs ys = xs ++ foldl (\rest x -> deleteBy eq x rest) (nubBy eq ys) xs

--- The elements of the first list that are in the second.
intersect :: Eq a => [a] -> [a] -> [a]
intersect xs ys = filter (`elem` ys) xs

--- Unlike `intersect`, it ends at once if the second list is empty.
intersectBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
intersectBy eq xs ys = if null xs || null ys then [] else filter (\x -> any (eq x) ys) xs

------------------------------------------------------------------------------
-- Rearranging

--- Puts a separator between each two elements.
intersperse :: a -> [a] -> [a]
intersperse _   []       = []
intersperse sep (x : xs) = x : eachAfter sep xs

eachAfter :: a -> [a] -> [a]
eachAfter _   []       = []
eachAfter sep (x : xs) = sep : x : eachAfter sep xs

--- Joins lists, with a separator between each two.
intercalate :: [a] -> [[a]] -> [a]
intercalate _   []         = []
intercalate sep (xs : xss) = xs ++ joinedAfter sep xss

joinedAfter :: [a] -> [[a]] -> [a]
joinedAfter _   []         = []
joinedAfter sep (xs : xss) = sep ++ xs ++ joinedAfter sep xss

--- Turns rows into columns; no value if a row is shorter than the first.
transpose :: [[a]] -> [[a]]
transpose []                = []
transpose ([] : rows)       = transpose rows
transpose ((x : xs) : rows) = (x : map head rows) : transpose (xs : map tail rows)

--- Merges any number of lists of any length, so that each element is reached.
--- A diagonal is taken from the first row down, and an empty row does not count.
diagonal :: [[a]] -> [a]
diagonal rows = sweep [] rows
 where
  sweep begun []           = if null begun then [] else step begun []
  sweep begun (row : rest) = if null row then sweep begun rest else step (begun ++ [row]) rest
  step begun rest = [x | x : _ <- begun] ++ sweep [xs | _ : xs <- begun] rest

--- All orders of the elements. It works on an infinite list: the orders that
--- move only the first n elements come before all others.
permutations :: [a] -> [[a]]
permutations list = list : moving [] list
 where
  -- The orders in which x is the last element that is out of place.
  moving _     []         = []
  moving front (x : back) =
    concatMap (before x back) (permutations front) ++ moving (x : front) back
  before _ _    []       = []
  before x back (y : ys) = (x : y : ys ++ back) : map (y :) (before x back ys)

--- Sets the element at an index, counted from 0.
replace :: a -> Int -> [a] -> [a]
replace _ _ []       = []
replace x i (y : ys) = if i == 0 then x : ys else y : replace x (i - 1) ys

------------------------------------------------------------------------------
-- Parts

--- The last element; no value for the empty list.
last :: [a] -> a
last (x : xs) = lastFrom x xs

lastFrom :: a -> [a] -> a
lastFrom x []       = x
lastFrom _ (y : ys) = lastFrom y ys

--- All but the last element; no value for the empty list.
init :: [a] -> [a]
init (x : xs) = initFrom x xs

initFrom :: a -> [a] -> [a]
initFrom _ []       = []
initFrom x (y : ys) = x : initFrom y ys

--- The prefixes, shortest first.
inits :: [a] -> [[a]]
inits []       = [[]]
inits (x : xs) = [] : map (x :) (inits xs)

--- The suffixes, longest first.
tails :: [a] -> [[a]]
tails []            = [[]]
tails list@(_ : xs) = list : tails xs

--- The elements that pass a test, and the others.
partition :: (a -> Bool) -> [a] -> ([a], [a])
partition p xs = foldr place ([], []) xs
 where place x (yes, no) = if p x then (x : yes, no) else (yes, x : no)

--- The runs of equal elements.
group :: Eq a => [a] -> [[a]]
group xs = groupBy (==) xs

--- The runs of elements that are related to the first of their run.
groupBy :: (a -> a -> Bool) -> [a] -> [[a]]
groupBy _  []       = []
groupBy eq (x : xs) = let (run, rest) = span (eq x) xs in (x : run) : groupBy eq rest

--- The pieces between the occurrences of a separator, which must not be empty.
splitOn :: Eq a => [a] -> [a] -> [[a]]
splitOn []          _    = error "splitOn: the separator is empty"
splitOn sep@(_ : _) list = pieces list
 where
  pieces xs = case upTo xs of
    (piece, rest) -> piece : if null rest then [] else pieces (drop (length sep) rest)
  upTo [] = ([], [])
  upTo rest@(x : xs)
    | sep `isPrefixOf` rest = ([], rest)
    | otherwise             = let (front, back) = upTo xs in (x : front, back)

--- The pieces between the elements that pass a test.
split :: (a -> Bool) -> [a] -> [[a]]
split p xs = case break p xs of
  (piece, rest) -> piece : if null rest then [] else split p (tail rest)

------------------------------------------------------------------------------
-- Order

sort :: Ord a => [a] -> [a]
sort xs = sortBy (<=) xs

--- Merge sort by a less-or-equal test. With such a test it is stable. It starts
--- from the runs that the list has, so one in order, or in reverse, takes linear time.
sortBy :: (a -> a -> Bool) -> [a] -> [a]
sortBy leq xs = mergeAll leq (orderedRuns leq xs)

orderedRuns :: (a -> a -> Bool) -> [a] -> [[a]]
orderedRuns _   []           = []
orderedRuns _   [x]          = [[x]]
orderedRuns leq (x : y : ys) = if leq x y then rising leq y [x] ys else falling leq y [x] ys

-- These get the last element of a run so far, and those before it in reverse.
rising, falling :: (a -> a -> Bool) -> a -> [a] -> [a] -> [[a]]
rising _   x done []            = [reverse (x : done)]
rising leq x done list@(y : ys) =
  if leq x y then rising leq y (x : done) ys else reverse (x : done) : orderedRuns leq list
falling _   x done []            = [x : done]
falling leq x done list@(y : ys) =
  if leq x y then (x : done) : orderedRuns leq list else falling leq y (x : done) ys

mergeAll :: (a -> a -> Bool) -> [[a]] -> [a]
mergeAll _   []               = []
mergeAll _   [run]            = run
mergeAll leq runs@(_ : _ : _) = mergeAll leq (mergePairs leq runs)

mergePairs :: (a -> a -> Bool) -> [[a]] -> [[a]]
mergePairs _   []               = []
mergePairs _   [run]            = [run]
mergePairs leq (xs : ys : runs) = merge leq xs ys : mergePairs leq runs

merge :: (a -> a -> Bool) -> [a] -> [a] -> [a]
merge _   []            right          = right
merge _   left@(_ : _)  []             = left
merge leq left@(x : xs) right@(y : ys) =
  if leq x y then x : merge leq xs right else y : merge leq left ys

--- Inserts into a list that is sorted by a less-or-equal test.
insertBy :: (a -> a -> Bool) -> a -> [a] -> [a]
insertBy _   x []            = [x]
insertBy leq x list@(y : ys) = if leq x y then x : list else y : insertBy leq x ys

--- No value for the empty list.
maximum, minimum :: Ord a => [a] -> a
maximum (x : xs) = accumulate max x xs
minimum (x : xs) = accumulate min x xs

--- Of several greatest elements, the last.
maximumBy :: (a -> a -> Ordering) -> [a] -> a
maximumBy order (x : xs) = best x xs
 where
  best y []       = y
  best y (z : zs) = if order y z == GT then best y zs else best z zs

--- Of several least elements, the first.
minimumBy :: (a -> a -> Ordering) -> [a] -> a
minimumBy order (x : xs) = best x xs
 where
  best y []       = y
  best y (z : zs) = if order y z == GT then best z zs else best y zs

------------------------------------------------------------------------------
-- Folding and unfolding

sum, product :: Num a => [a] -> a
sum xs     = accumulate (+) 0 xs
product xs = accumulate (*) 1 xs

-- `foldl` that evaluates each step at once, and so needs constant space.
accumulate :: (a -> a -> a) -> a -> [a] -> a
accumulate _ z []       = z
accumulate f z (x : xs) = let next = f z x in next `seq` accumulate f next xs

--- The results of `foldl` for each prefix.
scanl :: (a -> b -> a) -> a -> [b] -> [a]
scanl f z list = z : case list of
  []     -> []
  x : xs -> scanl f (f z x) xs

scanl1 :: (a -> a -> a) -> [a] -> [a]
scanl1 _ []       = []
scanl1 f (x : xs) = scanl f x xs

--- The results of `foldr` for each suffix.
scanr :: (a -> b -> b) -> b -> [a] -> [b]
scanr _ z []       = [z]
scanr f z (x : xs) = let rest = scanr f z xs in f x (head rest) : rest

scanr1 :: (a -> a -> a) -> [a] -> [a]
scanr1 _ []               = []
scanr1 _ [x]              = [x]
scanr1 f (x : xs@(_ : _)) = let rest = scanr1 f xs in f x (head rest) : rest

--- `map` with a state that is passed from left to right.
mapAccumL :: (acc -> x -> (acc, y)) -> acc -> [x] -> (acc, [y])
mapAccumL _ state []       = (state, [])
mapAccumL f state (x : xs) = (final, y : ys)
 where
  (next, y)   = f state x
  (final, ys) = mapAccumL f next xs

--- `map` with a state that is passed from right to left.
mapAccumR :: (acc -> x -> (acc, y)) -> acc -> [x] -> (acc, [y])
mapAccumR _ state []       = (state, [])
mapAccumR f state (x : xs) = (final, y : ys)
 where
  (next, ys) = mapAccumR f state xs
  (final, y) = f next x

--- A list repeated without end; no value for the empty list.
cycle :: [a] -> [a]
cycle xs@(_ : _) = let ring = xs ++ ring in ring

--- Builds a list from a seed, until the step gives `Nothing`.
unfoldr :: (b -> Maybe (a, b)) -> b -> [a]
unfoldr step seed = case step seed of
  Nothing        -> []
  Just (x, next) -> x : unfoldr step next
