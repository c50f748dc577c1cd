-- Data.Map and Data.Set, against sorted lists. Each property gets a seed, from which
-- it makes maps that are large enough for every rotation.
import Data.List
import Data.Maybe
import qualified Data.Map as Map
import qualified Data.Set as Set
import Test.Prop

type Entries = [(Int, Int)]

-- Up to 40 entries, with keys from 0 to 49 that may repeat.
entries :: Int -> Entries
entries seed = take (head numbers `mod` 41) [(n `mod` 50, n `div` 50) | n <- tail numbers]
 where numbers = map (`div` 65536) (drop 2 (iterate (\n -> (n * 1103515245 + 12345) `mod` 2147483648) seed))

other :: Int -> Entries
other seed = entries (seed + 1000)

key :: Int -> Int
key seed = seed * 7 `mod` 52 - 1

-- The model of fromList.
model :: Entries -> Entries
model es = sort (nubBy (\a b -> fst a == fst b) (reverse es))

without :: Int -> Entries -> Entries
without k = filter ((/= k) . fst)

given :: Int -> (Int -> Map.Map Int Int -> Entries -> Prop) -> Prop
given seed property = property (key seed) (Map.fromList (entries seed)) (model (entries seed))

-- Each map that is made is sound, and has the entries beside it.
makes :: Int -> (Int -> Map.Map Int Int -> Entries -> [(Map.Map Int Int, Entries)]) -> Prop
makes seed make = given seed $ \k m es ->
  let pairs = make k m es
  in [(Map.valid n, Map.size n, Map.toList n) | (n, _) <- pairs] -=- [(True, length fs, fs) | (_, fs) <- pairs]

building :: Int -> Prop
building seed = makes seed $ \_ m es ->
  [ (m, es), (Map.fromDistinctAscList es, es), (read (show m), es), (Map.fromList (Map.toListPreOrder m), es)
  , (Map.fromAscList (sortBy (\a b -> fst a <= fst b) (entries seed)), es)
  , (Map.fromListWith (-) (entries seed), [(k, foldl1 (flip (-)) [v | (j, v) <- entries seed, j == k]) | (k, _) <- es])
  , (Map.fromSet negate (Map.keysSet m), [(k, -k) | (k, _) <- es]) ]

changing :: Int -> Prop
changing seed = makes seed $ \k m es ->
  [ (Map.insert k 0 m, model (es ++ [(k, 0)])), (Map.delete k m, without k es)
  , (Map.insertWith (-) k 5 m, model (es ++ [(k, maybe 5 (5 -) (lookup k es))]))
  , (Map.adjust negate k m, [(j, if j == k then -v else v) | (j, v) <- es])
  , (Map.update (\v -> if even v then Nothing else Just 1) k m, [(j, if j == k then 1 else v) | (j, v) <- es, j /= k || odd v])
  , (Map.alter (maybe (Just 0) (const Nothing)) k m, if isJust (lookup k es) then without k es else model ((k, 0) : es))
  , (Map.deleteAll (map fst (other seed)) m, foldr without es (map fst (other seed)))
  , (Map.deleteMin m, drop 1 es), (Map.deleteMax m, take (length es - 1) es) ]

asking :: Int -> Prop
asking seed = given seed $ \k m es ->
  let first p = find (p . fst) es
      final p = find (p . fst) (reverse es)
  in  ( (Map.lookup k m, Map.member k m, Map.findWithDefault 7 k m, Map.null m, Map.lookupIndex k m)
      , [Map.lookupLT k m, Map.lookupLE k m, Map.lookupGT k m, Map.lookupGE k m, Map.lookupMin m, Map.lookupMax m]
      , [Map.elemAt i m | i <- [0 .. Map.size m - 1]], Map.toDescList m, zip (Map.keys m) (Map.elems m) )
  -=- ( (lookup k es, isJust (lookup k es), fromMaybe 7 (lookup k es), null es, elemIndex k (map fst es))
      , [final (< k), final (<= k), first (> k), first (>= k), listToMaybe es, listToMaybe (reverse es)]
      , es, reverse es, es )

combining :: Int -> Prop
combining seed = makes seed $ \_ m es ->
  let n  = Map.fromList (other seed)
      fs = model (other seed)
      both = [(k, v - w) | (k, v) <- es, (j, w) <- fs, j == k]
  in
    [ (Map.union m n, model (fs ++ es)), (Map.unionWith (-) m n, model (fs ++ es ++ both)), (mconcat [n, m], model (es ++ fs))
    , (Map.intersectionWith (-) m n, both), (m Map.\\ n, foldr without es (map fst fs))
    , (Map.restrictKeys m (Map.keysSet n), [e | e <- es, isJust (lookup (fst e) fs)]) ]

traversing :: Int -> Prop
traversing seed = makes seed $ \k m es ->
  [ (Map.mapWithKey (-) m, [(j, j - v) | (j, v) <- es]), (Map.mapKeys (`div` 3) m, model [(j `div` 3, v) | (j, v) <- es])
  , (fst (Map.partition even m), filter (even . snd) es), (snd (Map.partition even m), filter (odd . snd) es)
  , (Map.filterWithKey (\j _ -> j < 9 || j > k) m, filter (\(j, _) -> j < 9 || j > k) es)
  , (fst (Map.split k m), filter ((< k) . fst) es), (snd (Map.split k m), filter ((> k) . fst) es) ]

comparing :: Int -> Prop
comparing seed = given seed $ \k m es ->
  let n = Map.delete k m
      fs = without k es
  in (m == n, compare m n, Map.isSubmapOf n m, Map.isSubmapOf m n, Map.foldr (-) 0 m, Map.foldl (-) 0 m)
     -=- (es == fs, compare es fs, True, es == fs, foldr (-) 0 (map snd es), foldl (-) 0 (map snd es))

-- A long run of keys in order is the worst case for balance.
staysBalanced :: Prop
staysBalanced = always (all Map.valid (scanl (flip Map.delete) (Map.fromList (zip [1 .. 200] (repeat ()))) [1 .. 200 :: Int]))

valuesAreLazy :: Prop
valuesAreLazy = Map.keys (Map.map not (Map.insertWith failed 'a' failed (Map.fromList [('b', failed), ('a', failed)]))) -=- "ab"

missingKey :: PropIO
missingKey = toError (Map.singleton 'a' True Map.! 'b')

showing :: Prop
showing = show (Just (Map.singleton 'a' (Set.fromList [2, 1 :: Int]))) -=- "Just (fromList [('a',fromList [1,2])])"

sets :: Int -> Prop
sets seed = ( [(Set.valid s, Set.toList s) | (s, _) <- pairs], Set.member k a, Set.isSubsetOf a b, Set.disjoint a b, Set.lookupGE k a )
        -=- ( [(True, sort (nub zs)) | (_, zs) <- pairs], k `elem` xs, all (`elem` ys) xs, null (intersect xs ys), find (>= k) (sort xs) )
 where
  k  = key seed
  xs = map fst (entries seed)
  ys = map fst (other seed)
  a  = Set.fromList xs
  b  = Set.fromList ys
  pairs =
    [ (a, xs), (read (show a), xs), (Set.insert k a, k : xs), (Set.delete k a, filter (/= k) xs), (Set.unions [a, b], xs ++ ys)
    , (Set.intersection a b, intersect xs ys), (Set.difference a b, filter (`notElem` ys) xs)
    , (Set.map (`mod` 7) a, map (`mod` 7) xs), (Set.filter even a, filter even xs), (snd (Set.split k a), filter (> k) xs) ]
