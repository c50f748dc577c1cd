--- The implementation of `Data.Map` and `Data.Set`. It is a module of its own, so
--- that a program may bring its own version of one and still use the other.
---
--- A map is a weight-balanced tree, after Adams.
--- `gen` gives `Map` a second constructor for Go's maps, and changes `fromTree`,
--- `toTree`, `lookup` and `size` for it. So nothing else may look at the constructor.
module Curryspec.Map
  ( Map, Set(..)
    -- Building
  , empty, singleton, fromList, fromListWith, fromListWithKey, fromAscList, fromDistinctAscList, fromSet
  , insert, insertWith, insertWithKey, insertList, insertListWith
  , delete, deleteAll, adjust, adjustWithKey, update, updateWithKey, alter
    -- Asking
  , lookup, (!), (!?), findWithDefault, member, notMember, size, null
  , lookupLT, lookupLE, lookupGT, lookupGE, isSubmapOf, isSubmapOfBy, disjoint
  , lookupMin, lookupMax, findMin, findMax, deleteMin, deleteMax
  , minView, maxView, minViewWithKey, maxViewWithKey, elemAt, lookupIndex
    -- Combining
  , union, unionWith, unionWithKey, unions, unionsWith, difference, (\\), differenceWith
  , intersection, intersectionWith, intersectionWithKey, restrictKeys, withoutKeys
    -- Traversing
  , map, mapWithKey, mapKeys, mapKeysWith, mapMaybe, mapMaybeWithKey
  , filter, filterWithKey, partition, partitionWithKey, split, splitLookup
  , foldr, foldl, foldrWithKey, foldlWithKey
  , toList, toAscList, toDescList, assocs, keys, elems, keysSet, toListPreOrder, sortWithMap, valid
  ) where

import Prelude hiding (empty, filter, foldl, foldr, lookup, map, null)
import qualified Prelude as P

infixl 9 !, !?, \\

--- A finite map. Its keys are evaluated as far as comparing them needs, and its values not at all.
newtype Map k v = Map (Tree k v)

--- A finite set.
newtype Set a = Set (Map a ())

--- A node has its size first. Sizes and subtrees are evaluated when it is built.
data Tree k v = Tip | Node Int k v (Tree k v) (Tree k v)

fromTree :: Tree k v -> Map k v
fromTree t = Map t

toTree :: Map k v -> Tree k v
toTree (Map t) = t

instance (Eq k, Eq v) => Eq (Map k v) where
  a == b = size a == size b && toList a == toList b

instance (Ord k, Ord v) => Ord (Map k v) where
  compare a b = compare (toList a) (toList b)

instance (Show k, Show v) => Show (Map k v) where
  showsPrec p m = showsEntries p (toList m)

instance (Ord k, Read k, Read v) => Read (Map k v) where
  readsPrec p = readsEntries p fromList

instance Functor (Map k) where
  fmap f m = map f m

instance Ord k => Monoid (Map k v) where
  mempty      = empty
  mappend a b = union a b

instance Eq a => Eq (Set a) where
  Set a == Set b = size a == size b && keys a == keys b

instance Ord a => Ord (Set a) where
  compare (Set a) (Set b) = compare (keys a) (keys b)

instance Show a => Show (Set a) where
  showsPrec p (Set m) = showsEntries p (keys m)

instance (Ord a, Read a) => Read (Set a) where
  readsPrec p = readsEntries p (\xs -> Set (fromList [(x, ()) | x <- xs]))

instance Ord a => Monoid (Set a) where
  mempty                  = Set empty
  mappend (Set a) (Set b) = Set (union a b)

showsEntries :: Show a => Int -> [a] -> ShowS
showsEntries p xs = showParen (p > 10) (showString "fromList " . shows xs)

readsEntries :: Read a => Int -> ([a] -> b) -> ReadS b
readsEntries p build = readParen (p > 10) (\s -> [(build xs, u) | ("fromList", t) <- lex s, (xs, u) <- reads t])

