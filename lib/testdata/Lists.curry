-- Lists: the Prelude's operations and Data.List.
import Data.Function (on)
import Data.List
import Test.Prop

ints :: [Int] -> [Int]
ints = id

partial :: Prop
partial = failing (head "" ? last "" ? maximum "" ? foldr1 min "" ? "ab" !! 2 ? "ab" !! (-1) ? head (init "") ? head (cycle ""))

takeAndDrop :: Int -> [Bool] -> Prop
takeAndDrop n xs = (take n xs ++ drop n xs, splitAt n xs) -=- (xs, (take n xs, drop n xs))

spanning :: [Bool] -> Prop
spanning xs = (span id xs, break not xs) -=- let parts = (takeWhile id xs, dropWhile id xs) in (parts, parts)

infinite :: Prop
infinite = [take 3 (f (ints [1 ..])) | f <- [nub, intersperse 0, init, scanl1 (+), fst . span (> 0), map sum . inits, findIndices even]]
  -=- [[1, 2, 3], [1, 0, 2], [1, 2, 3], [1, 3, 6], [1, 2, 3], [0, 1, 3], [1, 3, 5]]

reversing :: [Int] -> [Int] -> Prop
reversing xs ys = reverse (xs ++ ys) -=- reverse ys ++ reverse xs

zipping :: [(Int, Bool)] -> Prop
zipping ps = uncurry zip (unzip ps) -=- ps

sorting :: [Int] -> Prop
sorting xs = sort xs -=- foldr (insertBy (<=)) [] xs

sortingIsStable :: [(Bool, Int)] -> Prop
sortingIsStable ps = sortBy ((<=) `on` fst) ps -=- filter (not . fst) ps ++ filter fst ps

extremesOnATie :: Prop
extremesOnATie = (maximumBy byFirst pairs, minimumBy byFirst pairs) -=- (('a', True), ('a', False))
 where
  pairs   = [('a', False), ('a', True)]
  byFirst = compare `on` fst

sets :: Prop
sets = [union "abca" "cd", unionBy (==) "abca" "dcd", intersect "abca" "ca", "abca" \\ "ax", nub "abcab"]
  -=- ["abacd", "abcad", "aca", "bca", "abc"]

emptyIntersection :: Prop
emptyIntersection = (intersectBy (==) ('a' : failed) "", intersectBy (==) "" failed, intersectBy (==) (ints [1 ..]) []) -=- ("", "", [])

emptyRowInDiagonal :: Prop
emptyRowInDiagonal = diagonal ["", "abcd", "", "xy"] -=- "abxcyd"

orderOfPermutations :: Prop
orderOfPermutations = permutations "abc" -=- ["abc", "bac", "cba", "bca", "cab", "acb"]

allPermutations :: Prop
allPermutations = length (nub (permutations "abcde")) -=- 120

diagonals :: Prop
diagonals = (diagonal ["abc", "de", "", "fgh"], take 6 (diagonal [[(i, j) | j <- "xyz" ++ repeat '.'] | i <- ['a' ..]]))
  -=- ("abdcefgh", [('a', 'x'), ('a', 'y'), ('b', 'x'), ('a', 'z'), ('b', 'y'), ('c', 'x')])

transposing :: Prop
transposing = transpose ["abc", "def"] -=- ["ad", "be", "cf"]

raggedRows :: Prop
raggedRows = failing (transpose ["abc", "d"])

splitting :: [Bool] -> [Bool] -> Prop
splitting sep xs = not (null sep) ==> intercalate sep (splitOn sep xs) -=- xs

pieces :: Prop
pieces = [splitOn "," "", splitOn "ab" "abxabab", split isSpace " a  b", groupBy (<=) "bcab"]
  -=- [[""], ["", "x", "", ""], ["", "a", "", "b"], ["bc", "ab"]]

emptySeparator :: PropIO
emptySeparator = toError (splitOn "" "a")

sublists :: [Bool] -> [Bool] -> Prop
sublists xs ys = (isPrefixOf xs ys, isSuffixOf xs ys, isInfixOf xs ys)
  -=- (xs `elem` inits ys, xs `elem` tails ys, xs `elem` concatMap inits (tails ys))

scans :: [Int] -> Prop
scans xs = (scanl (-) 0 xs, scanr (-) 0 xs) -=- (map (foldl (-) 0) (inits xs), map (foldr (-) 0) (tails xs))

accumulating :: Prop
accumulating = (mapAccumL step 0 [1, 2, 3], mapAccumR step 0 [1, 2, 3], scanr1 (-) [1, 2, 3], replace 0 1 (ints [1, 2, 3]))
  -=- ((6, [0, 1, 3]), (6, [5, 3, 0]), ints [2, -1, 3], [1, 0, 3])
 where step total x = (total + x, total :: Int)

narrowing :: Prop
narrowing = solutionOf (\(xs, ys) -> xs ++ ys =:= "ab") <~~> (("", "ab") ? ("a", "b") ? ("ab", ""))

callTimeChoice :: Prop
callTimeChoice = replicate 2 (False ? True) <~~> ([False, False] ? [True, True])
