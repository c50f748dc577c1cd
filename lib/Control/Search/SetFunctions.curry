--- Set functions: `setN f x1 .. xN` is the multiset of the values of
--- `f x1 .. xN`. It captures the choices and failures of `f`, and leaves those
--- of the arguments outside.
---
--- The arguments are evaluated to ground normal form first. The values are
--- found depth-first and on demand, so a set may be infinite.
module Control.Search.SetFunctions
  ( Values, set0, set1, set2, set3, set4, set5, set6, set7
  , isEmpty, notEmpty, valueOf, chooseValue, choose, selectValue, select
  , getSomeValue, getSome, mapValues, foldValues, filterValues
  , minValue, maxValue, minValueBy, maxValueBy
  , values2list, printValues, sortValues, sortValuesBy
  ) where

import Control.Search.Unsafe (allValues, oneValue)
import Data.List (delete, maximum, maximumBy, minimum, minimumBy, sortBy)
import Data.Maybe (isNothing, listToMaybe)

--- A multiset.
data Values a = Values (Maybe a) [a]

-- The first element is there twice, as a search for one value copies nothing.
fromList :: [a] -> Values a
fromList xs = Values (listToMaybe xs) xs

set0 :: b -> Values b
set0 f = Values (oneValue f) (allValues f)

set1 :: (a1 -> b) -> a1 -> Values b
set1 f x1 = (\v -> set0 (f v)) $## x1

set2 :: (a1 -> a2 -> b) -> a1 -> a2 -> Values b
set2 f x1 x2 = (\v -> set1 (f v) x2) $## x1

set3 :: (a1 -> a2 -> a3 -> b) -> a1 -> a2 -> a3 -> Values b
set3 f x1 x2 x3 = (\v -> set2 (f v) x2 x3) $## x1

set4 :: (a1 -> a2 -> a3 -> a4 -> b) -> a1 -> a2 -> a3 -> a4 -> Values b
set4 f x1 x2 x3 x4 = (\v -> set3 (f v) x2 x3 x4) $## x1

set5 :: (a1 -> a2 -> a3 -> a4 -> a5 -> b) -> a1 -> a2 -> a3 -> a4 -> a5 -> Values b
set5 f x1 x2 x3 x4 x5 = (\v -> set4 (f v) x2 x3 x4 x5) $## x1

set6 :: (a1 -> a2 -> a3 -> a4 -> a5 -> a6 -> b) -> a1 -> a2 -> a3 -> a4 -> a5 -> a6 -> Values b
set6 f x1 x2 x3 x4 x5 x6 = (\v -> set5 (f v) x2 x3 x4 x5 x6) $## x1

set7 :: (a1 -> a2 -> a3 -> a4 -> a5 -> a6 -> a7 -> b)
     -> a1 -> a2 -> a3 -> a4 -> a5 -> a6 -> a7 -> Values b
set7 f x1 x2 x3 x4 x5 x6 x7 = (\v -> set6 (f v) x2 x3 x4 x5 x6 x7) $## x1

--- These compute at most one value.
isEmpty, notEmpty :: Values a -> Bool
isEmpty (Values first _) = isNothing first
notEmpty set             = not (isEmpty set)

--- Whether a value is in the set.
valueOf :: Eq a => a -> Values a -> Bool
valueOf x (Values _ xs) = x `elem` xs

--- Each element, non-deterministically.
chooseValue :: Eq a => Values a -> a
chooseValue (Values _ xs) = anyOf xs

--- Each element with the set of the others, non-deterministically.
choose :: Eq a => Values a -> (a, Values a)
choose (Values _ xs@(_ : _)) = let x = anyOf xs in (x, fromList (delete x xs))

--- One element; no value if the set is empty.
selectValue :: Values a -> a
selectValue (Values (Just x) _) = x

--- One element and the set of the others; no value if the set is empty.
select :: Values a -> (a, Values a)
select (Values _ (x : xs)) = (x, fromList xs)

--- One element, if there is one.
getSomeValue :: Values a -> IO (Maybe a)
getSomeValue set = if isEmpty set then return Nothing else return (Just (selectValue set))

--- One element and the set of the others, if there is one.
getSome :: Values a -> IO (Maybe (a, Values a))
getSome set = if isEmpty set then return Nothing else return (Just (select set))

mapValues :: (a -> b) -> Values a -> Values b
mapValues f (Values _ xs) = fromList (map f xs)

--- Combines the elements by an operation that should be commutative and associative.
foldValues :: (a -> a -> a) -> a -> Values a -> a
foldValues f z (Values _ xs) = foldr f z xs

filterValues :: (a -> Bool) -> Values a -> Values a
filterValues p (Values _ xs) = fromList (filter p xs)

--- No value if the set is empty.
minValue, maxValue :: Ord a => Values a -> a
minValue (Values _ xs) = minimum xs
maxValue (Values _ xs) = maximum xs

minValueBy, maxValueBy :: (a -> a -> Ordering) -> Values a -> a
minValueBy order (Values _ xs) = minimumBy order xs
maxValueBy order (Values _ xs) = maximumBy order xs

--- The elements, in the order in which they are found.
values2list :: Values a -> IO [a]
values2list (Values _ xs) = return xs

--- Prints each element on a line.
printValues :: Show a => Values a -> IO ()
printValues (Values _ xs) = mapM_ print xs

sortValues :: Ord a => Values a -> [a]
sortValues set = sortValuesBy (<=) set

--- The elements, sorted by a less-or-equal test.
sortValuesBy :: (a -> a -> Bool) -> Values a -> [a]
sortValuesBy leq (Values _ xs) = sortBy leq xs