------------------------------------------------------------------------------
-- Building

empty :: Map k v
empty = fromTree Tip

singleton :: k -> v -> Map k v
singleton k v = fromTree (Node 1 k v Tip Tip)

--- Of entries with equal keys, the last counts.
fromList :: Ord k => [(k, v)] -> Map k v
fromList entries = insertList entries empty

--- Joins the values of equal keys, the later one first.
fromListWith :: Ord k => (v -> v -> v) -> [(k, v)] -> Map k v
fromListWith f entries = insertListWith f entries empty

fromListWithKey :: Ord k => (k -> v -> v -> v) -> [(k, v)] -> Map k v
fromListWithKey f entries = accumulate (\m (k, v) -> insertWithKey f k v m) empty entries

--- For keys that do not descend.
fromAscList :: Eq k => [(k, v)] -> Map k v
fromAscList entries = fromDistinctAscList (P.foldr keepLast [] entries)
 where
  keepLast e later = case later of
    (k, _) : _ | k == fst e -> later
    _                       -> e : later

--- For keys that ascend.
fromDistinctAscList :: [(k, v)] -> Map k v
fromDistinctAscList entries = fromTree (accumulate (\t (k, v) -> putMax k v t) Tip entries)

--- Gives each element of the set a value.
fromSet :: (k -> v) -> Set k -> Map k v
fromSet f (Set m) = mapWithKey (\k _ -> f k) m

--- Adds an entry, which replaces one with that key.
insert :: Ord k => k -> v -> Map k v -> Map k v
insert k v m = fromTree (go (toTree m))
 where
  go Tip                = Node 1 k v Tip Tip
  go (Node n key x l r) = case compare k key of
    LT -> balance key x (go l) r
    EQ -> Node n k v l r
    GT -> balance key x l (go r)

--- Adds an entry. If the key has a value, it gets `f new old`.
insertWith :: Ord k => (v -> v -> v) -> k -> v -> Map k v -> Map k v
insertWith f k v m = fromTree (go (toTree m))
 where
  go Tip                = Node 1 k v Tip Tip
  go (Node n key x l r) = case compare k key of
    LT -> balance key x (go l) r
    EQ -> Node n k (f v x) l r
    GT -> balance key x l (go r)

insertWithKey :: Ord k => (k -> v -> v -> v) -> k -> v -> Map k v -> Map k v
insertWithKey f k v m = insertWith (f k) k v m

--- Inserts the entries from left to right.
insertList :: Ord k => [(k, v)] -> Map k v -> Map k v
insertList entries m = accumulate (\done (k, v) -> insert k v done) m entries

insertListWith :: Ord k => (v -> v -> v) -> [(k, v)] -> Map k v -> Map k v
insertListWith f entries m = accumulate (\done (k, v) -> insertWith f k v done) m entries

delete :: Ord k => k -> Map k v -> Map k v
delete k m = alter (const Nothing) k m

deleteAll :: Ord k => [k] -> Map k v -> Map k v
deleteAll ks m = accumulate (flip delete) m ks

--- Changes the value of a key, if it has one.
adjust :: Ord k => (v -> v) -> k -> Map k v -> Map k v
adjust f k m = alter (fmap f) k m

adjustWithKey :: Ord k => (k -> v -> v) -> k -> Map k v -> Map k v
adjustWithKey f k m = adjust (f k) k m

--- Changes the value of a key, or deletes it for `Nothing`.
update :: Ord k => (v -> Maybe v) -> k -> Map k v -> Map k v
update f k m = alter (>>= f) k m

updateWithKey :: Ord k => (k -> v -> Maybe v) -> k -> Map k v -> Map k v
updateWithKey f k m = update (f k) k m

