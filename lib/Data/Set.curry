--- Finite sets of ordered elements, as balanced trees. The names are those of Haskell and
--- of Curry's package `containers`. Many clash with the Prelude's, so import it qualified:
---
---     import qualified Data.Set as Set
module Data.Set
  ( Set, empty, singleton, fromList, fromAscList, fromDistinctAscList, insert, delete, deleteAll
  , member, notMember, size, null, isSubsetOf, isProperSubsetOf, disjoint
  , lookupLT, lookupLE, lookupGT, lookupGE, lookupMin, lookupMax, findMin, findMax
  , deleteMin, deleteMax, minView, maxView, elemAt, lookupIndex
  , union, unions, difference, (\\), intersection
  , map, filter, partition, split, splitMember, foldr, foldl
  , toList, toAscList, toDescList, elems, valid
  ) where

import Prelude hiding (empty, filter, foldl, foldr, map, null)
import Curryspec.Map (Set(..))
import qualified Curryspec.Map as Map

infixl 9 \\

empty :: Set a
empty = Set Map.empty

singleton :: a -> Set a
singleton x = Set (Map.singleton x ())

fromList :: Ord a => [a] -> Set a
fromList xs = Set (Map.fromList (entries xs))

--- For elements that do not descend.
fromAscList :: Eq a => [a] -> Set a
fromAscList xs = Set (Map.fromAscList (entries xs))

--- For elements that ascend.
fromDistinctAscList :: [a] -> Set a
fromDistinctAscList xs = Set (Map.fromDistinctAscList (entries xs))

entries :: [a] -> [(a, ())]
entries xs = [(x, ()) | x <- xs]

insert, delete :: Ord a => a -> Set a -> Set a
insert x (Set m) = Set (Map.insert x () m)
delete x (Set m) = Set (Map.delete x m)

deleteAll :: Ord a => [a] -> Set a -> Set a
deleteAll xs (Set m) = Set (Map.deleteAll xs m)

member, notMember :: Ord a => a -> Set a -> Bool
member x (Set m)    = Map.member x m
notMember x (Set m) = Map.notMember x m

--- The number of elements, in constant time.
size :: Set a -> Int
size (Set m) = Map.size m

null :: Set a -> Bool
null (Set m) = Map.null m

--- Has the second set all elements of the first; those and more; none of them?
isSubsetOf, isProperSubsetOf, disjoint :: Ord a => Set a -> Set a -> Bool
isSubsetOf (Set a) (Set b) = Map.isSubmapOfBy (\_ _ -> True) a b
isProperSubsetOf a b       = size a < size b && isSubsetOf a b
disjoint (Set a) (Set b)   = Map.disjoint a b

--- The nearest element that is less; less or equal; greater; greater or equal.
lookupLT, lookupLE, lookupGT, lookupGE :: Ord a => a -> Set a -> Maybe a
lookupLT x (Set m) = fmap fst (Map.lookupLT x m)
lookupLE x (Set m) = fmap fst (Map.lookupLE x m)
lookupGT x (Set m) = fmap fst (Map.lookupGT x m)
lookupGE x (Set m) = fmap fst (Map.lookupGE x m)

lookupMin, lookupMax :: Set a -> Maybe a
lookupMin (Set m) = fmap fst (Map.lookupMin m)
lookupMax (Set m) = fmap fst (Map.lookupMax m)

--- An error for the empty set.
findMin, findMax :: Set a -> a
findMin s = maybe (error "Set.findMin: the set is empty") id (lookupMin s)
findMax s = maybe (error "Set.findMax: the set is empty") id (lookupMax s)

deleteMin, deleteMax :: Set a -> Set a
deleteMin (Set m) = Set (Map.deleteMin m)
deleteMax (Set m) = Set (Map.deleteMax m)

--- The least element, or the greatest, and the others.
minView, maxView :: Set a -> Maybe (a, Set a)
minView s = fmap (\x -> (x, deleteMin s)) (lookupMin s)
maxView s = fmap (\x -> (x, deleteMax s)) (lookupMax s)

--- `toList s !! i`, but an error if there is no such element.
elemAt :: Int -> Set a -> a
elemAt i (Set m) = fst (Map.elemAt i m)

--- The number of elements before one that is in the set.
lookupIndex :: Ord a => a -> Set a -> Maybe Int
lookupIndex x (Set m) = Map.lookupIndex x m

union, difference, (\\), intersection :: Ord a => Set a -> Set a -> Set a
union (Set a) (Set b)        = Set (Map.union a b)
difference (Set a) (Set b)   = Set (Map.difference a b)
a \\ b                       = difference a b
intersection (Set a) (Set b) = Set (Map.intersection a b)

unions :: Ord a => [Set a] -> Set a
unions sets = Set (Map.unions [m | Set m <- sets])

map :: Ord b => (a -> b) -> Set a -> Set b
map f (Set m) = Set (Map.mapKeys f m)

filter :: (a -> Bool) -> Set a -> Set a
filter p (Set m) = Set (Map.filterWithKey (\x _ -> p x) m)

--- The elements that satisfy a condition, and the others.
partition :: (a -> Bool) -> Set a -> (Set a, Set a)
partition p (Set m) = case Map.partitionWithKey (\x _ -> p x) m of (yes, no) -> (Set yes, Set no)

--- The lesser elements, and the greater ones.
split :: Ord a => a -> Set a -> (Set a, Set a)
split x (Set m) = case Map.split x m of (less, more) -> (Set less, Set more)

splitMember :: Ord a => a -> Set a -> (Set a, Bool, Set a)
splitMember x (Set m) = case Map.splitLookup x m of (less, found, more) -> (Set less, found /= Nothing, Set more)

foldr :: (a -> b -> b) -> b -> Set a -> b
foldr f end (Set m) = Map.foldrWithKey (\x _ rest -> f x rest) end m

foldl :: (b -> a -> b) -> b -> Set a -> b
foldl f start (Set m) = Map.foldlWithKey (\done x _ -> f done x) start m

--- The elements, ascending.
toList, toAscList, elems :: Set a -> [a]
toList (Set m) = Map.keys m
toAscList s    = toList s
elems s        = toList s

toDescList :: Set a -> [a]
toDescList s = foldl (flip (:)) [] s

--- Is the tree ordered and balanced?
valid :: Ord a => Set a -> Bool
valid (Set m) = Map.valid m