--- Adds, changes or deletes the value of a key.
alter :: Ord k => (Maybe v -> Maybe v) -> k -> Map k v -> Map k v
alter f k m = fromTree (go (toTree m))
 where
  go Tip                = maybe Tip (\v -> Node 1 k v Tip Tip) (f Nothing)
  go (Node n key x l r) = case compare k key of
    LT -> balance key x (go l) r
    EQ -> maybe (merge l r) (\v -> Node n key v l r) (f (Just x))
    GT -> balance key x l (go r)

------------------------------------------------------------------------------
-- Asking

lookup :: Ord k => k -> Map k v -> Maybe v
lookup k m = go (toTree m)
 where
  go Tip                = Nothing
  go (Node _ key x l r) = case compare k key of
    LT -> go l
    EQ -> Just x
    GT -> go r

--- An error if the key has no value.
(!) :: Ord k => Map k v -> k -> v
m ! k = findWithDefault (error "Map.!: the key is not in the map") k m

(!?) :: Ord k => Map k v -> k -> Maybe v
m !? k = lookup k m

findWithDefault :: Ord k => v -> k -> Map k v -> v
findWithDefault none k m = maybe none id (lookup k m)

member, notMember :: Ord k => k -> Map k v -> Bool
member k m    = maybe False (const True) (lookup k m)
notMember k m = not (member k m)

--- The number of entries, in constant time.
size :: Map k v -> Int
size m = count (toTree m)

null :: Map k v -> Bool
null m = size m == 0

--- The entry with the nearest key that is less; less or equal; greater; greater or equal.
lookupLT, lookupLE, lookupGT, lookupGE :: Ord k => k -> Map k v -> Maybe (k, v)
lookupLT k m = lastWith (< k) Nothing (toTree m)
lookupLE k m = lastWith (<= k) Nothing (toTree m)
lookupGT k m = firstWith (> k) Nothing (toTree m)
lookupGE k m = firstWith (>= k) Nothing (toTree m)

--- The entry with the least key, or the greatest.
lookupMin, lookupMax :: Map k v -> Maybe (k, v)
lookupMin m = firstWith (const True) Nothing (toTree m)
lookupMax m = lastWith (const True) Nothing (toTree m)

--- An error for the empty map.
findMin, findMax :: Map k v -> (k, v)
findMin m = maybe (error "Map.findMin: the map is empty") id (lookupMin m)
findMax m = maybe (error "Map.findMax: the map is empty") id (lookupMax m)

deleteMin, deleteMax :: Map k v -> Map k v
deleteMin m = fromTree (dropMin (toTree m))
deleteMax m = fromTree (dropMax (toTree m))

--- The value of the least key, or the greatest, and the other entries.
minView, maxView :: Map k v -> Maybe (v, Map k v)
minView m = fmap (\(_, v) -> (v, deleteMin m)) (lookupMin m)
maxView m = fmap (\(_, v) -> (v, deleteMax m)) (lookupMax m)

minViewWithKey, maxViewWithKey :: Map k v -> Maybe ((k, v), Map k v)
minViewWithKey m = fmap (\e -> (e, deleteMin m)) (lookupMin m)
maxViewWithKey m = fmap (\e -> (e, deleteMax m)) (lookupMax m)

--- `toList m !! i`, but an error if there is no such entry.
elemAt :: Int -> Map k v -> (k, v)
elemAt index m = go index (toTree m)
 where
  go _ Tip              = error "Map.elemAt: the index is out of range"
  go i (Node _ k v l r) = case compare i (count l) of
    LT -> go i l
    EQ -> (k, v)
    GT -> go (i - count l - 1) r

--- The number of keys before one that is in the map.
lookupIndex :: Ord k => k -> Map k v -> Maybe Int
lookupIndex k m = go 0 (toTree m)
 where
  go _ Tip                = Nothing
  go i (Node _ key _ l r) = case compare k key of
    LT -> go i l
    EQ -> Just (i + count l)
    GT -> go (i + count l + 1) r

--- Has the second map all entries of the first?
isSubmapOf :: (Ord k, Eq v) => Map k v -> Map k v -> Bool
isSubmapOf a b = isSubmapOfBy (==) a b

isSubmapOfBy :: Ord k => (v -> w -> Bool) -> Map k v -> Map k w -> Bool
isSubmapOfBy fits a b = size a <= size b && all (\(k, v) -> maybe False (fits v) (lookup k b)) (toList a)

--- Do the maps share no key?
disjoint :: Ord k => Map k v -> Map k w -> Bool
disjoint a b = if size a <= size b then all (`notMember` b) (keys a) else all (`notMember` a) (keys b)

------------------------------------------------------------------------------
-- Combining

--- For a key in both maps, the first one's value counts.
union :: Ord k => Map k v -> Map k v -> Map k v
union a b = unionWith const a b

unionWith :: Ord k => (v -> v -> v) -> Map k v -> Map k v -> Map k v
unionWith f a b = unionWithKey (const f) a b

unionWithKey :: Ord k => (k -> v -> v -> v) -> Map k v -> Map k v -> Map k v
unionWithKey f a b = combine (\k v other -> Just (maybe v (f k v) other)) id id a b

unions :: Ord k => [Map k v] -> Map k v
unions ms = accumulate union empty ms

unionsWith :: Ord k => (v -> v -> v) -> [Map k v] -> Map k v
unionsWith f ms = accumulate (unionWith f) empty ms

--- The entries of the first map whose keys the second lacks.
difference, (\\) :: Ord k => Map k v -> Map k w -> Map k v
difference a b = differenceWith (\_ _ -> Nothing) a b
a \\ b         = difference a b

--- For a key in both maps, the function says what stays.
differenceWith :: Ord k => (v -> w -> Maybe v) -> Map k v -> Map k w -> Map k v
differenceWith f a b = combine (\_ v other -> maybe (Just v) (f v) other) id (const Tip) a b

--- The entries of the first map whose keys the second has.
intersection :: Ord k => Map k v -> Map k w -> Map k v
intersection a b = intersectionWith const a b

intersectionWith :: Ord k => (u -> v -> w) -> Map k u -> Map k v -> Map k w
intersectionWith f a b = intersectionWithKey (const f) a b

intersectionWithKey :: Ord k => (k -> u -> v -> w) -> Map k u -> Map k v -> Map k w
intersectionWithKey f a b = combine (\k v other -> fmap (f k v) other) (const Tip) (const Tip) a b

--- The entries whose keys are in the set, or are not.
restrictKeys, withoutKeys :: Ord k => Map k v -> Set k -> Map k v
restrictKeys m (Set s) = intersection m s
withoutKeys m (Set s)  = difference m s

--- Splits the second map at each entry of the first. The functions say what becomes
--- of that entry, and of a subtree of the first and of the second that meets no other.
combine :: Ord k => (k -> u -> Maybe v -> Maybe w) -> (Tree k u -> Tree k w) -> (Tree k v -> Tree k w)
        -> Map k u -> Map k v -> Map k w
combine entry onlyFirst onlySecond first second = fromTree (go (toTree first) (toTree second))
 where
  go a b = case a of
    Tip            -> onlySecond b
    Node _ k v l r -> case b of
      Tip -> onlyFirst a
      _   -> case cut k b of
        (less, found, more) -> linkMaybe k (entry k v found) (go l less) (go r more)

------------------------------------------------------------------------------
-- Traversing, in the order of the keys

map :: (v -> w) -> Map k v -> Map k w
map f m = mapWithKey (const f) m

mapWithKey :: (k -> v -> w) -> Map k v -> Map k w
mapWithKey f m = fromTree (go (toTree m))
 where
  go Tip              = Tip
  go (Node _ k v l r) = node k (f k v) (go l) (go r)

--- Where keys become equal, the value of the greatest counts.
mapKeys :: Ord l => (k -> l) -> Map k v -> Map l v
mapKeys f m = mapKeysWith const f m

mapKeysWith :: Ord l => (v -> v -> v) -> (k -> l) -> Map k v -> Map l v
mapKeysWith join f m = fromListWith join [(f k, v) | (k, v) <- toList m]

mapMaybe :: (v -> Maybe w) -> Map k v -> Map k w
mapMaybe f m = mapMaybeWithKey (const f) m

mapMaybeWithKey :: (k -> v -> Maybe w) -> Map k v -> Map k w
mapMaybeWithKey f m = fromTree (go (toTree m))
 where
  go Tip              = Tip
  go (Node _ k v l r) = linkMaybe k (f k v) (go l) (go r)

filter :: (v -> Bool) -> Map k v -> Map k v
filter p m = filterWithKey (const p) m

filterWithKey :: (k -> v -> Bool) -> Map k v -> Map k v
filterWithKey p m = mapMaybeWithKey (\k v -> if p k v then Just v else Nothing) m

--- The entries that satisfy a condition, and the others.
partition :: (v -> Bool) -> Map k v -> (Map k v, Map k v)
partition p m = partitionWithKey (const p) m

partitionWithKey :: (k -> v -> Bool) -> Map k v -> (Map k v, Map k v)
partitionWithKey p m = (side True, side False)
 where
  judged = mapWithKey (\k v -> (p k v, v)) m -- once, as the condition may choose
  side b = mapMaybe (\(holds, v) -> if holds == b then Just v else Nothing) judged

--- The entries with lesser keys, and those with greater ones.
split :: Ord k => k -> Map k v -> (Map k v, Map k v)
split k m = case splitLookup k m of (less, _, more) -> (less, more)

splitLookup :: Ord k => k -> Map k v -> (Map k v, Maybe v, Map k v)
splitLookup k m = case cut k (toTree m) of (less, found, more) -> (fromTree less, found, fromTree more)

foldr :: (v -> a -> a) -> a -> Map k v -> a
foldr f end m = foldrWithKey (const f) end m

foldl :: (a -> v -> a) -> a -> Map k v -> a
foldl f start m = foldlWithKey (\done _ v -> f done v) start m

foldrWithKey :: (k -> v -> a -> a) -> a -> Map k v -> a
foldrWithKey f end m = go (toTree m) end
 where
  go Tip              rest = rest
  go (Node _ k v l r) rest = go l (f k v (go r rest))

foldlWithKey :: (a -> k -> v -> a) -> a -> Map k v -> a
foldlWithKey f start m = go start (toTree m)
 where
  go done Tip              = done
  go done (Node _ k v l r) = go (f (go done l) k v) r

--- The entries, with ascending keys.
toList, toAscList, assocs :: Map k v -> [(k, v)]
toList m    = foldrWithKey (\k v rest -> (k, v) : rest) [] m
toAscList m = toList m
assocs m    = toList m

toDescList :: Map k v -> [(k, v)]
toDescList m = foldlWithKey (\rest k v -> (k, v) : rest) [] m

keys :: Map k v -> [k]
keys m = foldrWithKey (\k _ rest -> k : rest) [] m

elems :: Map k v -> [v]
elems m = foldr (:) [] m

keysSet :: Map k v -> Set k
keysSet m = Set (map (const ()) m)

--- The entries, each before those beneath it in the tree.
toListPreOrder :: Map k v -> [(k, v)]
toListPreOrder m = go (toTree m) []
 where
  go Tip              rest = rest
  go (Node _ k v l r) rest = (k, v) : go l (go r rest)

--- Sorts a list, and drops duplicates.
sortWithMap :: Ord k => [k] -> [k]
sortWithMap ks = keys (fromList [(k, ()) | k <- ks])

--- Is the tree ordered and balanced? Only `fromAscList` and `fromDistinctAscList` can make one that is not.
valid :: Ord k => Map k v -> Bool
valid m = and (zipWith (<) (keys m) (drop 1 (keys m))) && sound (toTree m)
 where
  sound Tip              = True
  sound (Node n _ _ l r) = n == count l + count r + 1 && not (outweighs l r || outweighs r l) && sound l && sound r

------------------------------------------------------------------------------
-- Trees

--- `foldl` that evaluates each step at once.
accumulate :: (a -> b -> a) -> a -> [b] -> a
accumulate _ done []       = done
accumulate f done (x : xs) = let next = f done x in next `seq` accumulate f next xs

count :: Tree k v -> Int
count Tip              = 0
count (Node n _ _ _ _) = n

node :: k -> v -> Tree k v -> Tree k v -> Tree k v
node k v l r = let n = count l + count r + 1 in n `seq` Node n k v l r

--- A tree's weight is its size and one. The factors 3 here and 2 in `balance` go
--- together: with others, one rotation need not restore the balance.
outweighs :: Tree k v -> Tree k v -> Bool
outweighs a b = count a + 1 > 3 * (count b + 1)

--- A node for subtrees that were balanced before one of them gained or lost an entry.
--- The heavier one is never `Tip`; to fail there would keep callers from being evaluated early.
balance :: k -> v -> Tree k v -> Tree k v -> Tree k v
balance k v l r
  | outweighs l r = case l of
      Node _ lk lv outer inner -> case inner of
        Node n ik iv a b | n + 1 >= 2 * (count outer + 1) -> node ik iv (node lk lv outer a) (node k v b r)
        _                                                 -> node lk lv outer (node k v inner r)
      Tip -> node k v l r
  | outweighs r l = case r of
      Node _ rk rv inner outer -> case inner of
        Node n ik iv a b | n + 1 >= 2 * (count outer + 1) -> node ik iv (node k v l a) (node rk rv b outer)
        _                                                 -> node rk rv (node k v l inner) outer
      Tip -> node k v l r
  | otherwise = node k v l r

--- A node for subtrees of any sizes.
link :: k -> v -> Tree k v -> Tree k v -> Tree k v
link k v l r = case l of
  Node _ lk lv ll lr | outweighs l r -> balance lk lv ll (link k v lr r)
  _ -> case r of
    Node _ rk rv rl rr | outweighs r l -> balance rk rv (link k v l rl) rr
    _                                  -> node k v l r

linkMaybe :: k -> Maybe v -> Tree k v -> Tree k v -> Tree k v
linkMaybe _ Nothing  l r = merge l r
linkMaybe k (Just v) l r = link k v l r

--- Joins trees of any sizes, of which the first has the lesser keys.
merge :: Tree k v -> Tree k v -> Tree k v
merge l r = case firstWith (const True) Nothing r of
  Nothing     -> l
  Just (k, v) -> link k v l (dropMin r)

putMax :: k -> v -> Tree k v -> Tree k v
putMax k v t = link k v t Tip

dropMin, dropMax :: Tree k v -> Tree k v
dropMin Tip              = Tip
dropMin (Node _ k v l r) = if count l == 0 then r else balance k v (dropMin l) r
dropMax Tip              = Tip
dropMax (Node _ k v l r) = if count r == 0 then l else balance k v l (dropMax r)

--- The first entry of those whose keys satisfy a condition that holds from some key
--- on, or the last for one that holds up to some key; else the default.
firstWith, lastWith :: (k -> Bool) -> Maybe (k, v) -> Tree k v -> Maybe (k, v)
firstWith _ best Tip              = best
firstWith p best (Node _ k v l r) = if p k then firstWith p (Just (k, v)) l else firstWith p best r
lastWith _ best Tip               = best
lastWith p best (Node _ k v l r)  = if p k then lastWith p (Just (k, v)) r else lastWith p best l

cut :: Ord k => k -> Tree k v -> (Tree k v, Maybe v, Tree k v)
cut _ Tip                = (Tip, Nothing, Tip)
cut k (Node _ key v l r) = case compare k key of
  LT -> case cut k l of (less, found, more) -> (less, found, link key v more r)
  EQ -> (l, Just v, r)
  GT -> case cut k r of (less, found, more) -> (link key v l less, found, more)
